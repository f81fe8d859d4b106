import { WavedeskError } from '../../errors.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateFloat32, unscoped } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkWhole } from '../filters/checks.ts';
import { LaneFft, nextPowerOfTwo } from './lane-fft.ts';

const SMALLEST_SIZE = 32;
const LARGEST_SIZE = 2 ** 24;

interface Twiddles {
  readonly join: Float32Array;
  readonly untangle: Float32Array;
  readonly tangle: Float32Array;
}

const twiddlesBySize = new Map<number, Twiddles>();

function twiddleTable(
  points: number,
  gain: number,
  angleAt: (point: number, lane: number) => number,
): Float32Array {
  const table = unscoped(() => allocateFloat32(8 * points));
  for (let point = 0; point < points; point++) {
    for (let lane = 0; lane < 4; lane++) {
      const angle = angleAt(point, lane);
      table[8 * point + lane] = gain * Math.cos(angle);
      table[8 * point + 4 + lane] = gain * Math.sin(angle);
    }
  }
  return table;
}

function twiddlesFor(size: number): Twiddles {
  const quarterPast = (point: number, lane: number): number =>
    2 * Math.PI * (0.25 + (4 * point + lane) / size);
  const twiddles = twiddlesBySize.get(size) ?? {
    join: twiddleTable(size / 8, 1, (point, lane) => (-4 * Math.PI * point * lane) / size),
    untangle: twiddleTable(size / 16 + 1, 0.5, (point, lane) => -quarterPast(point, lane)),
    tangle: twiddleTable(size / 16 + 1, 1 / size, quarterPast),
  };
  twiddlesBySize.set(size, twiddles);
  return twiddles;
}

/**
 * A real FFT between addresses in kernel memory. A spectrum is `size` floats: four real parts, then their four
 * imaginary parts, and so on, with the Nyquist bin in the place of DC's imaginary part.
 */
class PackedFft {
  readonly #lanes: LaneFft;
  readonly #twiddles: Twiddles;
  readonly #work: Float32Array;

  constructor(size: number) {
    if (checkWhole('size', size, SMALLEST_SIZE, LARGEST_SIZE) !== nextPowerOfTwo(size)) {
      throw new WavedeskError(`size must be a power of two, not ${size}.`);
    }
    this.#lanes = new LaneFft(size / 8, 32);
    this.#twiddles = twiddlesFor(size);
    this.#work = allocateFloat32(2 * size);
  }

  forward(spectrum: number, samples: number): void {
    const points = this.#lanes.size;
    kernels().fftPackReal(this.#work.byteOffset, samples, points);
    kernels().fftUntangle(spectrum, this.#transform(), points, this.#twiddles.untangle.byteOffset);
  }

  inverse(samples: number, spectrum: number): void {
    const points = this.#lanes.size;
    kernels().fftTangle(this.#work.byteOffset, spectrum, points, this.#twiddles.tangle.byteOffset);
    kernels().fftUnpackReal(samples, this.#transform(), points);
  }

  #transform(): number {
    const first = this.#work.byteOffset;
    const second = first + this.#lanes.size * 32;
    const lanes = this.#lanes.transform(first, second);
    const joined = lanes === first ? second : first;
    kernels().fftJoinLanes(joined, lanes, this.#lanes.size, this.#twiddles.join.byteOffset);
    return joined;
  }
}

/** A 32-bit FFT of real samples that allocates nothing as it runs. The inverse undoes the forward transform. */
export class RealFft {
  /** A power of two, from 32. */
  readonly size: number;
  /** From DC to Nyquist: `size / 2 + 1`. */
  readonly binCount: number;
  readonly #fft: PackedFft;
  readonly #packed: Float32Array;
  readonly #real: Float32Array;
  readonly #imaginary: Float32Array;

  constructor(size: number) {
    this.#fft = new PackedFft(size);
    this.size = size;
    this.binCount = size / 2 + 1;
    this.#packed = allocateFloat32(size);
    this.#real = allocateFloat32(this.binCount);
    this.#imaginary = allocateFloat32(this.binCount);
  }

  forward(samples: Float32Array, real: Float32Array, imaginary: Float32Array): void {
    this.#checkLengths(samples, real, imaginary);
    const packed = this.#packed.byteOffset;
    copyFrames(this.#packed, 0, samples, 0, this.size);
    this.#fft.forward(packed, packed);
    kernels().fftSplit(this.#real.byteOffset, this.#imaginary.byteOffset, packed, this.size / 8);
    copyFrames(real, 0, this.#real, 0, this.binCount);
    copyFrames(imaginary, 0, this.#imaginary, 0, this.binCount);
    real[this.size / 2] = imaginary[0];
    imaginary[0] = imaginary[this.size / 2] = 0;
  }

  inverse(real: Float32Array, imaginary: Float32Array, samples: Float32Array): void {
    this.#checkLengths(samples, real, imaginary);
    const packed = this.#packed.byteOffset;
    copyFrames(this.#real, 0, real, 0, this.binCount);
    copyFrames(this.#imaginary, 0, imaginary, 0, this.binCount);
    this.#imaginary[0] = real[this.size / 2];
    kernels().fftMerge(packed, this.#real.byteOffset, this.#imaginary.byteOffset, this.size / 8);
    this.#fft.inverse(packed, packed);
    copyFrames(samples, 0, this.#packed, 0, this.size);
  }

  #checkLengths(samples: Float32Array, real: Float32Array, imaginary: Float32Array): void {
    if (samples.length >= this.size && Math.min(real.length, imaginary.length) >= this.binCount) return;
    throw new WavedeskError(`This FFT needs room for ${this.size} samples and ${this.binCount} bins.`);
  }
}
