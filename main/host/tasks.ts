import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { refuseClash } from '../../engine/offline/tasks/clash.ts';
import type { AudioTask } from '../../engine/offline/types.ts';
import type { Desk } from './desk.ts';

const TASK_LABELS: Readonly<Record<AudioTask['type'], string>> = {
  import: 'Importing',
  generate: 'Generating',
  normalise: 'Normalising',
  matchLoudness: 'Matching loudness',
  trimSilence: 'Trimming silence',
  alignClips: 'Aligning',
  detectTempo: 'Detecting the tempo',
  splitAtTransients: 'Finding transients',
  consolidate: 'Consolidating',
  freeze: 'Freezing',
  bounce: 'Bouncing',
  demo: 'Making the demo song',
};

/** Runs a task in the background, and makes its result one undo step on top of the edits made meanwhile. */
export async function runTask(desk: Desk, task: AudioTask): Promise<void> {
  const document = desk.requireDocument();
  const target = { session: document.committed, folder: document.store.folder };
  const label = TASK_LABELS[task.type];
  const outcome = await desk.jobs.run('task', label, (control) => runJob('task', { target, task }, control));
  if (desk.document !== document || !outcome) return;
  if (outcome.edit) {
    try {
      refuseClash(task, outcome.edit, target.session, document.committed);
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
}
