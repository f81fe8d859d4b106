import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { checkChoice } from '../filters/checks.ts';
import type { OversamplingFactor } from '../oversampling/oversampler.ts';
import { Averaging } from './averaging.ts';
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

/** A curve with first-order antiderivative anti-aliasing and a whole latency, for an oversampler's buffers. */
export class AntialiasedShaper extends PlainShaper {
  readonly latencyFrames: number;
  readonly #averaging: Averaging;

  constructor(shape: DistortionShape, degree: number, channelCount: number, factor: OversamplingFactor) {
    super(shape, degree);
    this.#averaging = new Averaging(channelCount, factor);
    this.latencyFrames = this.#averaging.latencyFrames;
  }

  reset(): void {
    this.#averaging.reset();
  }

  override process(channels: readonly Float32Array[], frames: number): void {
    const averaging = this.#averaging;
    for (let index = 0; index < channels.length; index++) {
      kernels().shapeAntialiased(
        averaging.addressOf(index),
        channels[index].byteOffset,
        frames,
        this.shapeIndex,
        this.table.byteOffset,
        averaging.previous[index],
      );
      averaging.finish(index, channels[index], frames);
    }
  }
}
