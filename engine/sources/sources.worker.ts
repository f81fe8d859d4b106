import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { describeError } from '../errors.ts';
import type { LibraryReply, LibraryRequest, StatusUpdate } from './messages.ts';
import type { SourceHome } from './playable.ts';
import { pruneCache } from './prune.ts';
import { SourceKeeper } from './source-keeper.ts';

/** Every batch of statuses makes the host plan again and the window redraw, so they are gathered. */
const GATHER_MILLISECONDS = 10;
const BATCH_INTERVAL_MILLISECONDS = 100;
const FILE_CHECK_MILLISECONDS = 1500;

const port = parentPort as MessagePort;
const send = (reply: LibraryReply): void => port.postMessage(reply);
const updates = new Map<string, StatusUpdate>();
let serial = 0;
let batchTimer: NodeJS.Timeout | undefined;
let lastBatchAt = -Infinity;

function sendBatch(): void {
  send({ type: 'statuses', serial, updates: [...updates.values()] });
  updates.clear();
  batchTimer = undefined;
  lastBatchAt = performance.now();
}

const keeper = new SourceKeeper(workerData as SourceHome, (key, status, playable) => {
  updates.set(key, { key, status, playable });
  batchTimer ??= setTimeout(
    sendBatch,
    Math.max(GATHER_MILLISECONDS, lastBatchAt + BATCH_INTERVAL_MILLISECONDS - performance.now()),
  );
});

setInterval(() => void keeper.checkFiles(), FILE_CHECK_MILLISECONDS);

port.on('message', (request: LibraryRequest) => {
  if (request.type === 'use') {
    serial = request.serial;
    for (const key of request.dropped) keeper.drop(key);
    for (const [key, source] of request.added) {
      updates.delete(key);
      keeper.add(key, source);
    }
  } else if (request.type === 'close') {
    void keeper.close().then(() => {
      pruneCache(workerData as SourceHome, request.used);
      process.exit();
    });
  } else {
    const { id } = request;
    const answer =
      request.type === 'transients' ? keeper.transients(request.query) : keeper[request.type](request.window);
    answer.then(
      (values) => send({ type: 'answer', id, values }),
      (error: unknown) => send({ type: 'refusal', id, message: describeError(error) }),
    );
  }
});
