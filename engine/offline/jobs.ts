import { Worker } from 'node:worker_threads';
import { CancelledError, WavedeskError, describeError } from '../errors.ts';
import { workerScript } from '../threads/package-root.ts';
import type { JobArguments, JobMessage, JobName, JobResult } from './job-table.ts';
import type { JobControl } from './types.ts';

export type { JobArguments, JobName, JobResult };

function errorOf({ kind, message, stack }: Extract<JobMessage, { type: 'failure' }>): Error {
  if (kind === 'bug') return Object.assign(new Error(message), { stack });
  return kind === 'cancelled' ? new CancelledError(message) : new WavedeskError(message);
}

/** Runs a job in a thread of its own. It settles only once the job has finished or removed its files. */
export function runJob<Name extends JobName>(
  name: Name,
  args: JobArguments<Name>,
  { signal, onProgress }: JobControl = {},
): Promise<JobResult<Name>> {
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw new CancelledError();
    // The caller's own flags, such as --input-type, need not suit a worker.
    const worker = new Worker(workerScript('job'), { workerData: { name, args }, execArgv: [] });
    const cancel = (): void => worker.postMessage('cancel');
    signal?.addEventListener('abort', cancel);
    worker.on('message', (message: JobMessage) => {
      if (message.type === 'progress') onProgress?.(message.fraction);
      else if (message.type === 'result') resolve(message.result as JobResult<Name>);
      else reject(errorOf(message));
    });
    worker.on('error', (cause) =>
      reject(new WavedeskError(`The job failed: ${describeError(cause)}`, { cause })),
    );
    worker.on('exit', () => {
      signal?.removeEventListener('abort', cancel);
      reject(new WavedeskError('The job stopped before it was done.'));
    });
  });
}
