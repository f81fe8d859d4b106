import { clamp } from '../../../engine/dsp/units.ts';
import { beatMovedBy, findAllClips, isNoteClip, type AnyClip } from '../../../engine/session/notes/placed.ts';
import { clipEnd, rescaleClip } from '../../../engine/session/clips.ts';
import { withGroupedClips } from '../../../engine/session/edit-groups.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { fadesOf } from '../../../engine/session/fades.ts';
import { findClips } from '../../../engine/session/queries.ts';
import type { Clip, Session } from '../../../engine/session/types.ts';
import { formatValue } from '../../controls/format.ts';
import { host } from '../../host/host.svelte.ts';
import { positionText, preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectStrip } from '../../state/strips.ts';
import { gainEdit, slipEdit, trimEdit } from '../actions/clip-edits.ts';
import { allSelectedClips, editAndSelectNew, idsOf, selectedClips, together } from '../actions/targets.ts';
import { layout } from '../layout.svelte.ts';
import { trackIndexAt } from '../rows.ts';
import { Snapper } from '../snap.ts';
import { editGesture, type Gesture, type Pointer } from './gesture.ts';

const DB_PER_PIXEL = 0.2;
const FINE_DB_PER_PIXEL = 0.02;

const durationText = (frames: number, session: Session): string =>
  formatValue(frames / session.sampleRate, 's');

/** Each of these acts on all the selected clips, of which `clip` is the one that was grabbed. */
export type ClipGesture<Kind extends AnyClip = Clip> = (
  session: Session,
  clip: Kind,
  press: Pointer,
) => Gesture;

export const moveClips: ClipGesture<AnyClip> = (session, clip, press) => {
  const { clips } = selection;
  const placed = findAllClips(session, clips);
  const earliest = placed.reduce((frame, other) => Math.min(frame, other.clip.start), Infinity);
  const snapper = new Snapper(session, press.modKey ? [] : clips);
  const { rows } = layout;
  const fromTrack = trackIndexAt(rows, press.y);
  const withAutomation = preferences.automationFollowsClips.value;
  const canGo = (byTracks: number): boolean =>
    placed.every(
      ({ clip: each, trackIndex }) => !isNoteClip(each) || session.tracks[trackIndex + byTracks]?.instrument,
    );
  let toTrack = fromTrack;
  const gesture = editGesture(
    (pointer) => {
      const overTrack = trackIndexAt(rows, pointer.y);
      if (canGo(overTrack - fromTrack)) toTrack = overTrack;
      const byTracks = toTrack - fromTrack;
      const moved = pointer.frame - press.frame;
      // Going straight to another track keeps the time exactly, even off the grid.
      const keepsTime = byTracks !== 0 && Math.abs(pointer.x - press.x) < 6;
      const snapped = moved + snapper.correction([clip.start + moved, clipEnd(clip) + moved], pointer);
      const byFrames = keepsTime ? 0 : Math.max(-earliest, snapped);
      const edit: Edit = {
        type: 'moveClips',
        clips: [...clips],
        byFrames,
        byBeats: isNoteClip(clip)
          ? beatMovedBy(session, clip.noteClip.beat, byFrames) - clip.noteClip.beat
          : undefined,
        byTracks,
        copy: pointer.modKey,
        withAutomation,
      };
      return { edit: byFrames || byTracks ? edit : null, text: positionText(clip.start + byFrames, session) };
    },
    async (edit) => {
      if (await editAndSelectNew(session, edit)) selectStrip(session.tracks[toTrack].id);
    },
  );
  return { ...gesture, scrolls: 'both' };
};

export const slipClips: ClipGesture<AnyClip> = (session, _clip, press) => {
  const clips = allSelectedClips(session);
  return editGesture((pointer) => {
    const edit = slipEdit(clips, pointer.frame - press.frame);
    return { edit, text: `Slip ${durationText(edit?.byFrames ?? 0, session)}` };
  });
};

export const trimClips =
  (edge: 'start' | 'end'): ClipGesture<AnyClip> =>
  (session, clip, press) => {
    const clips = allSelectedClips(session);
    const snapper = new Snapper(session, selection.clips);
    const from = edge === 'start' ? clip.start : clipEnd(clip);
    return editGesture((pointer) => {
      const edit = trimEdit(clips, edge, snapper.snap(from + pointer.frame - press.frame, pointer) - from);
      return { edit, text: positionText(from + (edit?.byFrames ?? 0), session) };
    });
  };

/**
 * Nothing is previewed but the lengths and the fades, because each new stretch is a new rendering of the file. The
 * clips of an edit group are stretched about one point, so that they stay in time with each other.
 */
export const stretchClip: ClipGesture = (session, clip, press) => {
  const clips = findClips(session, withGroupedClips(session, [clip.id])).map((placed) => placed.clip);
  const snapper = new Snapper(session, idsOf(clips));
  const origin = Math.min(...clips.map(({ start }) => start));
  const stretches = clips.map(({ stretch }) => stretch);
  let factor = 1;
  const startOf = ({ start }: Clip): number => origin + Math.round((start - origin) * factor);
  return editGesture(
    (pointer) => {
      const end = snapper.snap(clipEnd(clip) + pointer.frame - press.frame, pointer);
      factor = clamp(
        (end - origin) / (clipEnd(clip) - origin),
        1 / 16 / Math.min(...stretches),
        100 / Math.max(...stretches),
      );
      const edits = clips.map((each): Edit => {
        const stretched = rescaleClip(each, factor);
        const changes = {
          start: startOf(each),
          length: stretched.length,
          ...fadesOf(stretched),
          crossfade: true,
        };
        return { type: 'setClips', clips: [each.id], changes };
      });
      return { edit: together('Stretch', edits), text: `Stretch ×${(clip.stretch * factor).toFixed(2)}` };
    },
    () => {
      const edits = clips.flatMap((each): Edit[] => [
        { type: 'retimeClips', clips: [each.id], stretch: clamp(each.stretch * factor, 1 / 16, 100) },
        ...(each.start === origin
          ? []
          : [{ type: 'setClips' as const, clips: [each.id], changes: { start: startOf(each) } }]),
      ]);
      return host.edit(together(`Stretch ${clips.length} clips`, edits));
    },
  );
};

export const fadeClips =
  (fade: 'fadeIn' | 'fadeOut'): ClipGesture =>
  (session, clip, press) => {
    const clips = idsOf(selectedClips(session));
    const room = clip.length - clip[fade === 'fadeIn' ? 'fadeOut' : 'fadeIn'];
    return editGesture((pointer) => {
      const frames = clamp(
        clip[fade] + (fade === 'fadeIn' ? 1 : -1) * (pointer.frame - press.frame),
        0,
        Math.max(0, room),
      );
      const text = `Fade ${fade === 'fadeIn' ? 'in' : 'out'} ${durationText(frames, session)}`;
      return { edit: { type: 'setClips', clips, changes: { [fade]: frames } }, text };
    });
  };

export const changeGain: ClipGesture = (session, clip, press) => {
  const clips = selectedClips(session);
  let lastY = press.y;
  let travelDb = 0;
  const gesture = editGesture(({ y, shiftKey }) => {
    travelDb += (lastY - y) * (shiftKey ? FINE_DB_PER_PIXEL : DB_PER_PIXEL);
    lastY = y;
    return { edit: gainEdit(clips, travelDb), text: formatValue(clip.gainDb + travelDb, 'dB') };
  });
  return { ...gesture, scrolls: 'none' };
};
