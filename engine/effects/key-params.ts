// A filter on what the compressor and the gate listen to.
import { KeyFilter } from '../dsp/dynamics/key-filter.ts';
import type { FilterShape } from '../dsp/filters/design.ts';
import { copyFrames } from '../kernels/staging.ts';
import type { Processor } from './definition.ts';
import { choiceParam, type ValuesOf } from './parameters.ts';
import { frequencyParam } from './tone-params.ts';

const edge = { group: 'Key', when: { keyFilter: ['on', 'listen'] }, min: 20, max: 20_000 };

export const KEY_PARAMS = {
  keyFilter: choiceParam({
    label: 'Filter',
    description:
      'Filters what is listened to, not what is heard. Listen plays the filtered key, also in an export.',
    options: [
      { value: 'off', label: 'Off' },
      { value: 'on', label: 'On' },
      { value: 'listen', label: 'Listen' },
    ],
    default: 'off',
    group: 'Key',
  }),
  keyHighpass: {
    ...frequencyParam(100),
    ...edge,
    label: 'Low cut',
    description: 'The key falls by 12 dB an octave below this.',
  },
  keyLowpass: {
    ...frequencyParam(20_000),
    ...edge,
    label: 'High cut',
    description: 'The key falls by 12 dB an octave above this.',
  },
};

type KeyValues = ValuesOf<typeof KEY_PARAMS>;

/** Gives a processor a filtered copy of its sidechain, or of its input, as its sidechain. */
export function withKeyFilter<Values extends KeyValues>(
  { keyFilter }: Values,
  sampleRate: number,
  processor: Processor<Values>,
): Processor<Values> {
  if (keyFilter === 'off') return processor;
  const filter = new KeyFilter(sampleRate, 2);
  const highpass: FilterShape = { mode: 'highpass', frequencyHz: 0.5 };
  const lowpass: FilterShape = { mode: 'lowpass', frequencyHz: 0.5 };
  return {
    ...processor,
    update(values) {
      highpass.frequencyHz = values.keyHighpass;
      lowpass.frequencyHz = values.keyLowpass;
      filter.set(0, highpass);
      filter.set(1, lowpass);
      processor.update(values);
    },
    reset() {
      filter.reset();
      processor.reset();
    },
    process(block) {
      const { channels, frames, sidechain } = block;
      const key = (block.sidechain = filter.process(sidechain ?? channels, frames));
      processor.process(block);
      block.sidechain = sidechain;
      if (keyFilter !== 'listen') return;
      for (let index = 0; index < channels.length; index++)
        copyFrames(channels[index], 0, key[index % key.length], 0, frames);
    },
  };
}
