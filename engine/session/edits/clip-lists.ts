// What the edits of clips share.
import type * as z from 'zod/mini';
import { WavedeskError } from '../../errors.ts';
import type { Timing } from '../../tempo/tempo-map.ts';
import { noteClipName } from '../notes/clips.ts';
import { inOrderOfBeat } from '../notes/parts.ts';
import { findAllClips, findNoteClips, isAudioClip, type AnyClip, type Placed } from '../notes/placed.ts';
import type { NoteClip } from '../notes/types.ts';
import { inOrderOfStart } from '../parts.ts';
import type { Clip, Session } from '../types.ts';
import { defineEdit, type ClipChange, type EditDefinition } from './define.ts';

/** Like `findAllClips`, but an unknown id is refused. */
export function requireClips(session: Session, ids: readonly string[]): Placed<AnyClip>[] {
  const placed = findAllClips(session, ids);
  const found = new Set(placed.map(({ clip }) => clip.id));
  const unknown = ids.find((id) => !found.has(id));
  if (unknown !== undefined) throw new WavedeskError(`There is no clip "${unknown}".`);
  return placed;
}

/** Replaces the audio clips of each track that holds one of `ids` with what `change` makes of them. */
export function changeTracksOf(
  draft: Session,
  base: Session,
  ids: readonly string[],
  change: (clips: readonly Clip[], isNamed: (clip: Clip) => boolean) => Clip[],
): void {
  const named = new Set(ids);
  const ofAudio = requireClips(base, ids).filter(({ clip }) => isAudioClip(clip));
  for (const trackIndex of new Set(ofAudio.map((placed) => placed.trackIndex)))
    draft.tracks[trackIndex].clips = inOrderOfStart(
      change(base.tracks[trackIndex].clips, ({ id }) => named.has(id)),
    );
}

/** The same for note clips. */
export function changeNoteClipsOf(
  draft: Session,
  base: Session,
  ids: readonly string[],
  change: (clips: readonly NoteClip[], isNamed: (clip: NoteClip) => boolean) => NoteClip[],
): void {
  const named = new Set(ids);
  for (const trackIndex of new Set(findNoteClips(base, ids).map((placed) => placed.trackIndex)))
    draft.tracks[trackIndex].noteClips = inOrderOfBeat(
      change(base.tracks[trackIndex].noteClips, ({ id }) => named.has(id)),
    );
}

export function refuseNotes(clip: NoteClip): never {
  throw new WavedeskError(`"${noteClipName(clip)}" holds notes, and that can be done only to audio.`);
}

export function changeEachClip(draft: Session, base: Session, changes: readonly ClipChange[]): void {
  const byClip = new Map<string, ClipChange[]>();
  for (const change of changes)
    for (const id of new Set(change.ids)) (byClip.get(id) ?? byClip.set(id, []).get(id))?.push(change);
  changeTracksOf(draft, base, [...byClip.keys()], (clips) =>
    clips.map((clip) => byClip.get(clip.id)?.reduce((changed, { change }) => change(changed), clip) ?? clip),
  );
  changeNoteClipsOf(draft, base, [...byClip.keys()], (clips) =>
    clips.map((clip) =>
      (byClip.get(clip.id) ?? []).reduce(
        (changed, { changeNotes = refuseNotes }) => changeNotes(changed, base),
        clip,
      ),
    ),
  );
}

/** @internal An edit that changes each of some clips by itself. */
export function defineClipEdit<Fields extends { clips: string[] } | { clip: string }>({
  change,
  changeNotes,
  ...definition
}: Pick<EditDefinition<NoInfer<Fields>>, 'label' | 'example'> & {
  fields: z.ZodMiniType<Fields>;
  change(clip: Clip, edit: NoInfer<Fields>): Clip;
  changeNotes?(clip: NoteClip, edit: NoInfer<Fields>, timing: Timing): NoteClip;
}): EditDefinition<Fields> {
  const eachClip = (edit: Fields): ClipChange => ({
    ids: 'clips' in edit ? edit.clips : [edit.clip],
    change: (clip) => change(clip, edit),
    changeNotes: changeNotes && ((clip, timing) => changeNotes(clip, edit, timing)),
  });
  return defineEdit<Fields>({
    ...definition,
    eachClip,
    apply: (draft, edit, base) => changeEachClip(draft, base, [eachClip(edit)]),
  });
}
