// A file that was joined from parts may change its rate or its channels on the way. Readers see one shape.
import { Resampler, resampledFrames } from '../../dsp/resample/resampler.ts';
import { foldDownGains } from '../../dsp/speakers.ts';
import { MemoryScope } from '../../kernels/memory.ts';
import type { Parse, Shape } from '../containers/header.ts';
import type { SampleArray } from '../types.ts';

const BLOCK_FRAMES = 8192;

export interface RatedBlock {
  readonly sampleRate: number;
  readonly channels: readonly SampleArray[];
}

/** The shape that loses nothing of any part. */
export function widestShape(parts: readonly Shape[]): Shape {
  const most = (key: keyof Shape): number => parts.reduce((largest, part) => Math.max(largest, part[key]), 0);
  return { sampleRate: most('sampleRate'), channelCount: most('channelCount') };
}

/** The length of what `conformed` makes of these parts. */
export function conformedFrames(
  parts: readonly { sampleRate: number; frames: number }[],
  toRate: number,
): number {
  let [total, run] = [0, 0];
  for (const [index, { sampleRate, frames }] of parts.entries()) {
    run += frames;
    if (parts[index + 1]?.sampleRate !== sampleRate)
      [total, run] = [total + resampledFrames(run, sampleRate, toRate), 0];
  }
  return total;
}

export async function* atRate(
  sampleRate: number,
  blocks: AsyncIterable<readonly SampleArray[]>,
): AsyncGenerator<RatedBlock> {
  for await (const channels of blocks) yield { sampleRate, channels };
}

function withChannels(channels: readonly SampleArray[], count: number): readonly SampleArray[] {
  if (channels.length === count) return channels;
  const { length } = channels[0];
  const mixed = foldDownGains(channels.length, count === 1 ? 1 : 2).map((gains) =>
    Float32Array.from({ length }, (_, frame) =>
      gains.reduce((sum, gain, index) => sum + gain * channels[index][frame], 0),
    ),
  );
  return Array.from({ length: count }, (_, index) => mixed[index] ?? new Float32Array(length));
}

export async function* conformed(
  parse: Parse,
  shape: Shape,
  blocks: AsyncIterable<RatedBlock>,
): AsyncGenerator<readonly SampleArray[]> {
  const { sampleRate: toRate, channelCount } = shape;
  const output = Array.from({ length: channelCount }, () => new Float32Array(BLOCK_FRAMES));
  let scope = new MemoryScope();
  let resampler: Resampler | undefined;
  let fromRate = toRate;
  function* drain(isFinal: boolean): Generator<Float32Array[]> {
    if (isFinal) resampler?.end();
    for (let count; (count = resampler?.read(output) ?? 0) > 0;)
      yield output.map((channel) => channel.subarray(0, count));
  }
  try {
    for await (const block of blocks) {
      if (block.sampleRate !== fromRate) {
        yield* drain(true);
        scope.release();
        [scope, fromRate] = [new MemoryScope(), block.sampleRate];
        resampler =
          fromRate === toRate
            ? undefined
            : scope.run(() => new Resampler({ channelCount, fromRate, toRate }));
        parse.warn(`Its parts have different sample rates, and all were read at ${toRate} Hz.`);
      }
      if (block.channels.length > channelCount)
        parse.warn('A later part has more channels than the first, and was mixed down.');
      const channels = withChannels(block.channels, channelCount);
      if (resampler === undefined) {
        yield channels;
        continue;
      }
      const floats = channels.map((channel) =>
        channel instanceof Float32Array ? channel : Float32Array.from(channel),
      );
      for (let done = 0; done < floats[0].length; yield* drain(false))
        done += resampler.write(floats, floats[0].length - done, done);
    }
    yield* drain(true);
  } finally {
    scope.release();
  }
}
