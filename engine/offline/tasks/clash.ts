// A task works on the session as it was when it began, and editing goes on meanwhile.
import { WavedeskError } from '../../errors.ts';
import { clipEnd } from '../../session/clips.ts';
import { defaultClip } from '../../session/defaults.ts';
import { areEqual } from '../../session/diff.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import type { Edit } from '../../session/edits/types.ts';
import { fadesOf, withCrossfades } from '../../session/fades.ts';
import { findClips } from '../../session/queries.ts';
import { soundOf, soundOfClips } from '../../session/sound.ts';
import { MASTER_ID, type Session } from '../../session/types.ts';
import type { AudioTask } from '../types.ts';
import type { TaskOf } from './context.ts';
import { withOnlyTracks } from './variants.ts';

const AS_IF_UNPLACED = { name: '', start: 0, crossfade: false, mute: false, ...fadesOf(defaultClip('', '')) };

/** What clips hold, wherever they lie and however they fade. */
function contentsOf(session: Session, { clips }: { readonly clips: readonly string[] }): object {
  return Object.fromEntries(
    findClips(session, clips).map(({ clip }) => [clip.id, { ...clip, ...AS_IF_UNPLACED }]),
  );
}

function contentsAndStartsOf(session: Session, task: { readonly clips: readonly string[] }): object {
  return [contentsOf(session, task), findClips(session, task.clips).map(({ clip }) => clip.start)];
}

/** On each track, all that lies in the time which the clips span. */
function surroundingsOf(session: Session, { clips }: { readonly clips: readonly string[] }): object {
  const named = new Set(clips);
  const spans = session.tracks.flatMap((track) => {
    const own = track.clips.filter(({ id }) => named.has(id));
    if (own.length === 0) return [];
    const end = own.reduce((latest, clip) => Math.max(latest, clipEnd(clip)), 0);
    const near = withCrossfades(track.clips).filter(
      (clip) => clip.start < end && clipEnd(clip) > own[0].start,
    );
    return [[track.id, [track.channels, track.layout, near.map(({ id }) => id), soundOfClips(near)]]];
  });
  return Object.fromEntries(spans);
}

/** What each task's result was worked out from, besides the sample rate. */
const BASIS: { [Type in AudioTask['type']]: (session: Session, task: TaskOf<Type>) => unknown } = {
  import: () => null,
  generate: () => null,
  normalise: contentsOf,
  matchLoudness: contentsOf,
  trimSilence: contentsOf,
  alignClips: (session, { reference, clips }) =>
    contentsAndStartsOf(session, { clips: [reference, ...clips] }),
  detectTempo: (session, { clip }) => [contentsOf(session, { clips: [clip] }), session.tempo],
  splitAtTransients: contentsAndStartsOf,
  quantise: (session, task) => [contentsAndStartsOf(session, task), session.tempo],
  consolidate: surroundingsOf,
  freeze: (session, { track }) => soundOf(session, track),
  bounce: (session, { tracks }) => soundOf(withOnlyTracks(session, tracks), MASTER_ID),
  repair: (session, { tracks }) =>
    session.tracks.flatMap(({ id, clips }) =>
      tracks.includes(id) ? [clips.map((clip) => clip.id), soundOfClips(clips)] : [],
    ),
  demo: (session) => session,
};

export const TASK_TYPES = Object.keys(BASIS);

/** Refuses the edit of a task that began at `before`, if it would undo or contradict what has been done since. */
export function refuseClash(task: AudioTask, edit: Edit, before: Session, now: Session): void {
  if (before === now) return;
  const basisOf = BASIS[task.type] as (session: Session, task: AudioTask) => unknown;
  if (before.sampleRate !== now.sampleRate) throw new WavedeskError('The sample rate was changed meanwhile.');
  if (!areEqual(basisOf(before, task), basisOf(now, task)))
    throw new WavedeskError('What it worked on was edited meanwhile.');
  applyEdit(now, edit);
}
