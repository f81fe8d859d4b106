import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { CancelledError, WavedeskError, describeError, systemCodeOf } from '../errors.ts';
import { JOBS, type JobMessage, type JobName } from './job-table.ts';

const PROGRESS_MILLISECONDS = 50;

const port = parentPort as MessagePort;
const { name, args } = workerData as { name: JobName; args: never };
const controller = new AbortController();
const send = (message: JobMessage): void => port.postMessage(message);
let reportedAt = -Infinity;

function onProgress(fraction: number): void {
  if (fraction < 1 && performance.now() - reportedAt < PROGRESS_MILLISECONDS) return;
  reportedAt = performance.now();
  send({ type: 'progress', fraction });
}

function failureOf(error: unknown): JobMessage {
  const isExpected = error instanceof WavedeskError || systemCodeOf(error) !== undefined;
  const kind = error instanceof CancelledError ? 'cancelled' : isExpected ? 'refused' : 'bug';
  return {
    type: 'failure',
    kind,
    message: describeError(error),
    stack: error instanceof Error ? error.stack : undefined,
  };
}

// The only message that ever comes is the one that cancels.
port.once('message', () => controller.abort());

JOBS[name](args, { signal: controller.signal, onProgress })
  .then((result) => send({ type: 'result', result }))
  .catch((error: unknown) => send(failureOf(error)))
  .finally(() => process.exit());
