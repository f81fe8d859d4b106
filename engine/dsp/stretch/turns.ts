import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateInt32 } from '../../kernels/memory.ts';

/** A spectrum cut at its valleys, so that each hill is one partial. */
export class Hills {
  /** Hill `n` runs from `edges[n]` up to `edges[n + 1]`. */
  readonly edges: Int32Array;
  count = 0;

  constructor(maxBins: number) {
    this.edges = allocateInt32(maxBins + 1);
  }

  find(power: Float32Array, bins: number): void {
    this.count = kernels().binsFindHills(this.edges.byteOffset, power.byteOffset, bins);
  }
}

/** How far the phase of each bin is turned from the source's, as a complex number of size 1. */
export class Turns {
  readonly real: Float32Array;
  readonly imaginary: Float32Array;
  #bins: number;

  constructor(maxBins: number) {
    this.real = allocateFloat32(maxBins);
    this.imaginary = allocateFloat32(maxBins);
    this.#bins = maxBins;
  }

  /** Gives these bins the source's own phase. */
  clear(startBin = 0, endBin = this.#bins): void {
    // Most hills are a few bins wide, for which a call to `fill` costs more than the loop.
    for (let bin = startBin; bin < endBin; bin++) {
      this.real[bin] = 1;
      this.imaginary[bin] = 0;
    }
  }

  copy(other: Turns): void {
    this.real.set(other.real);
    this.imaginary.set(other.imaginary);
    this.#bins = other.#bins;
  }

  /** Carries the turns over to a spectrum of another size. */
  resize(bins: number): void {
    const { real, imaginary } = this;
    const step = this.#bins / bins;
    for (let done = 0; step !== 1 && done < bins; done++) {
      const bin = step > 1 ? done : bins - 1 - done;
      const from = Math.min(this.#bins - 1, Math.round(bin * step));
      real[bin] = real[from];
      imaginary[bin] = imaginary[from];
    }
    this.#bins = bins;
  }

  /** Turns each hill on by its drift. All its bins stay locked, as in Laroche and Dolson (1999). */
  follow(driftReal: Float32Array, driftImaginary: Float32Array, hills: Hills): void {
    kernels().binsFollowHills(
      this.real.byteOffset,
      this.imaginary.byteOffset,
      driftReal.byteOffset,
      driftImaginary.byteOffset,
      hills.edges.byteOffset,
      hills.count,
    );
  }

  /** Turns each hill `share` of the way to where `goal` has it. */
  approach(goal: Turns, share: number, { edges, count }: Hills): void {
    const { real, imaginary } = this;
    for (let hill = 0; hill < count; hill++) {
      const start = edges[hill];
      const a = real[start];
      const b = imaginary[start];
      const c = goal.real[start];
      const d = goal.imaginary[start];
      if (a === c && b === d) continue;
      const angle = share * Math.atan2(a * d - b * c, a * c + b * d);
      const cosine = Math.cos(angle);
      const sine = Math.sin(angle);
      for (let bin = start; bin < edges[hill + 1]; bin++) {
        real[bin] = a * cosine - b * sine;
        imaginary[bin] = a * sine + b * cosine;
      }
    }
  }
}
