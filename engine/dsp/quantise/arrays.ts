import { Quantiser, type QuantiserOptions } from './quantiser.ts';

/** Scales by 2^(bits-1), rounds and clips. */
export function floatsToIntegers(
  samples: Float32Array | Float64Array,
  options: QuantiserOptions,
): Int32Array {
  const integers = new Int32Array(samples.length);
  new Quantiser(options).process(samples, integers, samples.length);
  return integers;
}

/** Divides by 2^(bits-1). */
export function integersToFloats(integers: ArrayLike<number>, bits: number): Float32Array {
  const gain = 2 ** (1 - bits);
  return Float32Array.from(integers, (value) => value * gain);
}
