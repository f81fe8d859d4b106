import { workerData, type MessagePort } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import { Graph } from '../../graph/graph.ts';
import { adoptKernelMemory, kernels } from '../../kernels/instance.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import { DiskFeed } from '../disk-feed.ts';
import { CONSUMED, ENDED, PRODUCED, RUNNING, STATE, WAKES_PER_TURN } from './protocol.ts';
import type { StripJob, StripReport } from './protocol.ts';

const { memory, port } = workerData as { memory: WebAssembly.Memory; port: MessagePort };
adoptKernelMemory(memory);

const report = (message: StripReport): void => port.postMessage(message);

/** Waits for a free block in the ring. Returns false if the job is over. */
function awaitRoom({ counters, ringBlocks }: StripJob, produced: number): boolean {
  for (;;) {
    const consumed = Atomics.load(counters, CONSUMED);
    if (Atomics.load(counters, STATE) !== RUNNING) return false;
    if (((produced - consumed) | 0) < ringBlocks) return true;
    Atomics.wait(counters, CONSUMED, consumed);
  }
}

function renderUntilStopped(job: StripJob, graph: Graph, pool: ReaderPool): void {
  const { plan, blockFrames, ringBlocks, counters, silences } = job;
  const sources = plan.strips.map(({ id }) => graph.sourceOf(id));
  const signals = job.signals.map(({ stripId, kind, addresses }) => {
    const source = graph.sourceOf(stripId);
    return { source, channels: source.signal(kind), addresses };
  });
  report({ type: 'ready', latencies: sources.map(({ latencyFrames }) => latencyFrames) });

  for (let block = 0, frame = job.startFrame; awaitRoom(job, block); frame += blockFrames) {
    const slot = block & (ringBlocks - 1);
    graph.render(frame, blockFrames);
    for (let index = 0; index < sources.length; index++)
      silences[slot * sources.length + index] = Number(sources[index].isSilent);
    for (let index = 0; index < signals.length; index++) {
      const { source, channels, addresses } = signals[index];
      for (let channel = 0; !source.isSilent && channel < channels.length; channel++) {
        kernels().copy(
          addresses[channel] + slot * blockFrames * 4,
          channels[channel].byteOffset,
          blockFrames,
        );
      }
    }
    const isLastOfFeeds = frame < job.endFrame && frame + blockFrames >= job.endFrame;
    if (isLastOfFeeds) report({ type: 'warnings', warnings: pool.warnings });
    block = (block + 1) | 0;
    Atomics.store(counters, PRODUCED, block);
    if (block % (ringBlocks / WAKES_PER_TURN) === 0) Atomics.notify(counters, PRODUCED);
  }
}

port.on('message', (job: StripJob) => {
  const { plan, counters } = job;
  const pool = new ReaderPool();
  const graph = new Graph(plan.sampleRate, new DiskFeed(plan.feeds, pool.open, job.endFrame));
  try {
    graph.apply(
      { tempoBpm: plan.tempoBpm, order: plan.strips.map(({ id }) => id), strips: plan.strips },
      job.prepared,
    );
    renderUntilStopped(job, graph, pool);
  } catch (error) {
    report({ type: 'failed', message: describeError(error) });
  }
  graph.release();
  pool.close();
  Atomics.store(counters, STATE, ENDED);
  Atomics.notify(counters, PRODUCED);
  Atomics.notify(counters, STATE);
});
