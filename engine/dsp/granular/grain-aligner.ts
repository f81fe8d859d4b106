import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import type { GrainSource } from './grain-source.ts';

/** The first search runs at about this rate, and the second refines its answer. */
const COARSE_RATE_HZ = 12_000;
/** How much likeness a start gives up at the edge of the search, so that near ones win a tie. */
const DISTANCE_PENALTY = 0.02;

/** Finds where a grain should start so that it is in phase with the one that it overlaps. */
export class GrainAligner {
  /** The audio to match. */
  readonly reference: readonly Float32Array[];
  /** The audio to search. */
  readonly candidates: readonly Float32Array[];
  readonly #coarseReference: Float32Array[];
  readonly #coarseCandidates: Float32Array[];
  /** The candidates' energy before each frame. */
  readonly #energy: Float64Array;
  readonly #stride: number;

  constructor(sampleRate: number, channelCount: number, maxWindowFrames: number, maxOffset: number) {
    const stride = (this.#stride = Math.max(1, Math.round(sampleRate / COARSE_RATE_HZ)));
    const frames = maxWindowFrames + maxOffset;
    this.reference = allocateChannels(channelCount, maxWindowFrames);
    this.candidates = allocateChannels(channelCount, frames);
    this.#coarseReference = allocateChannels(channelCount, Math.ceil(maxWindowFrames / stride));
    this.#coarseCandidates = allocateChannels(channelCount, Math.ceil(frames / stride));
    this.#energy = new Float64Array(frames + 1);
  }

  /**
   * The position within `searchFrames` of `wantedFrame` at which a source is most like it is at
   * `referenceFrame`. The audio compared starts `leadFrames` before each.
   */
  alignIn(
    source: GrainSource,
    referenceFrame: number,
    wantedFrame: number,
    searchFrames: number,
    windowFrames: number,
    leadFrames: number,
  ): number {
    const wholeFrame = Math.floor(referenceFrame);
    const firstFrame = Math.round(wantedFrame) - searchFrames;
    source.copyTo(this.reference, wholeFrame - leadFrames, windowFrames);
    source.copyTo(this.candidates, firstFrame - leadFrames, windowFrames + 2 * searchFrames);
    return (
      firstFrame + this.bestOffset(windowFrames, 2 * searchFrames, searchFrames) + referenceFrame - wholeFrame
    );
  }

  /** The offset into `candidates`, to a fraction of a frame, with the highest normalised correlation. */
  bestOffset(windowFrames: number, lastOffset: number, preferred: number): number {
    const stride = this.#stride;
    const coarseWindow = Math.floor(windowFrames / stride);
    const coarseLast = Math.floor(lastOffset / stride);
    this.#decimate(this.#coarseReference, this.reference, coarseWindow);
    this.#decimate(this.#coarseCandidates, this.candidates, coarseWindow + coarseLast);
    this.#sumEnergy(this.#coarseCandidates, coarseWindow + coarseLast);
    let best = preferred;
    let bestScore = 0;
    for (let offset = 0; offset <= coarseLast; offset++) {
      const distance = (2 * (offset * stride - preferred)) / (lastOffset + 1);
      const likeness = this.#likeness(this.#coarseReference, this.#coarseCandidates, offset, coarseWindow);
      const score = likeness * (1 - DISTANCE_PENALTY * distance * distance);
      if (score <= bestScore) continue;
      bestScore = score;
      best = offset * stride;
    }
    return bestScore === 0 ? preferred : this.#refine(best, windowFrames, lastOffset);
  }

  #refine(around: number, windowFrames: number, lastOffset: number): number {
    const last = Math.min(lastOffset, around + this.#stride);
    this.#sumEnergy(this.candidates, windowFrames + Math.min(lastOffset, last + 1));
    let best = around;
    let peak = -Infinity;
    for (let offset = Math.max(0, around - this.#stride); offset <= last; offset++) {
      const likeness = this.#likeness(this.reference, this.candidates, offset, windowFrames);
      if (likeness <= peak) continue;
      peak = likeness;
      best = offset;
    }
    if (best === 0 || best === lastOffset) return best;
    const before = this.#likeness(this.reference, this.candidates, best - 1, windowFrames);
    const after = this.#likeness(this.reference, this.candidates, best + 1, windowFrames);
    // A cosine through the three points, which is what a tone's correlation is.
    const turn = Math.acos((before + after) / (2 * peak));
    const fraction = Math.atan((after - before) / (2 * peak * Math.sin(turn))) / turn;
    return Math.abs(fraction) < 1 ? best + fraction : best;
  }

  #likeness(
    reference: readonly Float32Array[],
    candidates: readonly Float32Array[],
    offset: number,
    frames: number,
  ): number {
    let sum = 0;
    for (let index = 0; index < reference.length; index++) {
      sum += kernels().sumOfProducts(
        reference[index].byteOffset,
        candidates[index].byteOffset + offset * 4,
        frames,
      );
    }
    return sum / Math.sqrt(this.#energy[offset + frames] - this.#energy[offset] + 1e-20);
  }

  #decimate(targets: readonly Float32Array[], sources: readonly Float32Array[], frames: number): void {
    for (let index = 0; index < targets.length; index++) {
      const source = sources[index];
      const target = targets[index];
      for (let frame = 0, at = 0; frame < frames; frame++) {
        let sum = 0;
        for (const end = at + this.#stride; at < end; at++) sum += source[at];
        target[frame] = sum;
      }
    }
  }

  #sumEnergy(channels: readonly Float32Array[], frames: number): void {
    for (let frame = 0, sum = 0; frame < frames; frame++) {
      for (let index = 0; index < channels.length; index++)
        sum += channels[index][frame] * channels[index][frame];
      this.#energy[frame + 1] = sum;
    }
  }
}
