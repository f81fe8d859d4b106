import {
  MAX_PATCH_SECONDS,
  PATCH_FADE_SECONDS,
  PATCH_SEARCH_SECONDS,
} from '../../dsp/repair/patch-limits.ts';
import { repairPatch } from '../../dsp/repair/spectral-patch.ts';
import { WavedeskError } from '../../errors.ts';
import { clipEnd, clipName } from '../../session/clips.ts';
import type { Edit } from '../../session/edits/types.ts';
import { trackById } from '../../session/queries.ts';
import type { FrameRange } from '../../session/types.ts';
import { checkpoint } from '../../sources/job-control.ts';
import type { EditOutcome } from '../types.ts';
import { outcomeOf, type TaskContext, type TaskOf } from './context.ts';
import { hearClips, measuring, type HeardClip } from './each-clip.ts';

/** The new file has this much on either side, so that its clip can be trimmed outwards and crossfaded. */
const HANDLE_SECONDS = 0.5;

/** Clips that follow one another without a gap, and their audio from the timeline frame `start`. */
interface Run {
  readonly clips: HeardClip[];
  readonly start: number;
  end: number;
  readonly channels: Float32Array[];
}

const reaches = ({ clip }: HeardClip, { start, end }: FrameRange): boolean =>
  clip.start < end && clipEnd(clip) > start;

/** A run is repaired as one sound, so a join within the patch stays seamless, and an earlier repair counts as context. */
async function readRuns(clips: readonly HeardClip[], range: FrameRange): Promise<Run[]> {
  const runs: Run[] = [];
  for (const heard of clips) {
    const [start, end] = [Math.max(range.start, heard.clip.start), Math.min(range.end, clipEnd(heard.clip))];
    await heard.use(async (audio) => {
      const { channelCount } = audio;
      let run = runs.find((each) => each.end === start && each.channels.length === channelCount);
      if (run === undefined) {
        const channels = Array.from({ length: channelCount }, () => new Float32Array(range.end - start));
        runs.push((run = { clips: [], start, end, channels }));
      }
      const from = start - run.start;
      audio.read(
        run.channels.map((samples) => samples.subarray(from)),
        start - heard.clip.start,
        end - start,
      );
      run.clips.push(heard);
      run.end = end;
    });
  }
  return runs;
}

function checkPatch({ start, end, lowHz, highHz }: TaskOf<'repair'>, sampleRate: number): void {
  if (!(end > start && highHz > lowHz))
    throw new WavedeskError(
      'A patch must end after it starts, and reach from a lower frequency to a higher one.',
    );
  if (lowHz >= sampleRate / 2)
    throw new WavedeskError(`This session has nothing above ${sampleRate / 2} Hz.`);
  if (end - start > MAX_PATCH_SECONDS * sampleRate)
    throw new WavedeskError(
      `A patch can last up to ${MAX_PATCH_SECONDS} s. For more, use a filter or De-noise.`,
    );
}

/** Only the patch is written anew, and becomes a clip of its own, so a repair costs the same in an hour as in a minute. */
export async function repair(context: TaskContext, task: TaskOf<'repair'>): Promise<EditOutcome> {
  const { session, audio, control } = context;
  const { sampleRate } = session;
  checkPatch(task, sampleRate);
  const widened = (seconds: number): FrameRange => ({
    start: Math.max(0, task.start - Math.ceil(seconds * sampleRate)),
    end: task.end + Math.ceil(seconds * sampleRate),
  });
  const [changed, kept, searched] = [PATCH_FADE_SECONDS, HANDLE_SECONDS, PATCH_SEARCH_SECONDS].map(widened);
  const edits: Edit[] = [];
  for (const [index, id] of [...new Set(task.tracks)].entries()) {
    const near = trackById(session, id).clips.filter(
      (clip) =>
        !clip.mute && clip.start < searched.end && (clip.length === 0 || clipEnd(clip) > searched.start),
    );
    const heard = await hearClips(
      { ...context, control: { signal: control.signal } },
      near.map((clip) => clip.id),
    );
    for (const run of await readRuns(
      heard.filter((each) => reaches(each, searched)),
      searched,
    )) {
      const touched = run.clips.filter((each) => reaches(each, changed)).map(({ clip }) => clip);
      if (!run.clips.some((each) => reaches(each, task))) continue;
      await checkpoint(control, index / task.tracks.length);
      const channels = run.channels.map((samples) => samples.subarray(0, run.end - run.start));
      const [start, end] = [Math.max(task.start, run.start), Math.min(task.end, run.end)];
      repairPatch(channels, sampleRate, { ...task, start: start - run.start, end: end - run.start });

      const first = Math.max(kept.start, run.start);
      const written = channels.map((samples) => samples.subarray(first - run.start, kept.end - run.start));
      const shape = { sampleRate, channelCount: channels.length };
      const { file } = await audio.write(`${clipName(touched[0])} repaired`, shape, async (sink) =>
        sink.write(written, written[0].length),
      );
      const from = Math.max(changed.start, first);
      const clips = touched.map((clip) => clip.id);
      edits.push(...touched.map(measuring), {
        type: 'spliceClips',
        clips,
        start: from,
        end: changed.end,
        file,
        offset: from - first,
      });
    }
  }
  if (edits.length === 0) throw new WavedeskError('There is no audio in that patch.');
  return outcomeOf(task.reductionDb === undefined ? 'Heal a patch' : 'Attenuate a patch', edits);
}
