import { WavedeskError } from '../../errors.ts';

/** Pins a frame of the source to a frame of the result, as a warp marker does. */
export interface TimeAnchor {
  readonly inputFrame: number;
  readonly outputFrame: number;
}

/** Says which frame of the source is heard when. It is straight between its anchors, and beyond the outer ones. */
export class TimeMap {
  readonly #anchors: readonly TimeAnchor[];

  constructor(anchors: readonly TimeAnchor[]) {
    if (anchors.length < 2) throw new WavedeskError('A time map needs at least two anchors.');
    for (const [index, { inputFrame, outputFrame }] of anchors.entries()) {
      const before = anchors[index - 1] ?? { inputFrame: -Infinity, outputFrame: -Infinity };
      const isLater = inputFrame > before.inputFrame && outputFrame > before.outputFrame;
      if (isLater && Number.isFinite(inputFrame + outputFrame)) continue;
      throw new WavedeskError(
        `Anchor ${index + 1} of the time map must lie after the one before it, in the source and in the result.`,
      );
    }
    this.#anchors = anchors;
  }

  /** Everything lasts `factor` times as long. */
  static steady(factor: number): TimeMap {
    return new TimeMap([
      { inputFrame: 0, outputFrame: 0 },
      { inputFrame: 1, outputFrame: factor },
    ]);
  }

  inputAt(outputFrame: number): number {
    return this.#convert(outputFrame, 'outputFrame', 'inputFrame');
  }

  outputAt(inputFrame: number): number {
    return this.#convert(inputFrame, 'inputFrame', 'outputFrame');
  }

  /** How many frames of the result a frame of the source lasts there. */
  factorAt(outputFrame: number): number {
    const index = this.#segmentAt(outputFrame, 'outputFrame');
    const from = this.#anchors[index];
    const to = this.#anchors[index + 1];
    return (to.outputFrame - from.outputFrame) / (to.inputFrame - from.inputFrame);
  }

  #convert(frame: number, given: keyof TimeAnchor, wanted: keyof TimeAnchor): number {
    const index = this.#segmentAt(frame, given);
    const from = this.#anchors[index];
    const to = this.#anchors[index + 1];
    return from[wanted] + ((frame - from[given]) * (to[wanted] - from[wanted])) / (to[given] - from[given]);
  }

  #segmentAt(frame: number, side: keyof TimeAnchor): number {
    let low = 0;
    let high = this.#anchors.length - 2;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (this.#anchors[middle][side] <= frame) low = middle;
      else high = middle - 1;
    }
    return low;
  }
}
