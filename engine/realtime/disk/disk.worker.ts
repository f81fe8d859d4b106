// Reads ahead of the playhead. It blocks, so it takes its messages by hand.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { ReaderPool } from '../../sources/reader-pool.ts';
import { runBlockingLoop } from '../../threads/blocking-loop.ts';
import { raisePriority } from '../../threads/priority.ts';
import type { DiskReport, DiskRequest, WorkerSetup } from '../protocol.ts';
import { pageFramesAt } from '../rings/page-ring.ts';
import { Readiness } from '../rings/readiness.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { PageFiller } from './page-filler.ts';

/** The audio thread rings whenever it wants other pages, so this is only a safeguard. */
const POLL_MS = 1000;

const setup = workerData as WorkerSetup;
const clock = new SharedClock(setup.clock);
const pool = new ReaderPool();
const told = new Set<string>();
const filler = new PageFiller(
  pageFramesAt(setup.sampleRate),
  new Readiness(setup.readiness),
  pool.open,
  tellOnce,
);

function tellOnce(problem: string): void {
  if (!told.has(problem)) parentPort?.postMessage({ problem } satisfies DiskReport);
  told.add(problem);
}

function obey(request: DiskRequest): void {
  filler.setFeeds(request);
  // On Windows, an open file cannot be moved or deleted.
  if (request.removed.length > 0) pool.close();
}

function work(): boolean {
  const request = parentPort && receiveMessageOnPort(parentPort);
  if (request) obey(request.message as DiskRequest);
  return Boolean(request) || filler.fillNext(clock.read());
}

raisePriority();
runBlockingLoop(work, () => clock.waitForBell(POLL_MS));
