import { generatorNamed } from '../effects/generators/registry.ts';
import type { ParamValues } from '../effects/parameters.ts';
import { allocateBlock, withMemoryScope } from '../sources/blocks.ts';
import { checkpoint } from '../sources/job-control.ts';
import { describeOutput, type ConvertOptions, type ConvertResult } from './convert.ts';
import { deliver } from './export/deliver.ts';
import { foldedDown } from './export/fold-down.ts';
import type { Material } from './export/material.ts';
import { checkSettings } from './export/settings.ts';
import { writeTogether } from './file-batch.ts';
import type { JobControl } from './types.ts';

export interface GenerateOptions extends Omit<ConvertOptions, 'raw' | 'effects' | 'tails'> {
  readonly params?: ParamValues;
}

/** Writes a generator's sound as a file, in bounded memory. It is made at `sampleRate`, by default 48000. */
export function generateFile(
  type: string,
  output: string,
  options: GenerateOptions = {},
  control: JobControl = {},
): Promise<ConvertResult> {
  return withMemoryScope(async (scope) => {
    checkSettings(options);
    const { sampleRate = 48_000, params = {} } = options;
    const sound = scope.run(() => generatorNamed(type).create(params, sampleRate));
    const { channelCount, frames } = sound;
    const block = scope.run(() => allocateBlock(channelCount));
    const play: Material['play'] = async (step, connect) => {
      const [sink] = await connect(frames);
      for (let done = 0; done < frames; done += block[0].length) {
        await checkpoint(step, done / frames);
        sink.write(block, sound.read(block, block[0].length));
      }
      sink.end?.();
      return [];
    };
    const shape = { sampleRate, channelCount, encoding: 's24', tags: {}, markers: [], loops: [] };
    const material = foldedDown({ ...describeOutput(shape, output, options), play }, options.channels);
    const { warnings } = await writeTogether(control, (batch) => deliver(batch, material, options, control));
    return { warnings };
  });
}
