import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { refuseClash } from '../../engine/offline/tasks/clash.ts';
import type { AudioTask, EditOutcome, JobControl } from '../../engine/offline/types.ts';
import type { Desk } from './desk.ts';

const TASK_LABELS: Readonly<Record<AudioTask['type'], string>> = {
  import: 'Importing',
  generate: 'Generating',
  normalise: 'Normalising',
  matchLoudness: 'Matching loudness',
  trimSilence: 'Trimming silence',
  alignClips: 'Aligning',
  quantise: 'Finding the transients',
  detectTempo: 'Detecting the tempo',
  splitAtTransients: 'Finding transients',
  consolidate: 'Consolidating',
  freeze: 'Freezing',
  bounce: 'Bouncing',
  repair: 'Repairing',
  demo: 'Making the demo song',
};

export async function runTask(desk: Desk, task: AudioTask): Promise<void> {
  const { committed: session, store } = desk.requireDocument();
  const target = { session, folder: store.folder };
  await runAsTask(desk, task, TASK_LABELS[task.type], (control) => runJob('task', { target, task }, control));
}

/** Does a task's work in the background, and makes its result one undo step on top of the edits made meanwhile. False if it was cancelled. */
export async function runAsTask(
  desk: Desk,
  task: AudioTask,
  label: string,
  work: (control: JobControl) => Promise<EditOutcome>,
): Promise<boolean> {
  const document = desk.requireDocument();
  const before = document.committed;
  const outcome = await desk.jobs.run('task', label, work);
  if (desk.document !== document || !outcome) return false;
  if (outcome.edit) {
    try {
      refuseClash(task, outcome.edit, before, document.committed);
    } catch (cause) {
      if (!(cause instanceof WavedeskError)) throw cause;
      for (const file of outcome.written ?? []) rmSync(join(document.store.folder, file), { force: true });
      throw new WavedeskError(
        `${label} was given up, and your edits are kept. ${cause.message} Run it again.`,
        { cause },
      );
    }
    document.commit(outcome.edit);
  }
  for (const text of outcome.remarks ?? []) desk.publisher.notify({ level: 'info', text });
  for (const text of outcome.warnings) desk.publisher.notify({ level: 'warning', text });
  return true;
}
