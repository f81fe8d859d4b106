import { WavedeskError } from '../../errors.ts';
import { fields, listOf, textUpTo, validate } from '../validation.ts';
import * as z from 'zod/mini';
import type { Session } from '../types.ts';
import { arrangementEdits } from './arrangement.ts';
import { automationEdits } from './automation.ts';
import { bendEdits } from './bends.ts';
import { checkEdits } from './checks.ts';
import { clipEdits } from './clips.ts';
import type { EditDefinition } from './define.ts';
import { effectEdits } from './effects.ts';
import { exportEdits } from './exports.ts';
import { folderEdits } from './folders.ts';
import { mixerEdits } from './mixer.ts';
import { modulatorEdits } from './modulators.ts';
import { noteTakeEdits } from './note-takes.ts';
import { noteTrackEdits } from './note-tracks.ts';
import { noteEdits } from './notes.ts';
import { pluginEdits } from './plugins.ts';
import { retimeEdits } from './retime.ts';
import { settingEdits } from './settings.ts';
import { spliceEdits } from './splice.ts';
import { stripEdits } from './strips.ts';
import { takeEdits } from './takes.ts';
import { tempoEdits } from './tempo.ts';
import { timeEdits } from './time.ts';
import { withClipsAsBuses } from './on-clip-chains.ts';
import type { Batch, Edit } from './types.ts';
import { variationEdits } from './variations.ts';

export const EDITS = {
  ...stripEdits,
  ...folderEdits,
  ...mixerEdits,
  ...effectEdits,
  ...pluginEdits,
  ...modulatorEdits,
  ...variationEdits,
  ...clipEdits,
  ...spliceEdits,
  ...retimeEdits,
  ...bendEdits,
  ...arrangementEdits,
  ...timeEdits,
  ...tempoEdits,
  ...takeEdits,
  ...noteTrackEdits,
  ...noteEdits,
  ...noteTakeEdits,
  ...automationEdits,
  ...settingEdits,
  ...exportEdits,
  ...checkEdits,
};

/** Its edits are checked as they are applied. */
const batchFields = fields({ label: textUpTo(600, 1), edits: listOf(z.custom<Edit>(), 100_000) });

export const definitionOf = ({ type }: Exclude<Edit, Batch>): EditDefinition<object> => EDITS[type];

/** Checks an edit from any sender, and returns a copy that shares no object with it. */
export function parseEdit(value: unknown): Edit {
  const { type, ...rest } = (value ?? {}) as { type?: unknown };
  if (type === 'batch') return { type, ...validate(batchFields, rest, 'The edit') };
  if (typeof type !== 'string' || !Object.hasOwn(EDITS, type))
    throw new WavedeskError(`An edit's type must be one of batch, ${Object.keys(EDITS).join(', ')}.`);
  return { type, ...EDITS[type as keyof typeof EDITS].parse(rest) } as Edit;
}

/** What the history calls an edit, given the session before it. */
export function labelOf(session: Session, edit: Edit): string {
  return edit.type === 'batch' ? edit.label : definitionOf(edit).label(edit, withClipsAsBuses(session, edit));
}
