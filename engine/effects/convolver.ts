import { mixAtOffsets } from '../dsp/analysis/arrange.ts';
import { Ramp } from '../dsp/ramp.ts';
import { Convolver, prepareResponse } from '../dsp/space/convolver.ts';
import { CONVOLVER_LATENCIES, type ConvolverLatency } from '../dsp/space/partitions.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { choiceParam, dryWetParam, fileParam, numberParam, toggleParam } from './parameters.ts';

/** The part of a shortened response that fades out. */
const FADE_FRACTION = 0.2;

function fadeOut(samples: Float32Array): void {
  const frames = Math.ceil(samples.length * FADE_FRACTION);
  for (let left = 0; left < frames; left++)
    samples[samples.length - 1 - left] *= Math.sin((Math.PI * left) / (2 * frames)) ** 2;
}

/** The gain that brings noise through at its own level. */
function levellingGain(response: readonly Float32Array[], outputCount: number): number {
  const energy = response.reduce(
    (sum, samples) => samples.reduce((part, sample) => part + sample * sample, sum),
    0,
  );
  return energy > 0 ? Math.sqrt(outputCount / energy) : 1;
}

export const convolver = defineEffect({
  type: 'convolver',
  label: 'Convolver',
  family: 'Space',
  keywords: 'convolution impulse response cabinet',
  description: 'Plays the track through any audio file: a room, a speaker cabinet, or any sound at all.',
  widens: true,
  params: {
    file: fileParam({
      label: 'Response',
      description:
        'The audio file. With none, the track passes through. Four channels on stereo are LL, LR, RL and RR.',
    }),
    length: numberParam({
      label: 'Length',
      description: 'A longer file is faded out to end here.',
      unit: 's',
      min: 0.01,
      max: 60,
      default: 20,
      taper: 'log',
      structural: true,
    }),
    preDelay: numberParam({
      label: 'Pre-delay',
      description: 'Silence before the response.',
      unit: 's',
      min: 0,
      max: 0.5,
      default: 0,
      taper: 'square',
      structural: true,
    }),
    reverse: toggleParam({
      label: 'Reverse',
      description: 'Plays the response backwards.',
      default: false,
      structural: true,
    }),
    normalize: toggleParam({
      label: 'Normalise',
      description: 'Scales the response so that noise keeps its level. Off uses the file as it is.',
      default: true,
      structural: true,
    }),
    latency: choiceParam<'auto' | ConvolverLatency>({
      label: 'Latency',
      description:
        'More takes less processor time. Automatic is 256 frames for a response of up to 1 s, and 1,024 for a longer one.',
      options: [
        { value: 'auto', label: 'Automatic' },
        ...CONVOLVER_LATENCIES.map((value) => ({ value, label: `${value} frames` })),
      ],
      default: 'auto',
    }),
    gainDb: numberParam({
      label: 'Gain',
      description: 'The level of the convolved signal.',
      unit: 'dB',
      min: -60,
      max: 24,
      default: 0,
    }),
    mix: dryWetParam(),
  },
  presets: {
    'Room on a track': { mix: 0.25, preDelay: 0.01 },
    'Speaker cabinet': { length: 0.2 },
    'Reverse swell': { reverse: true, length: 1.5, mix: 0.5 },
    'Exactly the file': { normalize: false, length: 60 },
  },
  prepare({ file, length, preDelay, reverse, normalize, latency }, { sampleRate, channelCount, readAudio }) {
    const maxFrames = Math.ceil(length * sampleRate);
    const audio = file === '' ? [] : readAudio(file, maxFrames + 1);
    if (!audio[0]?.length) return [];
    const isCrossed = channelCount === 2 && audio.length === 4;
    const sources =
      channelCount === 1
        ? mixAtOffsets(audio.map((samples) => ({ channels: [samples], gain: 1 / audio.length })))
        : audio;
    const channels = sources
      .slice(0, isCrossed ? 4 : channelCount)
      .map((samples) => samples.slice(0, maxFrames));
    if (audio[0].length > maxFrames) channels.forEach(fadeOut);
    if (reverse) channels.forEach((samples) => samples.reverse());
    const gain = normalize ? levellingGain(channels, isCrossed ? 2 : channels.length) : 1;
    const response = mixAtOffsets([{ channels, gain, startFrame: Math.round(preDelay * sampleRate) }]);
    // Short responses are cabinets and small rooms, which people play through live.
    const automatic = response[0].length > sampleRate ? 1024 : 256;
    return prepareResponse(response, latency === 'auto' ? automatic : latency);
  },
  create(_, { channelCount }, prepared) {
    const unit = prepared.length > 0 ? new Convolver({ channelCount, prepared }) : null;
    const gain = new Ramp();
    return {
      latencyFrames: unit?.latencyFrames ?? 0,
      update: ({ gainDb }) => gain.moveTo(dbToGain(gainDb)),
      reset() {
        unit?.reset();
        gain.settle();
      },
      process({ channels, frames }) {
        unit?.process(channels, frames);
        gain.applyTo(channels, frames);
      },
    };
  },
  // Half a frame short, so that rounding up gives exactly the length of a full convolution.
  tailSeconds: (_, { prepared, sampleRate }) => Math.max(0, (prepared[0]?.[0] ?? 0) - 1.5) / sampleRate,
});
