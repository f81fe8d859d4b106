// Takes are written on a thread of their own, so that a slow read never holds up a write.
import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import { notePass } from '../../store/pending-takes.ts';
import { raisePriority } from '../../threads/priority.ts';
import type { CaptureOrder, RecordOrder, RecorderReport, RecorderRequest, WorkerSetup } from '../protocol.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { capturedPasses } from './capture.ts';
import { RunningTake } from './running-take.ts';
import { TakeWriter, rehearseTake } from './take-writer.ts';

const { sampleRate, clock: clockMemory } = workerData as WorkerSetup;
const clock = new SharedClock(clockMemory);
const report = (message: RecorderReport): void => parentPort?.postMessage(message);
const running = new Set<RunningTake>();

function finishAll(streamFrame: number): void {
  for (const take of running) take.finishAt(streamFrame);
}

async function record(order: RecordOrder): Promise<void> {
  const take = new RunningTake(order, sampleRate, clock, report);
  running.add(take);
  try {
    await take.record();
  } catch (error) {
    // Tracks that went on alone would hide that one has stopped.
    finishAll(clock.read().streamFrame);
    throw error;
  } finally {
    running.delete(take);
  }
}

async function capture(order: CaptureOrder): Promise<void> {
  const passes = capturedPasses({ ...order, histories: [...order.histories.values()] }, sampleRate);
  if (passes.length === 0) return;
  for (const pass of passes) notePass(order.notePath, pass);
  const writer = new TakeWriter(order, sampleRate, clock);
  try {
    const { start, offset } = passes.find(({ spare }) => !spare) ?? passes[0];
    await writer.open(Math.max(0, start - offset));
    writer.writeUntil(order.toFrame);
  } finally {
    await writer.close();
  }
}

parentPort?.on('message', (request: RecorderRequest) => {
  if (request.type === 'finish') return finishAll(request.toFrame);
  void (request.type === 'capture' ? capture(request) : record(request))
    .then(() => null, describeError)
    .then((problem) => report({ type: 'finished', problem }));
});
raisePriority();
void rehearseTake(sampleRate).then(() => report({ type: 'ready' }));
