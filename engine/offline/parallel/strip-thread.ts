import { receiveMessageOnPort } from 'node:worker_threads';
import { WavedeskError } from '../../errors.ts';
import type { Channels } from '../../graph/channels.ts';
import type { Plan, StripPlan } from '../../graph/plan-types.ts';
import type { SignalKind, SignalSource } from '../../graph/signal.ts';
import { MemoryScope, allocateChannels, kernelSubarray } from '../../kernels/memory.ts';
import {
  CONSUMED,
  COUNTERS_LENGTH,
  ENDED,
  PRODUCED,
  RUNNING,
  STATE,
  STOPPING,
  WAKES_PER_TURN,
  ringBlocksFor,
} from './protocol.ts';
import type { SharedSignal, StripJob, StripReport } from './protocol.ts';
import { returnThread, takeThread } from './thread-pool.ts';

/** A strip on another thread, as its listeners on this one see it. */
class RemoteStrip implements SignalSource {
  readonly id: string;
  latencyFrames = 0;
  isSilent = true;
  slot = 0;
  /** For each kind, the channels of each block in the ring, then a silent block. */
  readonly blocks: Partial<Record<SignalKind, Channels[]>> = {};

  constructor(id: string) {
    this.id = id;
  }

  signal(kind: SignalKind): Channels {
    const blocks = this.blocks[kind === 'post-fader' ? 'output' : kind];
    if (!blocks) throw new Error(`The ${kind} signal of "${this.id}" is not shared.`);
    return blocks[this.isSilent ? blocks.length - 1 : this.slot];
  }
}

/** The kinds of signal that anything takes from each strip. */
function listenedKinds(plan: Plan): Map<string, Set<SignalKind>> {
  const kinds = new Map(plan.strips.map(({ id }) => [id, new Set<SignalKind>()]));
  for (const { inputs, effects } of plan.strips) {
    for (const { from, kind } of inputs) kinds.get(from)?.add(kind === 'post-fader' ? 'output' : kind);
    for (const { sidechain } of effects) if (sidechain !== null) kinds.get(sidechain)?.add('key');
  }
  return kinds;
}

/** Renders some of a plan's tracks on another thread, a little ahead of the sums that need them. */
export class StripThread {
  readonly strips: readonly RemoteStrip[];
  readonly ready: Promise<void>;
  readonly #thread = takeThread();
  readonly #memory = new MemoryScope();
  readonly #counters = new Int32Array(new SharedArrayBuffer(COUNTERS_LENGTH * 4));
  readonly #silences: Uint8Array;
  readonly #ringBlocks: number;
  #warnings: readonly string[] = [];
  #failure = 'A rendering thread stopped.';
  #block = -1;

  constructor(
    plan: Plan,
    strips: readonly StripPlan[],
    job: Pick<StripJob, 'prepared' | 'startFrame' | 'endFrame' | 'blockFrames'>,
  ) {
    const kinds = listenedKinds(plan);
    const signals: SharedSignal[] = [];
    const ringBlocks = (this.#ringBlocks = ringBlocksFor(strips.length));
    this.#silences = new Uint8Array(new SharedArrayBuffer(ringBlocks * strips.length));
    this.strips = strips.map((strip) => {
      const remote = new RemoteStrip(strip.id);
      for (const kind of kinds.get(strip.id) ?? []) {
        const channelCount = kind === 'key' ? strip.chainChannelCount : strip.outputChannelCount;
        const rings = this.#memory.run(() =>
          allocateChannels(channelCount, (ringBlocks + 1) * job.blockFrames),
        );
        remote.blocks[kind] = Array.from({ length: ringBlocks + 1 }, (_, slot) =>
          rings.map((ring) => kernelSubarray(ring, slot * job.blockFrames)),
        );
        signals.push({ stripId: strip.id, kind, addresses: rings.map(({ byteOffset }) => byteOffset) });
      }
      return remote;
    });
    const feeds = plan.feeds.filter(({ trackId }) => strips.some(({ id }) => id === trackId));
    this.ready = this.#start({
      ...job,
      plan: { ...plan, strips, feeds },
      signals,
      ringBlocks,
      counters: this.#counters,
      silences: this.#silences,
    });
  }

  get warnings(): readonly string[] {
    this.#readReports();
    return this.#warnings;
  }

  /** Frees the latest block and waits for the next, which the strips then show. */
  advance(): void {
    const counters = this.#counters;
    const block = (this.#block = (this.#block + 1) | 0);
    Atomics.store(counters, CONSUMED, block);
    if (block % (this.#ringBlocks / WAKES_PER_TURN) === 0) Atomics.notify(counters, CONSUMED);
    while (Atomics.load(counters, PRODUCED) === block) {
      if (Atomics.load(counters, STATE) === ENDED) {
        this.#readReports();
        throw new WavedeskError(this.#failure);
      }
      Atomics.wait(counters, PRODUCED, block, 100);
    }
    const slot = block & (this.#ringBlocks - 1);
    for (let index = 0; index < this.strips.length; index++) {
      this.strips[index].slot = slot;
      this.strips[index].isSilent = this.#silences[slot * this.strips.length + index] === 1;
    }
  }

  /** Returns once the other thread has let go of the ring. Call it only after `ready` has settled. */
  close(): void {
    const counters = this.#counters;
    Atomics.compareExchange(counters, STATE, RUNNING, STOPPING);
    Atomics.add(counters, CONSUMED, 1);
    Atomics.notify(counters, CONSUMED);
    Atomics.wait(counters, STATE, STOPPING);
    this.#readReports();
    this.#memory.release();
    returnThread(this.#thread);
  }

  #start(job: StripJob): Promise<void> {
    const { worker, port } = this.#thread;
    return new Promise<void>((resolve, reject) => {
      const onCrash = (error: Error): void => {
        Atomics.store(this.#counters, STATE, ENDED);
        reject(error);
      };
      worker.once('error', onCrash);
      port.once('message', (report: StripReport) => {
        worker.off('error', onCrash);
        if (report.type === 'failed') reject(new WavedeskError(report.message));
        if (report.type === 'ready')
          report.latencies.forEach((frames, index) => (this.strips[index].latencyFrames = frames));
        resolve();
      });
      port.postMessage(job);
    });
  }

  #readReports(): void {
    for (let entry; (entry = receiveMessageOnPort(this.#thread.port));) {
      const report = entry.message as StripReport;
      if (report.type === 'failed') this.#failure = report.message;
      if (report.type === 'warnings') this.#warnings = report.warnings;
    }
  }
}
