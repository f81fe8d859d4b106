// One preset as a run of floats, which is how the cache holds it and how threads share it: the two counts, each
// sample's facts and frames, and then each region. Every count and length is exact in a float.
import type { Layer } from '../voices/layers.ts';
import { GENERATOR_COUNT, Gen } from './generators.ts';
import { MODULATOR_FIELDS } from './modulators.ts';
import type { FlatZone } from './regions.ts';

export const LONGEST_SAMPLE_FRAMES = 2 ** 24;

export interface FontSample {
  readonly frames: Float32Array;
  readonly sampleRate: number;
  readonly rootKey: number;
  /** What to add to the pitch to bring it into tune. */
  readonly cents: number;
  readonly loopStart: number;
  readonly loopEnd: number;
}

export interface Region extends Layer {
  readonly sample: FontSample;
  readonly generators: Float32Array;
  readonly modulators: Float32Array;
}

/** Yields it a piece at a time, so that only one sample is in memory at once. */
export async function* packPreset(
  zones: readonly FlatZone[],
  readSample: (index: number) => Promise<FontSample>,
): AsyncGenerator<Float32Array> {
  const used = [...new Set(zones.map(({ sample }) => sample))];
  yield Float32Array.of(used.length, zones.length);
  for (const index of used) {
    const { frames, sampleRate, rootKey, cents, loopStart, loopEnd } = await readSample(index);
    yield Float32Array.of(sampleRate, rootKey, cents, loopStart, loopEnd, frames.length);
    yield frames;
  }
  for (const { ranges, sample, generators, modulators } of zones)
    yield Float32Array.from([
      ...ranges,
      used.indexOf(sample),
      modulators.length,
      ...generators,
      ...modulators.flat(),
    ]);
}

/** The regions are views of `packed`. */
export function unpackPreset(packed: Float32Array): Region[] {
  let at = 0;
  const take = (count: number): Float32Array => packed.subarray(at, (at += count));
  // Whole numbers stay small integers to V8, where floats would make it box all that is worked out from them.
  const takeWhole = (count: number): number[] => Array.from(take(count), (value) => value | 0);
  const [sampleCount = 0, regionCount = 0] = takeWhole(2);
  const samples = Array.from({ length: sampleCount }, () => {
    const [sampleRate, rootKey, cents, loopStart, loopEnd, length] = takeWhole(6);
    return { sampleRate, rootKey, cents, loopStart, loopEnd, frames: take(length) };
  });
  return Array.from({ length: regionCount }, () => {
    const [lowKey, highKey, lowVelocity, highVelocity, sample, modulatorCount] = takeWhole(6);
    const generators = take(GENERATOR_COUNT);
    const modulators = take(modulatorCount * MODULATOR_FIELDS);
    const choke = generators[Gen.exclusiveClass] | 0;
    return {
      lowKey,
      highKey,
      lowVelocity,
      highVelocity,
      choke,
      sample: samples[sample],
      generators,
      modulators,
    };
  });
}
