// Renders one share of a mixdown after another. Any message during a job ends that job.
import { receiveMessageOnPort, parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import { adoptKernelMemory } from '../../kernels/instance.ts';
import { Pace } from '../../scheduler/pace.ts';
import type { Share } from '../../scheduler/share.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import type { TapedFeed } from '../kept/taped-feed.ts';
import { feedOf, openShare, type ShareJob, type ShareReport } from './file-share.ts';

adoptKernelMemory(workerData as WebAssembly.Memory);

function renderUntilStopped(job: ShareJob, share: Share, port: MessagePort): void {
  const pace = new Pace(job.pace);
  for (;;) {
    if (share.work()) continue;
    if (receiveMessageOnPort(port)) return;
    pace.wait(job.thread, Infinity);
  }
}

function run(job: ShareJob, port: MessagePort): ShareReport {
  const pool = new ReaderPool();
  let feed: TapedFeed | undefined;
  let problem: string | null = null;
  try {
    feed = feedOf(job, pool);
    const share = openShare(job, feed);
    renderUntilStopped(job, share, port);
    share.release();
  } catch (error) {
    problem = describeError(error);
  }
  pool.close();
  return { problem, warnings: pool.warnings, recordings: feed?.close() };
}

parentPort?.on('message', (job: ShareJob | 'stop') => {
  if (job !== 'stop') parentPort?.postMessage(run(job, parentPort));
});
