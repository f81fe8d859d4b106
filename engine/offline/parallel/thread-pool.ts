import { availableParallelism } from 'node:os';
import { MessageChannel, Worker, type MessagePort } from 'node:worker_threads';
import { kernelMemory } from '../../kernels/instance.ts';
import { workerScript } from '../../threads/package-root.ts';

export interface Thread {
  readonly worker: Worker;
  readonly port: MessagePort;
}

/** Threads are kept for the next job: the pages that one added to the shared memory are of no use to any other. */
const idleThreads = new Set<Thread>();

function startThread(): Thread {
  const { port1, port2 } = new MessageChannel();
  const workerData = { memory: kernelMemory(), port: port2 };
  const worker = new Worker(workerScript('strips'), { workerData, transferList: [port2] });
  const thread = { worker, port: port1 };
  worker.on('error', () => idleThreads.delete(thread));
  return thread;
}

export function takeThread(): Thread {
  const [thread = startThread()] = idleThreads;
  idleThreads.delete(thread);
  thread.worker.ref();
  return thread;
}

export function returnThread(thread: Thread): void {
  thread.worker.unref();
  if (thread.worker.threadId >= 0) idleThreads.add(thread);
}

/** Lets a thread load on a spare core while the caller is still getting its job ready. */
export function startSpareThread(): void {
  if (availableParallelism() > 1) returnThread(takeThread());
}
