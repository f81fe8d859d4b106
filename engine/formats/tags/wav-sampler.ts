// WAV's smpl and inst chunks.
import { riffChunk } from '../containers/chunks.ts';
import type { Parse } from '../containers/header.ts';
import { joinFields, readUint, u32le, u8 } from '../io/bytes.ts';
import type { AudioMetadata, SampleLoop } from '../types.ts';
import { PLAIN_SAMPLER, detunedKey, rangeBytes, samplerOf } from './sampler.ts';

const LOOPS_AT = 36;
const LOOP_BYTES = 24;
const DIRECTIONS = [undefined, 'alternating', 'backward'] as const;

export function readWavSampler(
  parse: Parse,
  smpl: Buffer,
  inst: Buffer,
  isBigEndian: boolean,
): Partial<AudioMetadata> {
  const field = (at: number): number => readUint(smpl, at, 4, isBigEndian);
  const [hasSmpl, hasInst] = [smpl.length >= LOOPS_AT, inst.length >= 7];
  const count = hasSmpl ? Math.min(field(28), Math.floor((smpl.length - LOOPS_AT) / LOOP_BYTES)) : 0;
  parse.checkCount(count, 'markers');
  const loops = Array.from({ length: count }, (_, index): SampleLoop => {
    const [type, startFrame, lastFrame, playCount] = [4, 8, 12, 20].map((at) =>
      field(LOOPS_AT + index * LOOP_BYTES + at),
    );
    const direction = DIRECTIONS.at(type);
    return {
      startFrame,
      endFrame: lastFrame + 1,
      ...(direction && { direction }),
      ...(playCount > 0 && { playCount }),
    };
  });
  const pitch = hasSmpl
    ? field(12) + field(16) / 2 ** 32
    : hasInst
      ? inst[0] - inst.readInt8(1) / 100
      : PLAIN_SAMPLER.rootKey;
  return {
    loops: loops.filter(({ startFrame, endFrame }) => endFrame > startFrame),
    sampler: hasInst ? samplerOf(pitch, inst.subarray(3), inst.readInt8(2)) : samplerOf(pitch),
  };
}

export function wavSamplerChunks({ loops, sampler }: AudioMetadata, sampleRate: number): Buffer {
  if (loops.length === 0 && !sampler) return joinFields();
  const { rootKey, cents } = sampler ?? PLAIN_SAMPLER;
  const pitch = Math.max(0, rootKey + cents / 100);
  const head = [
    0,
    0,
    Math.round(1e9 / sampleRate),
    Math.floor(pitch),
    Math.round((pitch % 1) * 2 ** 32),
    0,
    0,
    loops.length,
    0,
  ];
  const records = loops.map(({ startFrame, endFrame, direction, playCount = 0 }) =>
    [0, DIRECTIONS.indexOf(direction), startFrame, endFrame - 1, 0, playCount].map(u32le),
  );
  return joinFields(
    riffChunk('smpl', head.map(u32le), records),
    // The pad goes inside, since SoX overlooks one that follows a chunk which it does not know.
    sampler
      ? riffChunk('inst', detunedKey(sampler), u8(Math.round(sampler.gainDb)), rangeBytes(sampler), u8(0))
      : [],
  );
}
