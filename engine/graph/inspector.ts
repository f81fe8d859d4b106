import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { effectDefinition } from '../effects/registry.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { MAX_STRIP_CHANNELS } from '../session/meters.ts';
import { clearChannels, remix, type Channels } from './channels.ts';
import { CROSSFADE_FRAMES, crossfade } from './crossover.ts';
import type { Clock } from './clock.ts';
import { MatchedBypass } from './matched-bypass.ts';
import { MAX_PROBES } from '../session/meters.ts';
import { NO_WATCH, type ProbePoint, type Watch } from './plan-types.ts';
import { Probe, StageProbe } from './probe.ts';
import type { Slot, SlotTap } from './slot.ts';
import type { StripNode } from './strip-node.ts';

export interface EffectDisplay {
  readonly id: string;
  readonly figures: Float32Array;
}

type Nodes = ReadonlyMap<string, StripNode>;

function findSlot(nodes: Nodes, strip: string, effect: string): Slot | undefined {
  return nodes.get(strip)?.chain.slots.find((slot) => slot.id === effect && slot.stage);
}

/** Hangs on a running graph all that the person looks at or tries out. An export has none of it. */
export class Inspector {
  watch: Watch = NO_WATCH;
  displays: readonly EffectDisplay[] = [];
  readonly #clock: Clock;
  readonly #memory = new MemoryScope();
  readonly #probeSignals = this.#memory.run(() => allocateChannels(MAX_PROBES, MAX_BLOCK_FRAMES));
  readonly #listened = this.#memory.run(() => allocateChannels(2, MAX_BLOCK_FRAMES));
  readonly #mixes = this.#buffersOfEachWidth();
  readonly #incoming = this.#buffersOfEachWidth();
  readonly #listenPresence = new Ramp(0);
  /** The point that was last listened to stays tapped, so that it can fade out. */
  #listenPoint: ProbePoint | null = null;
  #stageProbes = new Map<string, StageProbe>();
  #comparisons: MatchedBypass[] = [];
  #tappedSlots: Slot[] = [];
  #tappedNodes: StripNode[] = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  probeSignal(index: number): Float32Array {
    return this.#probeSignals[index];
  }

  /** Hangs every tap anew. Call it whenever the watch or the graph has changed. */
  attach(nodes: Nodes): void {
    const { watch } = this;
    for (const slot of this.#tappedSlots.splice(0)) slot.taps = [];
    for (const node of this.#tappedNodes.splice(0)) node.inputProbes = [];
    clearChannels([...this.#probeSignals, ...this.#listened], MAX_BLOCK_FRAMES);

    this.#attachComparisons(nodes);
    const unused = this.#stageProbes;
    this.#stageProbes = new Map();
    watch.probes
      .slice(0, MAX_PROBES)
      .forEach((point, index) => this.#tap(nodes, point, [this.#probeSignals[index]], unused));
    this.#listenPoint = watch.listen ?? (this.#listenPresence.restsAt(0) ? null : this.#listenPoint);
    if (this.#listenPoint) this.#tap(nodes, this.#listenPoint, this.#listened, unused);
    this.#listenPresence.moveTo(watch.listen ? 1 : 0, CROSSFADE_FRAMES);
    for (const probe of unused.values()) probe.release();

    const slots = (watch.strip === null ? undefined : nodes.get(watch.strip))?.chain.slots ?? [];
    this.displays = slots.flatMap(({ id, stage }) => (stage?.display ? { id, figures: stage.display } : []));
  }

  /** What is heard in place of the master's latest block. */
  audition(master: Channels, frames: number): Channels {
    if (this.#listenPresence.restsAt(0)) return master;
    const mix = this.#mixes[master.length];
    const incoming = this.#incoming[master.length];
    remix(mix, master, frames);
    remix(incoming, this.#listened, frames);
    crossfade(mix, incoming, this.#listenPresence, frames);
    return mix;
  }

  release(): void {
    this.#memory.release();
  }

  #buffersOfEachWidth(): Channels[] {
    const buffers = this.#memory.run(() => allocateChannels(MAX_STRIP_CHANNELS, MAX_BLOCK_FRAMES));
    return Array.from({ length: MAX_STRIP_CHANNELS + 1 }, (_, count) => buffers.slice(0, count));
  }

  #hang(slot: Slot, tap: SlotTap): void {
    slot.taps = [...slot.taps, tap];
    this.#tappedSlots.push(slot);
  }

  #tap(
    nodes: Nodes,
    { strip, effect, stage }: ProbePoint,
    target: Channels,
    unused: Map<string, StageProbe>,
  ): void {
    const node = nodes.get(strip);
    if (node && effect === null) {
      node.inputProbes = [...node.inputProbes, new Probe(target)];
      this.#tappedNodes.push(node);
    }
    const slot = effect === null ? undefined : findSlot(nodes, strip, effect);
    if (!slot?.stage) return;
    if (stage === null) return this.#hang(slot, new Probe(target));
    if (stage >= (effectDefinition(slot.stage.plan.type).stages?.length ?? 0)) return;

    const key = `${target[0].byteOffset} ${stage}`;
    let probe = unused.get(key);
    if (probe?.original === slot.stage) unused.delete(key);
    else probe = new StageProbe(target, slot.stage, stage, this.#clock);
    probe.follow();
    this.#stageProbes.set(key, probe);
    this.#hang(slot, probe);
  }

  #attachComparisons(nodes: Nodes): void {
    const { compare } = this.watch;
    const wanted = compare && findSlot(nodes, compare.strip, compare.effect)?.stage;
    if (wanted && !this.#comparisons.some(({ original }) => original === wanted)) {
      this.#comparisons.push(new MatchedBypass(wanted, this.#clock.sampleRate));
    }
    this.#comparisons = this.#comparisons.filter((comparison) => {
      comparison.isWanted = comparison.original === wanted;
      const slot = [...nodes.values()]
        .flatMap(({ chain }) => chain.slots)
        .find(({ stage }) => stage === comparison.original);
      if (!slot || comparison.isSpent) comparison.release();
      else this.#hang(slot, comparison);
      return slot !== undefined && !comparison.isSpent;
    });
  }
}
