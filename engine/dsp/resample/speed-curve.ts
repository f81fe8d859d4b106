/** The speed is a straight line from one point to the next. Two on one frame make a step. */
export interface SpeedPoint {
  /** A frame of the result. */
  at: number;
  /** As on tape: 2 is twice as fast and an octave up, and 0 stands still. */
  speed: number;
}

export const MAX_SPEED = 16;

/** Where a tape is whose speed varies, in closed form. It runs at 1 up to the first point, and holds after the last. */
export class SpeedCurve {
  readonly #points: readonly SpeedPoint[];
  readonly #positions: number[];

  /** The points are in order. */
  constructor(points: readonly SpeedPoint[]) {
    const { at } = points[0] ?? { at: 0 };
    this.#points = [{ at, speed: 1 }, ...points];
    this.#positions = [at];
    for (const [index, to] of points.entries()) {
      const from = this.#points[index];
      this.#positions.push(this.#positions[index] + ((to.at - from.at) * (from.speed + to.speed)) / 2);
    }
  }

  /** Before this frame the sound is as it was. */
  get startFrame(): number {
    return this.#points[0].at;
  }

  speedAt(frame: number): number {
    const index = this.#indexAt(frame);
    return this.#points[index].speed + this.#slopeAfter(index) * (frame - this.#points[index].at);
  }

  /** The frame of the tape that is heard. */
  positionAt(frame: number): number {
    const index = this.#indexAt(frame);
    const { at, speed } = this.#points[index];
    return this.#positions[index] + (frame - at) * (speed + (this.#slopeAfter(index) * (frame - at)) / 2);
  }

  /** When a position of the tape is reached, or else when it stops for good. */
  frameAt(position: number): number {
    const index = Math.max(
      0,
      this.#positions.findLastIndex((passed) => passed < position),
    );
    const { at, speed } = this.#points[index];
    const ahead = position - this.#positions[index];
    const arrivalSpeed = Math.sqrt(Math.max(0, speed ** 2 + 2 * this.#slopeAfter(index) * ahead));
    return speed + arrivalSpeed > 0 ? at + (2 * ahead) / (speed + arrivalSpeed) : at;
  }

  #slopeAfter(index: number): number {
    const from = this.#points[index];
    const to = this.#points[index + 1];
    return to && to.at > from.at ? (to.speed - from.speed) / (to.at - from.at) : 0;
  }

  #indexAt(frame: number): number {
    let low = 0;
    for (let high = this.#points.length - 1; low < high;) {
      const middle = (low + high + 1) >>> 1;
      if (this.#points[middle].at <= frame) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
