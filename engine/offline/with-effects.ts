// A chain of effects on one stream, outside any session.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import type { PrepareContext } from '../effects/definition.ts';
import type { ParamValues } from '../effects/parameters.ts';
import { Effect } from '../effects/standalone.ts';
import { WavedeskError } from '../errors.ts';
import { openPcm } from '../formats/open.ts';
import { fileParamsOf, plainSource } from '../session/files.ts';
import { MAX_STRIP_CHANNELS } from '../session/meters.ts';
import { makeChain } from '../session/effect-slots.ts';
import { allocateBlock, withMemoryScope, type BlockSink } from '../sources/blocks.ts';
import { prepareSource } from '../sources/derive.ts';
import { checkpoint, type JobControl } from '../sources/job-control.ts';
import type { Material } from './export/material.ts';

export interface EffectSetting {
  readonly type: string;
  /** A file is named from the working folder. */
  readonly params?: ParamValues;
}

/** Lends `work` the files that the effects name, at `sampleRate`. */
async function withFiles<Result>(
  settings: readonly EffectSetting[],
  sampleRate: number,
  { signal }: JobControl,
  work: (readAudio: PrepareContext['readAudio']) => Result,
): Promise<Result> {
  const files = makeChain(settings).flatMap((slot) =>
    fileParamsOf(slot).map((name) => String(slot.params[name])),
  );
  const folder = mkdtempSync(join(tmpdir(), 'wavedesk-effects-'));
  try {
    const paths = new Map<string, string>();
    for (const file of files)
      paths.set(
        file,
        (await prepareSource({ folder, sampleRate }, plainSource(resolve(file)), { signal })).path,
      );
    return work((file, maxFrames) => {
      const reader = openPcm(paths.get(file) ?? file);
      if (reader === null) throw new WavedeskError(`${file} cannot be read.`);
      const frames = Math.min(maxFrames, reader.info.frames);
      const channels = Array.from({ length: reader.info.channelCount }, () => new Float32Array(frames));
      reader.readAt(0, channels, 0, frames);
      reader.close();
      return channels;
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Puts effects in front of a sink, and leaves out the frames by which they are late. Null stands for silence. */
function processing(
  chain: readonly Effect[],
  block: readonly Float32Array[],
  next: BlockSink,
): (channels: readonly Float32Array[] | null, frames: number) => void {
  let lateFrames = chain.reduce((sum, { latencyFrames }) => sum + latencyFrames, 0);
  return (channels, frames) => {
    for (let start = 0, count; start < frames; start += count) {
      count = Math.min(block[0].length, frames - start, lateFrames || Infinity);
      for (const [index, samples] of block.entries()) {
        if (channels) samples.set(channels[index].subarray(start, start + count));
        else samples.fill(0);
      }
      for (const effect of chain) effect.process(block, count);
      if (lateFrames > 0) lateFrames -= count;
      else next.write(block, count);
    }
  };
}

/** One signal through effects, in time with what went in. With `hasTails`, they ring out after its end. */
export function withEffects(
  material: Material,
  settings: readonly EffectSetting[],
  hasTails: boolean,
): Material {
  const { sampleRate } = material;
  const [{ channelCount }] = material.signals;
  if (channelCount > MAX_STRIP_CHANNELS)
    throw new WavedeskError(`Effects take up to ${MAX_STRIP_CHANNELS} channels, not ${channelCount}.`);
  const play: Material['play'] = (control, connect) =>
    withMemoryScope(async (scope) => {
      const chain = await withFiles(settings, sampleRate, control, (readAudio) =>
        scope.run(() =>
          settings.map(
            ({ type, params }) => new Effect(type, { sampleRate, channelCount, params, readAudio }),
          ),
        ),
      );
      const block = scope.run(() => allocateBlock(channelCount));
      const tailFrames = hasTails ? chain.reduce((sum, effect) => sum + effect.tailFrames, 0) : 0;
      let output: BlockSink | undefined;
      const write = processing(chain, block, {
        write: (channels, frames) => output?.write(channels, frames),
      });
      const warnings = await material.play(control, async (frames) => {
        [output] = await connect(frames === null ? null : frames + tailFrames);
        return [{ write }];
      });
      const lastFrames = chain.reduce((sum, { latencyFrames }) => sum + latencyFrames, tailFrames);
      for (let done = 0; done < lastFrames; done += block[0].length) {
        await checkpoint(control, 1);
        write(null, Math.min(block[0].length, lastFrames - done));
      }
      output?.end?.();
      return warnings;
    });
  return { ...material, play };
}
