import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, allocateFloat64 } from '../../kernels/memory.ts';
import { checkChoice } from '../filters/checks.ts';
import { History } from '../oversampling/history.ts';
import { HIGH_RATE_FRAMES, type OversamplingFactor } from '../oversampling/oversampler.ts';
import { DISTORTION_SHAPES, FOLD_CELLS, FOLD_GAIN, FOLD_RAIL, checkDegree } from './curves.ts';
import type { DistortionShape } from './curves.ts';

/** For the kernel: the input beyond which the curve is level, its value there, then what the shape needs. */
function curveTable(shape: DistortionShape, degree: number): number[] {
  switch (shape) {
    case 'soft':
      return [
        degree / (degree - 1),
        1,
        (degree - 1) / degree,
        1 / degree,
        1 / (degree * (degree + 1)),
        (degree - 1) / 2,
      ];
    case 'hard':
      return [1, 1];
    case 'tanh':
      return [20, 1];
    case 'fold': {
      const lines = FOLD_CELLS.flatMap(({ threshold, gain, bias, weight }) => [
        threshold,
        (weight * gain) / FOLD_GAIN,
        (-weight * bias) / FOLD_GAIN,
      ]);
      return [FOLD_RAIL, -1, ...lines];
    }
  }
}

/** A curve with no memory, for an oversampler's buffers. */
export class PlainShaper {
  protected readonly shapeIndex: number;
  protected readonly table: Float64Array;

  constructor(shape: DistortionShape, degree: number) {
    this.shapeIndex = DISTORTION_SHAPES.indexOf(checkChoice('shape', shape, DISTORTION_SHAPES));
    const table = curveTable(shape, checkDegree(degree));
    this.table = allocateFloat64(table.length);
    this.table.set(table);
  }

  process(channels: readonly Float32Array[], frames: number): void {
    for (let index = 0; index < channels.length; index++) {
      const address = channels[index].byteOffset;
      kernels().shapePlain(address, address, frames, this.shapeIndex, this.table.byteOffset);
    }
  }
}

/** Enough to be flat within 0.1 dB to 20 kHz when oversampled. At 1x, more would only bring back aliases. */
const ALIGNING_PAIRS: Readonly<Record<OversamplingFactor, number>> = { 1: 4, 2: 6, 4: 3, 8: 2, 16: 2 };

/**
 * Anti-aliasing averages neighbouring samples, which delays by half a sample and dulls by cos(w/2). These taps
 * add the other half of the sample and lift the treble back: with s = sin²(w/2), their response is
 * cos(w/2) (1 + s + ... + s^(pairs-1)), so the two together give 1 - s^pairs.
 */
function aligningTaps(pairs: number): number[] {
  let series = [1];
  for (let order = 1; order < pairs; order++) {
    const padded = [0, 0, ...series, 0, 0];
    series = padded.slice(2).map((next, index) => (2 * padded[index + 1] - padded[index] - next) / 4);
    series[order] += 1;
  }
  return series.slice(0, pairs).map((tap, index) => (tap + (series[index - 1] ?? 0)) / 2);
}

/** A curve with first-order antiderivative anti-aliasing and a whole latency, for an oversampler's buffers. */
export class AntialiasedShaper extends PlainShaper {
  readonly latencyFrames: number;
  readonly #taps: Float32Array;
  readonly #previous: Float64Array;
  readonly #shaped: History[];

  constructor(shape: DistortionShape, degree: number, channelCount: number, factor: OversamplingFactor) {
    super(shape, degree);
    const pairs = (this.latencyFrames = ALIGNING_PAIRS[factor]);
    this.#taps = allocateFloat32(pairs);
    this.#taps.set(aligningTaps(pairs));
    this.#previous = new Float64Array(channelCount);
    this.#shaped = Array.from({ length: channelCount }, () => new History(2 * pairs, HIGH_RATE_FRAMES));
  }

  reset(): void {
    this.#previous.fill(0);
    for (let index = 0; index < this.#shaped.length; index++) this.#shaped[index].reset();
  }

  override process(channels: readonly Float32Array[], frames: number): void {
    const table = this.table.byteOffset;
    for (let index = 0; index < channels.length; index++) {
      const address = channels[index].byteOffset;
      const shaped = this.#shaped[index];
      kernels().shapeAntialiased(
        shaped.address(),
        address,
        frames,
        this.shapeIndex,
        table,
        this.#previous[index],
      );
      this.#previous[index] = channels[index][frames - 1];
      kernels().symmetricFir(address, shaped.address(), frames, this.#taps.byteOffset, this.#taps.length);
      shaped.advance(frames);
    }
  }
}
