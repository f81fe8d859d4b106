import { powerToLufs } from '../../dsp/loudness/histogram.ts';
import { Places } from './places.ts';
import { SLICES_PER_SECOND, figure, type Rule } from './rule.ts';
import { WeightedPower } from './weighted-power.ts';

const WINDOW_SLICES = SLICES_PER_SECOND;
/** The far end of a reverb is often out of phase, and nobody misses it. */
const QUIETEST_LUFS = -45;
/** A greater loss is told as the whole. */
const VANISHES_LU = 40;

export const mono: Rule<'mono'> = {
  label: 'Survives mono',
  description: 'No second of the mix loses much loudness in mono. A sound on one side alone loses 3 LU.',
  fields: { maxLossLu: { kind: 'number', label: 'Loses at most', unit: 'LU', min: 0, max: 30, default: 6 } },
  listens: true,
  examine({ maxLossLu }, { session: { sampleRate }, mix }) {
    const power = new WeightedPower(mix(), sampleRate);
    const losses = new Places(sampleRate);
    const window: { start: number; stereo: number; mono: number }[] = [];
    let [worstLu, endFrame] = [0, 0];
    const weigh = (): void => {
      const [wide, narrow] = (['stereo', 'mono'] as const).map((form) =>
        powerToLufs(window.reduce((sum, slice) => sum + slice[form], 0) / window.length),
      );
      if (!(wide >= QUIETEST_LUFS)) return;
      const lossLu = Math.min(VANISHES_LU, wide - narrow);
      worstLu = Math.max(worstLu, lossLu);
      if (lossLu > maxLossLu) losses.add(window[0].start, endFrame, lossLu);
    };
    return {
      hear(start, frames) {
        power.hear(frames);
        endFrame = start + frames;
        if (window.push({ start, stereo: power.stereo, mono: power.mono }) > WINDOW_SLICES) window.shift();
        if (window.length === WINDOW_SLICES) weigh();
      },
      judge() {
        if (window.length < WINDOW_SLICES) weigh();
        return {
          measured: figure(worstLu, 'LU'),
          findings: losses.all.map(({ start, end, worst }) => ({
            message: `In mono the mix ${worst < VANISHES_LU ? `loses ${figure(worst, 'LU')}` : 'vanishes'}: its sides are out of phase.`,
            at: start,
            end,
          })),
        };
      },
    };
  },
};
