// Stripping silence and shortening pauses, on the selected clips or range.
import { WavedeskError } from '../../../engine/errors.ts';
import { clipEnd, clipName } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import {
  FRAMES_PER_LEVEL,
  levelsPlayedBy,
  pausesIn,
  spanOf,
  type Levels,
  type PauseRules,
} from '../../../engine/session/silence.ts';
import { sourceKey } from '../../../engine/session/sources.ts';
import { unionOf } from '../../../engine/session/timed/kind.ts';
import type { Clip, FrameRange, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedArea } from './targets.ts';

const BINS_PER_REQUEST = 16_384;
const WAIT_MS = 200;

/** `apart` strips each track or edit group by itself, and `together` only where all are silent. `shorten` also closes the gaps. */
export type PauseAction = 'apart' | 'together' | 'shorten';

interface Subject {
  readonly track: string;
  readonly editGroup: string | null;
  /** All that can be heard on the track in the selection's time, selected or not. */
  readonly clips: readonly Clip[];
  readonly searched: readonly FrameRange[];
}

export interface Survey {
  readonly subjects: readonly Subject[];
  readonly area: FrameRange;
  readonly levels: ReadonlyMap<Clip, Levels>;
  readonly isWholeSong: boolean;
}

/** A waveform that is not drawn yet would read as silence, so this waits for it. */
async function levelsOf(clip: Clip, signal: AbortSignal): Promise<Levels> {
  const key = sourceKey(clip);
  const { start: first, end } = levelsPlayedBy(clip);
  for (;;) {
    signal.throwIfAborted();
    const status = host.state.sources[key];
    if (status?.state === 'ready' && status.peakFrames >= Math.min(status.frames, end * FRAMES_PER_LEVEL))
      break;
    if (status?.state === 'missing' || status?.state === 'damaged')
      throw new WavedeskError(`The file of “${clipName(clip)}” is ${status.state}.`);
    await new Promise((resume) => setTimeout(resume, WAIT_MS));
  }
  const peaks = new Float32Array(end - first);
  for (let done = 0; done < peaks.length; done += BINS_PER_REQUEST) {
    signal.throwIfAborted();
    const bins = Math.min(BINS_PER_REQUEST, peaks.length - done);
    const startFrame = (first + done) * FRAMES_PER_LEVEL;
    const extremes = await host.request('peaks', { key, startFrame, framesPerBin: FRAMES_PER_LEVEL, bins });
    extremes.forEach((sample, index) => {
      const [channel, bin] = [Math.floor(index / (2 * bins)), done + ((index >> 1) % bins)];
      if ((clip.channel ?? channel) === channel) peaks[bin] = Math.max(peaks[bin], Math.abs(sample));
    });
  }
  return { first, peaks };
}

export async function surveySelection(
  session: Session,
  signal: AbortSignal,
  onProgress: (fraction: number) => void,
): Promise<Survey> {
  const area = selectedArea(session);
  if (!area) throw new WavedeskError('Select clips or a range first.');
  const { range, clipSet } = selection;
  const subjects = session.tracks
    .filter(({ id }) => area.tracks.includes(id))
    .map(({ id, editGroup, clips }) => ({
      track: id,
      editGroup,
      clips: clips.filter((clip) => !clip.mute && clip.start < area.end && clipEnd(clip) > area.start),
      searched: range
        ? [range]
        : unionOf(clips.filter((clip) => !clip.mute && clipSet.has(clip.id)).map(spanOf)),
    }));
  const clips = subjects.flatMap((subject) => subject.clips);
  const levels = new Map<Clip, Levels>();
  for (const clip of clips) {
    levels.set(clip, await levelsOf(clip, signal));
    onProgress(levels.size / clips.length);
  }
  return { subjects, area, levels, isWholeSong: subjects.length === session.tracks.length };
}

function byEditGroup(subjects: readonly Subject[]): Subject[][] {
  return subjects
    .map((subject) =>
      subjects.filter(
        (other) => other === subject || (other.editGroup !== null && other.editGroup === subject.editGroup),
      ),
    )
    .filter(([first], index) => first === subjects[index]);
}

/** The edit, or null if there is no such pause, and what it takes out. */
export function pauseEdit(
  { subjects, area, levels, isWholeSong }: Survey,
  action: PauseAction,
  rules: PauseRules,
): { edit: Edit | null; pauses: FrameRange[] } {
  const groups = action === 'apart' ? byEditGroup(subjects) : [subjects];
  const cuts = groups.map((group) => {
    const searched = action === 'shorten' ? [area] : unionOf(group.flatMap((subject) => subject.searched));
    const ranges = pausesIn(
      group.flatMap(({ clips }) => clips),
      (clip) => levels.get(clip) as Levels,
      searched,
      rules,
    );
    return { tracks: group.map(({ track }) => track), ranges };
  });
  const withAutomation = preferences.automationFollowsClips.value;
  const edits = cuts
    .filter(({ ranges }) => ranges.length > 0)
    .map(({ tracks, ranges }): Edit =>
      action === 'shorten'
        ? {
            type: 'removeRanges',
            tracks: isWholeSong ? undefined : tracks,
            ranges,
            ripple: true,
            withAutomation,
          }
        : { type: 'removeRanges', tracks, ranges },
    );
  const label = action === 'shorten' ? 'Shorten pauses' : 'Strip silence';
  return {
    edit: edits.length > 0 ? { type: 'batch', label, edits } : null,
    pauses: cuts.flatMap(({ ranges }) => ranges),
  };
}
