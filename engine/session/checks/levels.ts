import { LoudnessMeter } from '../../dsp/loudness/meter.ts';
import { EXPORT_RANGES } from '../export-settings.ts';
import { Places } from './places.ts';
import { figure, type Rule, type Scene, type Verdict } from './rule.ts';

/** Levels are told to a tenth of a decibel, and what rounds to the limit meets it. */
const ROUNDING_DB = 0.05;
const PEAK_GAP_SECONDS = 1;

const meterFor = ({ session: { sampleRate }, mix }: Scene): LoudnessMeter =>
  new LoudnessMeter({ sampleRate, channelCount: mix().channels.length });
const rangeOf = ([min, max]: readonly [number, number]): { min: number; max: number } => ({ min, max });

function loudnessVerdict(opening: string, lufs: number, targetLufs: number, withinLu: number): Verdict {
  const [measured, missLu] = [figure(lufs, 'LUFS'), Math.abs(lufs - targetLufs)];
  const miss = `${figure(missLu, 'LU')} ${lufs > targetLufs ? 'above' : 'below'}`;
  const message = `${opening} ${measured}, ${miss} the target of ${figure(targetLufs, 'LUFS')}.`;
  return { measured, findings: missLu < withinLu + ROUNDING_DB ? [] : [{ message }] };
}

export const loudness: Rule<'loudness'> = {
  label: 'Loudness',
  description: 'The integrated loudness of the whole mix is near a target.',
  fields: {
    lufs: {
      kind: 'number',
      label: 'Target',
      unit: 'LUFS',
      ...rangeOf(EXPORT_RANGES.loudnessLufs),
      default: -14,
    },
    withinLu: { kind: 'number', label: 'Within', unit: 'LU', min: 0, max: 70, default: 1 },
  },
  listens: true,
  judgeExport({ lufs, withinLu }, { loudnessLufs }) {
    if (loudnessLufs === undefined) return undefined;
    return loudnessVerdict('This export is set to', loudnessLufs, lufs, withinLu);
  },
  examine({ lufs, withinLu }, scene) {
    const [meter, { channels }] = [meterFor(scene), scene.mix()];
    return {
      hear: (_, frames) => meter.process(channels, frames),
      judge: () =>
        meter.integratedLufs === -Infinity
          ? { findings: [{ message: 'The mix is too quiet or too short to have a loudness.' }] }
          : loudnessVerdict('The mix is at', meter.integratedLufs, lufs, withinLu),
    };
  },
};

function highestFrame(channels: readonly Float32Array[], frames: number): number {
  let [highest, found] = [0, 0];
  for (const samples of channels)
    for (let frame = 0; frame < frames; frame++)
      if (Math.abs(samples[frame]) > highest) [highest, found] = [Math.abs(samples[frame]), frame];
  return found;
}

export const truePeak: Rule<'true-peak'> = {
  label: 'True peak',
  description: 'The waveform stays under a ceiling, between the samples too.',
  fields: {
    maxDb: {
      kind: 'number',
      label: 'At most',
      unit: 'dBTP',
      ...rangeOf(EXPORT_RANGES.truePeakDb),
      default: -1,
    },
  },
  listens: true,
  judgeExport({ maxDb }, { loudnessLufs, truePeakDb = loudnessLufs === undefined ? Infinity : 0 }) {
    const measured = figure(truePeakDb, 'dBTP');
    if (truePeakDb <= maxDb) return { measured, findings: [] };
    // A ceiling alone never raises the mix, so its own peaks still decide.
    if (loudnessLufs === undefined) return undefined;
    const message = `This export lets peaks reach ${measured}, above ${figure(maxDb, 'dBTP')}.`;
    return { measured, findings: [{ message }] };
  },
  examine({ maxDb }, scene) {
    const [meter, { channels }] = [meterFor(scene), scene.mix()];
    const overs = new Places(PEAK_GAP_SECONDS * scene.session.sampleRate);
    let [highestDb, endFrame] = [-Infinity, 0];
    const note = (place: () => number): void => {
      highestDb = Math.max(highestDb, meter.truePeakDb);
      if (meter.truePeakDb >= maxDb + ROUNDING_DB) {
        const frame = place();
        overs.add(frame, frame + 1, meter.truePeakDb);
      }
      meter.resetPeaks();
    };
    return {
      hear(startFrame, frames) {
        meter.process(channels, frames);
        note(() => startFrame + highestFrame(channels, frames));
        endFrame = startFrame + frames;
      },
      judge() {
        meter.finish();
        note(() => endFrame - 1);
        return {
          measured: highestDb > -Infinity ? figure(highestDb, 'dBTP') : undefined,
          findings: overs.all.map(({ start, end, worst }) => ({
            message: `The mix peaks at ${figure(worst, 'dBTP')}, above ${figure(maxDb, 'dBTP')}.`,
            at: start,
            end,
          })),
        };
      },
    };
  },
};
