import { designSincTables, sincTables } from '../dsp/granular/sinc-tables.ts';
import { SpeechDenoiser } from '../dsp/repair/speech-denoiser.ts';
import { dbToGain } from '../dsp/units.ts';
import { defineEffect } from './definition.ts';
import { reductionParam } from './denoise.ts';
import { listenParam, withListen } from './listen.ts';

/** Longer than a spoken phrase, so that one is never taken for steady noise. */
const MEMORY_SECONDS = 8;

export const speechDenoise = defineEffect({
  type: 'speech-denoise',
  label: 'Speech de-noise',
  family: 'Voice',
  description:
    'Turns down whatever is not a voice, even noise that comes and goes, such as traffic or typing. It takes instruments for noise. Its latency is 63 ms at 48 kHz.',
  keywords:
    'denoise noise suppression rnnoise voice isolation dialogue podcast background wind clean repair remove',
  params: { reductionDb: reductionParam(), listen: listenParam() },
  presets: {
    'Keep some room': { reductionDb: 9 },
    'Voice alone': { reductionDb: 40 },
  },
  prepare: designSincTables,
  create({ listen }, { sampleRate, channelCount }, prepared) {
    sincTables(prepared);
    const denoiser = new SpeechDenoiser(sampleRate, channelCount);
    denoiser.memorySeconds = MEMORY_SECONDS;
    return withListen(listen, channelCount, {
      latencyFrames: denoiser.latencyFrames,
      update: ({ reductionDb }) => void (denoiser.leastGain = dbToGain(-reductionDb)),
      reset: () => denoiser.reset(),
      process: ({ channels, frames }) => denoiser.process(channels, frames),
    });
  },
  memorySeconds: () => MEMORY_SECONDS,
});
