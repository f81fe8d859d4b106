import { clipEnd } from '../../../engine/session/clips.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import type { Clip, Session } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { framesToSpare } from './clip-edits.ts';

const CROSSFADE_SECONDS = 0.02;

/** The joins in the range, or those of the selected clips, or else those at the playhead on the selected tracks. */
function chosenJoins(session: Session): [Clip, Clip][] {
  const { range, clipSet, tracks } = selection;
  const joins = session.tracks.flatMap(({ id, clips }) => {
    const byEnd = new Map(clips.map((clip) => [clipEnd(clip), clip]));
    return clips.flatMap((later) => {
      const earlier = byEnd.get(later.start);
      return earlier && earlier !== later
        ? [{ isOnTrack: tracks.includes(id), pair: [earlier, later] as [Clip, Clip] }]
        : [];
    });
  });
  const where = (test: (pair: [Clip, Clip], isOnTrack: boolean) => boolean): [Clip, Clip][] =>
    joins.filter(({ pair, isOnTrack }) => test(pair, isOnTrack)).map(({ pair }) => pair);
  if (range)
    return where(([, { start }], isOnTrack) => isOnTrack && start >= range.start && start <= range.end);
  const choices = [
    where((pair) => pair.every(({ id }) => clipSet.has(id))),
    where((pair) => pair.some(({ id }) => clipSet.has(id))),
    where(([, { start }], isOnTrack) => isOnTrack && start === playhead.frame),
  ];
  return choices.find(({ length }) => length > 0) ?? [];
}

/** Runs each side of a join on under the other, as far as it has audio. A range over one join is the crossfade. */
export function crossfadeJoins(session: Session): unknown {
  const joins = chosenJoins(session);
  const span = new Set(joins.map(([, { start }]) => start)).size === 1 ? selection.range : null;
  const half = Math.round((CROSSFADE_SECONDS * session.sampleRate) / 2);
  const edits = joins.flatMap(([earlier, later]): Edit[] => {
    // Neither may swallow the other, or the two would sum.
    const before = Math.min(
      span ? later.start - span.start : half,
      later.offset,
      Math.floor(earlier.length / 2),
    );
    const after = Math.min(
      span ? span.end - later.start : half,
      framesToSpare(earlier),
      Math.floor(later.length / 2),
    );
    if (before + after === 0) return [];
    return [
      { type: 'setClips', clips: [earlier.id], changes: { fadeOut: 0 } },
      { type: 'setClips', clips: [later.id], changes: { fadeIn: 0 } },
      { type: 'trimClips', clips: [earlier.id], edge: 'end', byFrames: after },
      { type: 'trimClips', clips: [later.id], edge: 'start', byFrames: -before },
    ];
  });
  if (edits.length > 0) return host.edit({ type: 'batch', label: 'Crossfade', edits });
  const text =
    joins.length > 0
      ? 'Neither clip has audio beyond the join to crossfade with. Drag one over the other.'
      : 'To crossfade, select clips that touch, or a range across their join.';
  return host.notify({ level: 'info', text });
}
