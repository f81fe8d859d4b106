import { applyEdit as applyToWhole } from './edits/apply.ts';
import type { Edit } from './edits/types.ts';
import { withDefaults, type GivenSession } from './given.ts';
import { serialiseSession as serialiseWhole } from './serialise.ts';
import type { Session } from './types.ts';

export type {
  ClipChanges,
  Edit,
  NewClip,
  NewEffect,
  NewModulator,
  NewPoint,
  StripChanges,
} from './edits/types.ts';
export type {
  GivenClip as Clip,
  GivenFader as Fader,
  GivenSession as Session,
  GivenStrip as Strip,
  GivenTrack as Track,
} from './given.ts';
export type { NewNote, NewNoteClip, Note, NoteClip, NoteControl } from './notes/types.ts';
export { emptySession, parseSession } from './parse.ts';
export type {
  AutomationLane,
  AutomationPoint,
  EffectSlot,
  ExportJob,
  FrameRange,
  Marker,
  ModulationTarget,
  Modulator,
  Send,
} from './types.ts';

/** The session after an edit. A malformed or impossible edit is refused with its reason, and changes nothing. */
export const applyEdit = (session: GivenSession, edit: Edit): Session =>
  applyToWhole(withDefaults(session), edit);

export const serialiseSession = (session: GivenSession): string => serialiseWhole(withDefaults(session));
