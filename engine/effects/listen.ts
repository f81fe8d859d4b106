// "Hear what is removed", for the effects that take something unwanted out of a sound.
import { BlockDelay } from '../dsp/block-delay.ts';
import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { kernels } from '../kernels/instance.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { copyFrames } from '../kernels/staging.ts';
import type { Processor } from './definition.ts';
import { toggleParam, type ToggleParam } from './parameters.ts';

export function listenParam(description = 'Plays only what is removed, also in an export.'): ToggleParam {
  return toggleParam({ label: 'Listen', description, default: false, structural: true });
}

/** With `listen`, the processor gives its input less its usual output. Its methods must not use `this`. */
export function withListen<Values>(
  listen: boolean,
  channelCount: number,
  processor: Processor<Values>,
): Processor<Values> {
  if (!listen) return processor;
  const { latencyFrames = 0 } = processor;
  const delay = new BlockDelay(channelCount, latencyFrames);
  const dry = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
  return {
    ...processor,
    reset() {
      delay.reset();
      processor.reset();
    },
    process(block) {
      const { channels, frames } = block;
      delay.write(channels, frames);
      delay.read(dry, latencyFrames);
      processor.process(block);
      for (let index = 0; index < dry.length; index++) {
        kernels().addScaled(dry[index].byteOffset, channels[index].byteOffset, frames, -1);
        copyFrames(channels[index], 0, dry[index], 0, frames);
      }
    },
  };
}
