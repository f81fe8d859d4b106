// Takes are written on a thread of their own, so that a slow read never holds up a write.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import { raisePriority } from '../../threads/priority.ts';
import type { RecorderReport, RecorderRequest, WorkerSetup } from '../protocol.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { RunningTake } from './running-take.ts';
import { TakeWriter, rehearseTake } from './take-writer.ts';

const { sampleRate, clock: clockMemory } = workerData as WorkerSetup;
const clock = new SharedClock(clockMemory);
const report = (message: RecorderReport): void => parentPort?.postMessage(message);
let take: RunningTake | undefined;

async function capture(request: Extract<RecorderRequest, { type: 'capture' }>): Promise<void> {
  const writer = new TakeWriter(request, sampleRate, clock);
  try {
    await writer.open(Math.max(0, request.firstPass.start - request.firstPass.offset));
    writer.writeUntil(request.toFrame);
  } finally {
    await writer.close();
  }
}

parentPort?.on('message', (request: RecorderRequest) => {
  if (request.type === 'finish') return take?.finishAt(request.toFrame);
  const work =
    request.type === 'capture'
      ? capture(request)
      : (take = new RunningTake(request, sampleRate, clock, report)).record();
  void work
    .then(() => null, describeError)
    .then((problem) => {
      take = undefined;
      report({ type: 'finished', problem });
    });
});
raisePriority();
void rehearseTake(sampleRate).then(() => report({ type: 'ready' }));
