import { LoudnessHistogram, powerToLufs } from '../../dsp/loudness/histogram.ts';
import { findStrip } from '../queries.ts';
import { Places } from './places.ts';
import { SLICES_PER_SECOND, figure, type Rule, type Verdict } from './rule.ts';
import { WeightedPower } from './weighted-power.ts';

/** About a phrase, which is as fine as the balance is heard. */
const WINDOW_SLICES = 3 * SLICES_PER_SECOND;
const LEAST_SPOKEN_SLICES = SLICES_PER_SECOND;
/** A slice this far below the loudest of its phrase is a pause, and a phrase this far below all the speech is the room. */
const PAUSE_LU = 15;
const QUIETEST_LUFS = -70;

interface Slice {
  readonly start: number;
  readonly end: number;
  readonly speech: number;
  readonly music: number;
}

/** What is found in the phrases of one loudness. Which of them are speech is known only at the end. */
interface Level {
  readonly drowned: Places;
  leastLu: number;
}

function verdictOn(levels: readonly Level[], minLu: number): Verdict {
  if (levels.length === 0) return { findings: [{ message: 'No speech is heard on the chosen tracks.' }] };
  const drowned = new Places(0);
  const all = levels.flatMap((level) => level.drowned.all).sort((one, other) => one.start - other.start);
  for (const { start, end, worst } of all) drowned.add(start, end, worst);
  const leastLu = Math.min(...levels.map((level) => level.leastLu));
  return {
    measured: leastLu < -QUIETEST_LUFS ? figure(leastLu, 'LU') : 'no music',
    findings: drowned.all.map(({ start, end, worst }) => ({
      message: `The speech is ${figure(Math.abs(worst), 'LU')} ${worst > 0 ? 'under' : 'over'} the music, and should be ${figure(minLu, 'LU')} over.`,
      at: start,
      end,
    })),
  };
}

export const speech: Rule<'speech'> = {
  label: 'Speech over music',
  description: 'Whenever the chosen tracks speak, they are this much louder than all the others.',
  fields: {
    tracks: { kind: 'strips', label: 'Speech', default: [] },
    minLu: { kind: 'number', label: 'At least', unit: 'LU', min: 0, max: 40, default: 10 },
  },
  listens: true,
  examine({ tracks, minLu }, { session, divided }) {
    const unknown = tracks.find((id) => !findStrip(session, id));
    if (tracks.length === 0 || unknown !== undefined) {
      const message =
        unknown === undefined
          ? 'Choose the tracks that hold the speech.'
          : `There is no track or bus “${unknown}”.`;
      return { judge: () => ({ findings: [{ message }] }) };
    }
    const [voice, music] = divided(tracks).map((tap) => new WeightedPower(tap, session.sampleRate));
    const whole = new LoudnessHistogram();
    const levels = new Map<number, Level>();
    const window: Slice[] = [];
    const weigh = (leastSlices: number): void => {
      const loudestLufs = powerToLufs(Math.max(...window.map((slice) => slice.speech)));
      const gateLufs = Math.max(QUIETEST_LUFS, loudestLufs - PAUSE_LU);
      const spoken = window.filter((slice) => powerToLufs(slice.speech) > gateLufs);
      if (spoken.length < leastSlices) return;
      const [speechLufs, musicLufs] = (['speech', 'music'] as const).map((part) =>
        powerToLufs(spoken.reduce((sum, slice) => sum + slice[part], 0) / spoken.length),
      );
      const level = levels.get(Math.round(speechLufs)) ?? { drowned: new Places(0), leastLu: Infinity };
      levels.set(Math.round(speechLufs), level);
      const overLu = speechLufs - musicLufs;
      level.leastLu = Math.min(level.leastLu, overLu);
      if (overLu < minLu) level.drowned.add(spoken[0].start, spoken[spoken.length - 1].end, -overLu);
    };
    return {
      hear(start, frames) {
        for (const power of [voice, music]) power.hear(frames);
        whole.add(voice.stereo);
        window.push({ start, end: start + frames, speech: voice.stereo, music: music.stereo });
        if (window.length > WINDOW_SLICES) window.shift();
        weigh(LEAST_SPOKEN_SLICES);
      },
      judge() {
        if (levels.size === 0) weigh(1);
        const roomLufs = whole.gatedLufs(10) - PAUSE_LU;
        return verdictOn(
          [...levels].flatMap(([lufs, level]) => (lufs > roomLufs ? level : [])),
          minLu,
        );
      },
    };
  },
};
