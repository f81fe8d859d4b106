// What the edits of clips share.
import type * as z from 'zod/mini';
import { WavedeskError } from '../../errors.ts';
import { inOrderOfStart } from '../parts.ts';
import { findClips, type PlacedClip } from '../queries.ts';
import type { Clip, Session } from '../types.ts';
import { defineEdit, type ClipChange, type EditDefinition } from './define.ts';

/** Like `findClips`, but an unknown id is refused. */
export function requireClips(session: Session, ids: readonly string[]): PlacedClip[] {
  const placed = findClips(session, ids);
  const found = new Set(placed.map(({ clip }) => clip.id));
  const unknown = ids.find((id) => !found.has(id));
  if (unknown !== undefined) throw new WavedeskError(`There is no clip "${unknown}".`);
  return placed;
}

/** Replaces the clips of each track that holds one of `ids` with what `change` makes of them. */
export function changeTracksOf(
  draft: Session,
  base: Session,
  ids: readonly string[],
  change: (clips: readonly Clip[], isNamed: (clip: Clip) => boolean) => Clip[],
): void {
  const named = new Set(ids);
  for (const trackIndex of new Set(requireClips(base, ids).map((placed) => placed.trackIndex)))
    draft.tracks[trackIndex].clips = inOrderOfStart(
      change(base.tracks[trackIndex].clips, ({ id }) => named.has(id)),
    );
}

export function changeEachClip(draft: Session, base: Session, changes: readonly ClipChange[]): void {
  const byClip = new Map<string, ClipChange[]>();
  for (const change of changes)
    for (const id of new Set(change.ids)) (byClip.get(id) ?? byClip.set(id, []).get(id))?.push(change);
  changeTracksOf(draft, base, [...byClip.keys()], (clips) =>
    clips.map((clip) => byClip.get(clip.id)?.reduce((changed, { change }) => change(changed), clip) ?? clip),
  );
}

/** @internal An edit that changes each of some clips by itself. */
export function defineClipEdit<Fields extends { clips: string[] } | { clip: string }>({
  change,
  ...definition
}: Pick<EditDefinition<NoInfer<Fields>>, 'label' | 'example'> & {
  fields: z.ZodMiniType<Fields>;
  change(clip: Clip, edit: NoInfer<Fields>): Clip;
}): EditDefinition<Fields> {
  const eachClip = (edit: Fields): ClipChange => ({
    ids: 'clips' in edit ? edit.clips : [edit.clip],
    change: (clip) => change(clip, edit),
  });
  return defineEdit<Fields>({
    ...definition,
    eachClip,
    apply: (draft, edit, base) => changeEachClip(draft, base, [eachClip(edit)]),
  });
}
