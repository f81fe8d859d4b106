// Edits that the pointer and the keyboard share. Each stops where any of its clips would run out of audio.
import { clamp } from '../../../engine/dsp/units.ts';
import { isAudioClip, type AnyClip } from '../../../engine/session/notes/placed.ts';
import type { Edit, EditOf } from '../../../engine/session/edits/types.ts';
import { STRIP_PARAMS } from '../../../engine/session/params.ts';
import type { Clip } from '../../../engine/session/types.ts';
import { host } from '../../host/host.svelte.ts';
import { idsOf, together } from './targets.ts';

/** How much of its source lies beyond a clip's end. */
export function framesToSpare(clip: AnyClip): number {
  if (!isAudioClip(clip) || clip.loop) return Infinity;
  return Math.max(0, (host.lookupSource(clip)?.frames ?? 0) - clip.offset - clip.length);
}

/** And before its start. Notes have no end either way. */
const framesBefore = (clip: AnyClip): number => (isAudioClip(clip) ? clip.offset : Infinity);

export function trimEdit(
  clips: readonly AnyClip[],
  edge: 'start' | 'end',
  wantedFrames: number,
): EditOf<'trimClips'> | null {
  const byFrames = clips.reduce(
    (frames, clip) =>
      edge === 'start'
        ? clamp(frames, -Math.min(clip.start, framesBefore(clip)), clip.length - 1)
        : clamp(frames, 1 - clip.length, framesToSpare(clip)),
    wantedFrames,
  );
  return byFrames === 0 ? null : { type: 'trimClips', clips: idsOf(clips), edge, byFrames };
}

export function slipEdit(clips: readonly AnyClip[], wantedFrames: number): EditOf<'slipClips'> | null {
  const byFrames = clips.reduce(
    (frames, clip) => clamp(frames, -framesToSpare(clip), framesBefore(clip)),
    wantedFrames,
  );
  return byFrames === 0 ? null : { type: 'slipClips', clips: idsOf(clips), byFrames };
}

/** The clips keep their differences in level. */
export function gainEdit(clips: readonly Clip[], byDb: number): Edit {
  const { min, max } = STRIP_PARAMS.gainDb;
  const edits = [...new Set(clips.map(({ gainDb }) => gainDb))].map((gainDb): Edit => {
    const changes = { gainDb: clamp(Math.round((gainDb + byDb) * 10) / 10, min, max) };
    return { type: 'setClips', clips: idsOf(clips.filter((clip) => clip.gainDb === gainDb)), changes };
  });
  return together('Change clip gain', edits);
}
