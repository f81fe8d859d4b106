// An editor shows the controls that apply. These tests hold that list to what can be heard.
import { expect, test } from 'vitest';
import { maxDifference, noise } from '../../test/rig/signals.ts';
import { FILTER_MODELS, FILTER_MODES } from '../dsp/filters/design.ts';
import { withScratchMemory } from '../kernels/memory.ts';
import { resolveParams } from './definition.ts';
import { filter } from './filter.ts';
import { appliesTo, fromPosition } from './parameters.ts';
import { EFFECTS } from './registry.ts';
import { Effect } from './standalone.ts';

const SAMPLE_RATE = 22050;
const FRAMES = 20000;

/** Bursts of noise that swell past full scale and die away, so that every threshold is crossed. */
const programme = [1, 2].map((seed) =>
  noise(FRAMES, { seed, amplitude: 2 }).map((sample, frame) => sample * Math.sin(frame / 2500) ** 8),
);

/** Noise has no pitch to correct. */
const glide = programme.map((channel) =>
  channel.map((_, frame) => Math.tanh(3 * Math.sin(0.06 * frame + 1e-6 * frame ** 2))),
);

/** Nor has it any clicks. */
const clicks = programme.map((channel) =>
  channel.map(
    (sample, frame) =>
      0.01 * Math.sin(frame / 9) + (frame % 1000 < 8 ? sample : 0) + 0.001 * channel[4000 + (frame % 999)],
  ),
);
const PROGRAMMES = { tune: glide, declick: clicks };

const readAudio = (_file, maxFrames) =>
  [3, 4].map((seed) =>
    noise(3000, { seed })
      .map((sample, frame) => sample * 0.998 ** frame)
      .slice(0, maxFrames),
  );

function soundOf(definition, params) {
  return withScratchMemory(() => {
    const channels = (PROGRAMMES[definition.type] ?? programme).map((channel) => channel.slice());
    new Effect(definition, { sampleRate: SAMPLE_RATE, channelCount: 2, params, readAudio }).process(channels);
    return channels;
  });
}

function valuesToTry(param) {
  if (param.kind === 'choice') return param.options.map(({ value }) => value);
  if (param.kind === 'number') return [0.3, 0.8, 0, 1].map((position) => fromPosition(param, position));
  return param.kind === 'toggle' ? [true, false] : ['', 'response.wav'];
}

/** The names of the controls that show without being heard, or are heard while hidden. */
function misleadingControls(definition, given, names = Object.keys(definition.params)) {
  const values = resolveParams(definition, given);
  const sound = soundOf(definition, values);
  const differs = (params) =>
    soundOf(definition, params).some((channel, index) => maxDifference(channel, sound[index]) > 0);
  return names.filter((name) => {
    const param = definition.params[name];
    const isHeard = valuesToTry(param).some((value) => differs({ ...values, [name]: value }));
    return isHeard !== appliesTo(param, values);
  });
}

/** Where an effect's defaults leave the sound as it is, a start from which its controls have something to act on. */
const STARTS = {
  transpose: { semitones: 5 },
  eq: Object.fromEntries(
    [1, 2, 3, 4, 5, 6, 7, 8].flatMap((band) => [
      [`band${band}On`, true],
      [`band${band}GainDb`, 3],
    ]),
  ),
  gain: { gainDb: -3 },
  granular: { pitchScatter: 5 },
  voice: { frication: 0.5 },
  'dynamic-eq': Object.fromEntries([1, 2, 3, 4].map((band) => [`band${band}RangeDb`, -24])),
  'transient-shaper': { sustainDb: -6 },
  leveller: { rangeDb: 30 },
  convolver: { file: 'response.wav' },
  'pitch-shift': { semitones: 3, timeDispersion: 0.01 },
};

test.each(EFFECTS)('$type shows a control exactly when it changes the sound', (definition) => {
  expect(misleadingControls(definition, STARTS[definition.type])).toEqual([]);
});

test('the filter shows Q and Model only for the models and modes that heed them', () => {
  for (const model of FILTER_MODELS)
    for (const mode of FILTER_MODES)
      expect(
        misleadingControls(filter, { model, mode, gainDb: 6 }, ['q', 'model']),
        `${model} ${mode}`,
      ).toEqual([]);
});
