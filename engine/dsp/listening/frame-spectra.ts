import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { RealFft } from '../spectral/real-fft.ts';
import { kaiser } from '../spectral/windows.ts';
import type { HeldAudio } from './held-audio.ts';

/** The side lobes are 66 dB down, and the main lobe is six bins wide. */
const KAISER_BETA = 9;

const windowsBySize = new Map<number, Float32Array>();

function windowOf(size: number): Float32Array {
  let weights = windowsBySize.get(size);
  if (weights === undefined) {
    const shape = kaiser(KAISER_BETA);
    weights = unscoped(() => allocateFloat32(size));
    for (let frame = 0; frame < size; frame++) weights[frame] = shape((2 * frame) / size - 1);
    windowsBySize.set(size, weights);
  }
  return weights;
}

/** The power of two that is nearest to a time, and at least `leastFrames`. */
export function fftSizeNear(seconds: number, sampleRate: number, leastFrames = 32): number {
  return Math.max(leastFrames, 2 ** Math.round(Math.log2(seconds * sampleRate)));
}

/** The spectrum of each channel around one frame. Nothing here allocates as it runs. */
export class FrameSpectra {
  readonly size: number;
  /** From DC up to, but without, Nyquist. */
  readonly bins: number;
  readonly fft: RealFft;
  readonly window: Float32Array;
  readonly real: readonly Float32Array[];
  readonly imaginary: readonly Float32Array[];
  /** Of all channels together, so that those in opposite phase count too. */
  readonly power: Float32Array;
  readonly #samples: Float32Array;

  constructor(size: number, channelCount: number) {
    this.size = size;
    this.bins = size / 2;
    this.fft = new RealFft(size);
    this.window = windowOf(size);
    this.real = allocateChannels(channelCount, this.bins + 1);
    this.imaginary = allocateChannels(channelCount, this.bins + 1);
    this.power = allocateFloat32(this.bins + 1);
    this.#samples = allocateFloat32(size);
  }

  analyse(audio: HeldAudio, centreFrame: number): void {
    const { size, bins, real, imaginary, power } = this;
    const start = audio.hold(centreFrame - bins, size);
    kernels().clear(power.byteOffset, bins);
    for (let index = 0; index < real.length; index++) {
      const source = audio.channels[index].byteOffset + 4 * start;
      kernels().multiply(this.#samples.byteOffset, source, this.window.byteOffset, size);
      this.fft.forward(this.#samples, real[index], imaginary[index]);
      kernels().binsAddPower(power.byteOffset, real[index].byteOffset, imaginary[index].byteOffset, bins);
    }
  }
}
