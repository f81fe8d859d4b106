import { LoudnessMeter } from '../../dsp/loudness/meter.ts';
import { clipName } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import { STRIP_PARAMS } from '../../session/params.ts';
import type { Clip } from '../../session/types.ts';
import { withMemoryScope } from '../../sources/blocks.ts';
import { playInto } from '../../sources/clip-audio.ts';
import { partOf, stepOf } from '../../sources/job-control.ts';
import type { EditOutcome, JobControl } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { hearClips } from './each-clip.ts';
import { joinSplices, type HeardRecording } from './spliced.ts';

const MAX_NAMED = 3;

/** Before the clip's gain. */
interface Reading {
  readonly clip: Clip;
  readonly pieces: readonly Clip[];
  readonly lufs: number;
  readonly truePeakDb: number;
}

function measure({ clip, pieces, use }: HeardRecording, control: JobControl): Promise<Reading> {
  return use((audio) =>
    withMemoryScope(async (scope) => {
      const { sampleRate, channelCount } = audio;
      const meter = scope.run(() => new LoudnessMeter({ sampleRate, channelCount }));
      await playInto({ write: (channels, frames) => meter.process(channels, frames) }, audio, control);
      return { clip, pieces, lufs: meter.integratedLufs, truePeakDb: meter.truePeakDb };
    }),
  );
}

function median(values: readonly number[]): number {
  const sorted = [...values].sort((first, second) => first - second);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** One warning for any number of clips. */
function warningOf(readings: readonly Reading[], text: string): string[] {
  const names = readings.slice(0, MAX_NAMED).map(({ clip }) => `"${clipName(clip)}"`);
  const rest = readings.length > MAX_NAMED ? ` and ${readings.length - MAX_NAMED} more` : '';
  return readings.length === 0 ? [] : [`${text}: ${names.join(', ')}${rest}.`];
}

/** Sets each clip's gain so that its integrated loudness is `lufs`, or else the median of them all. */
export async function matchLoudness(
  context: TaskContext,
  { clips, lufs }: TaskOf<'matchLoudness'>,
): Promise<EditOutcome> {
  const heard = joinSplices(await hearClips(context, clips));
  const readings: Reading[] = [];
  for (const [index, clip] of heard.entries())
    readings.push(await measure(clip, stepOf(partOf(context.control, 0.1, 1), index, heard.length)));

  const measured = readings.filter((reading) => Number.isFinite(reading.lufs));
  const targetLufs = lufs ?? median(measured.map((reading) => reading.lufs + reading.clip.gainDb));
  const gainOf = (reading: Reading): number => targetLufs - reading.lufs;
  const { min, max } = STRIP_PARAMS.gainDb;
  const isReachable = (reading: Reading): boolean => gainOf(reading) > min && gainOf(reading) <= max;
  const reached = measured.filter(isReachable);
  const edits = reached.map((reading): Edit => ({
    type: 'setClips',
    clips: reading.pieces.map(({ id }) => id),
    changes: { gainDb: gainOf(reading) },
  }));
  return outcomeOf(lufs === undefined ? 'Match loudness' : 'Normalise loudness', edits, [
    ...warningOf(
      readings.filter((reading) => !Number.isFinite(reading.lufs)),
      'Silent or shorter than 0.4 s, and left unchanged',
    ),
    ...warningOf(
      measured.filter((reading) => !isReachable(reading)),
      `More than ${max} dB from that loudness, and left unchanged`,
    ),
    ...warningOf(
      reached.filter((reading) => reading.truePeakDb + gainOf(reading) > 0),
      'Now peaking above 0 dB, which needs a limiter or a lower fader',
    ),
  ]);
}
