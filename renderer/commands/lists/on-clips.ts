// What the commands on selected clips share.
import { clipEnd } from '../../../engine/session/clips.ts';
import { type AnyClip } from '../../../engine/session/notes/placed.ts';
import type { ClipChanges, Edit } from '../../../engine/session/edits/types.ts';
import { type Clip, type Session } from '../../../engine/session/types.ts';
import type { Quantity } from '../../../engine/values/read.ts';
import { allSelectedClips, hasClips, idsOf, selectedClips } from '../../arrange/actions/targets.ts';
import { notationOf } from '../../controls/notation.ts';
import { askValue, type ValueQuestion } from '../../dialogs/dialogs.svelte.ts';
import { doWork, type Work } from '../../dialogs/trial.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import type { Command } from '../table.ts';

export type Act<Kind extends AnyClip = Clip> = (clips: Kind[], session: Session) => unknown;

type Extras = { repeats?: boolean; checked?(session: Session): boolean; enabled?(session: Session): boolean };

/** A command on the selected clips, of audio and of notes. */
export function onAllClips(
  id: string,
  label: string,
  keys: readonly string[],
  act: Act<AnyClip>,
  more: Extras = {},
): Command {
  return {
    id: `clip.${id}`,
    label,
    keys,
    enabled: hasClips,
    run: (session) => act(allSelectedClips(session), session),
    ...more,
  };
}

const hasAudioClips = (session: Session): boolean => hasClips() && selectedClips(session).length > 0;

/** The same for those of audio alone. */
export function onClips(
  id: string,
  label: string,
  keys: readonly string[],
  act: Act,
  more: Extras = {},
): Command {
  const run = (session: Session): unknown => act(selectedClips(session), session);
  return { id: `clip.${id}`, label, keys, enabled: hasAudioClips, run, ...more };
}

/** Null if it was cancelled. */
export function askNumber(
  question: Pick<ValueQuestion, 'title' | 'label' | 'hint' | 'value'>,
  quantity: Quantity,
): Promise<number | null> {
  return askValue({ ...question, notation: notationOf(quantity), action: 'Apply' });
}

/** Asks for the one number that some work needs, with a preview, and then does the work. */
export async function askAndDo(
  question: Pick<ValueQuestion, 'title' | 'label' | 'hint' | 'value'>,
  quantity: Quantity,
  workOf: (value: number) => Work,
): Promise<boolean> {
  const value = await askValue({ ...question, notation: notationOf(quantity), action: 'Apply', workOf });
  return value !== null && doWork(workOf(value));
}

export const REPEATS = { repeats: true };
export const apply = (edit: Edit | null): unknown => edit && host.edit(edit);
export const change = (clips: readonly AnyClip[], changes: ClipChanges): Edit => ({
  type: 'setClips',
  clips: idsOf(clips),
  changes,
});
export const liesAcross =
  (frame: number) =>
  (clip: AnyClip): boolean =>
    clip.start < frame && frame < clipEnd(clip);

export const allHave = (test: (clip: Clip) => boolean): { checked(session: Session): boolean } => ({
  checked: (session: Session) => hasAudioClips(session) && selectedClips(session).every(test),
});
