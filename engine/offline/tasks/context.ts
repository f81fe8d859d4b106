import type { Outboard } from '../../effects/outboard.ts';
import type { Edit } from '../../session/edits/types.ts';
import type { AudioTask, EditOutcome, JobControl, SessionInFolder } from '../types.ts';
import type { AudioFolder } from './audio-folder.ts';

export type TaskOf<Type extends AudioTask['type']> = Extract<AudioTask, { type: Type }>;

export interface TaskContext extends SessionInFolder {
  readonly audio: AudioFolder;
  readonly control: JobControl;
  /** While a hardware insert is being printed. */
  readonly outboard?: Outboard;
}

/** Some edits as one undo step. */
export function outcomeOf(label: string, edits: Edit[], warnings: readonly string[] = []): EditOutcome {
  return { edit: edits.length === 0 ? null : { type: 'batch', label, edits }, warnings };
}
