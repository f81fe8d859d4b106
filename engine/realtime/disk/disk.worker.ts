// Reads ahead of the playhead, and does the effects' slow set-up. It blocks, so it takes its messages by hand.
import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import type { PreparedEffects, StripPlan } from '../../graph/plan-types.ts';
import { prepareEffects } from '../../graph/prepare.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import { raisePriority } from '../../threads/priority.ts';
import type { DiskReport, DiskRequest, WorkerSetup } from '../protocol.ts';
import { pageFramesAt } from '../rings/page-ring.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { PageFiller } from './page-filler.ts';

/** The audio thread rings only for a jump, and the rings hold far more than this. */
const POLL_MS = 100;

const { sampleRate, clock: clockMemory } = workerData as WorkerSetup;
const clock = new SharedClock(clockMemory);
const pool = new ReaderPool();
const told = new Set<string>();
const filler = new PageFiller(pageFramesAt(sampleRate), pool.open, tellOnce);

function report(message: DiskReport): void {
  parentPort?.postMessage(message);
}

function tellOnce(text: string): void {
  if (!told.has(text)) report({ type: 'problem', text });
  told.add(text);
}

function toSharedMemory(part: Float32Array): Float32Array {
  const shared = new Float32Array(new SharedArrayBuffer(part.byteLength));
  shared.set(part);
  return shared;
}

/** An effect whose set-up fails goes without, and the others are not held up. */
function prepare(strips: readonly StripPlan[]): PreparedEffects {
  const prepared = new Map<string, Float32Array[]>();
  for (const strip of strips) {
    for (const effect of strip.effects) {
      try {
        const made = prepareEffects([{ ...strip, effects: [effect] }], sampleRate, pool.open, prepared);
        made.forEach((parts, shape) => prepared.set(shape, parts.map(toSharedMemory)));
      } catch (error) {
        tellOnce(`The ${effect.type} effect could not be set up: ${describeError(error)}`);
        prepared.set(effect.shape, []);
      }
    }
  }
  return prepared;
}

function obey(request: DiskRequest): void {
  if (request.type === 'prepare') return report({ type: 'prepared', prepared: prepare(request.strips) });
  filler.setFeeds(request.changed, request.removed);
  // On Windows, an open file cannot be moved or deleted.
  if (request.removed.length > 0) pool.close();
}

raisePriority();
while (parentPort) {
  const request = receiveMessageOnPort(parentPort);
  if (request) obey(request.message as DiskRequest);
  else if (!filler.fillNext(clock.read())) clock.waitForBell(POLL_MS);
}
