import type { Curve } from '../../effects/control.ts';
import { ModulatedValue } from '../../modulators/modulated-value.ts';
import type { Clock, ModulatorOutput } from '../clock.ts';
import type { ModulatedLane } from '../lanes.ts';

/** A sum over the curve looks at it twice in this many frames, and less often after the first twenty minutes. */
const SMOOTH_FRAMES = 1024;
const MOST_SMOOTH_PIECES = 2 ** 16;

/** A static or automated value with its modulators added. They are those of the strip that is being rendered. */
export class ModulatedCurve extends ModulatedValue implements Curve {
  readonly lane: ModulatedLane;
  /** What a follower heard long ago is not known. */
  readonly past: Curve | null;
  readonly #base: Curve | null;
  readonly #clock: Clock;
  /** Found when they are first needed. */
  readonly #sources: (ModulatorOutput | undefined)[];

  constructor(lane: ModulatedLane, base: Curve | null, clock: Clock) {
    super(lane.range);
    this.lane = lane;
    this.past = lane.followsSound ? base : this;
    this.#base = base;
    this.#clock = clock;
    this.#sources = lane.terms.map(() => undefined);
  }

  seek(frame: number): void {
    const { terms } = this.lane;
    this.offset = 0;
    for (let index = 0; index < terms.length; index++) {
      const source = this.#sourceOf(index);
      if (source === undefined) continue;
      source.seek(frame);
      this.offset += terms[index].depth * source.output;
    }
    if (this.#base === null) {
      this.value = this.lane.value;
    } else {
      this.#base.seek(frame);
      this.value = this.#base.value;
    }
    this.shift();
  }

  isFlat(start: number, end: number): boolean {
    if (this.lane.lowest === this.lane.highest) return true;
    for (let index = 0; index < this.#sources.length; index++)
      if (this.#sourceOf(index)?.isFlat(start, end) === false) return false;
    return this.#base === null || this.#base.isFlat(start, end);
  }

  cornerAfter(frame: number): number {
    const corner = this.#base?.cornerAfter?.(frame) ?? Infinity;
    if (this.lane.lowest === this.lane.highest) return corner;
    return Math.min(corner, frame + Math.max(SMOOTH_FRAMES, Math.floor(frame / MOST_SMOOTH_PIECES)));
  }

  /** An effect that is fading out may outlast its modulator. */
  #sourceOf(index: number): ModulatorOutput | undefined {
    return (this.#sources[index] ??= this.#clock.modulators.get(this.lane.terms[index].key));
  }
}
