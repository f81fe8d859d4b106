import { findSound } from '../../dsp/analysis/silence.ts';
import { Places } from './places.ts';
import { figure, type Rule } from './rule.ts';

export const silence: Rule<'silence'> = {
  label: 'No long silence',
  description: 'The mix is never silent for long, from the start to the end of the last clip.',
  fields: {
    maxSeconds: { kind: 'number', label: 'At most', unit: 's', min: 0.1, max: 3600, default: 5 },
    belowDb: { kind: 'number', label: 'Silent below', unit: 'dB', min: -140, max: 0, default: -60 },
  },
  listens: true,
  examine({ maxSeconds, belowDb }, { session: { sampleRate }, endFrame, mix }) {
    const { channels } = mix();
    const gaps = new Places(0);
    let [silentFrom, longestFrames] = [0, 0];
    const endSilence = (frame: number): void => {
      const end = Math.min(frame, endFrame);
      longestFrames = Math.max(longestFrames, end - silentFrom);
      if (end - silentFrom > maxSeconds * sampleRate) gaps.add(silentFrom, end, end - silentFrom);
    };
    return {
      hear(startFrame, frames) {
        const slice = channels.map((samples) => samples.subarray(0, frames));
        const sound = findSound(slice, { thresholdDb: belowDb });
        if (sound.endFrame === 0) return;
        endSilence(startFrame + sound.startFrame);
        silentFrom = startFrame + sound.endFrame;
      },
      judge() {
        endSilence(endFrame);
        return {
          measured: figure(longestFrames / sampleRate, 's'),
          findings: gaps.all.map(({ start, end, worst }) => ({
            message: `The mix is silent for ${figure(worst / sampleRate, 's')}.`,
            at: start,
            end,
          })),
        };
      },
    };
  },
};
