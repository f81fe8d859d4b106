import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { definitionOf } from '../effects/registry.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { MAX_PROBES } from '../session/meters.ts';
import { clearChannels, type Channels } from './channels.ts';
import type { Clock } from './clock.ts';
import { EffectStage } from './effect-stage.ts';
import { MatchedBypass } from './matched-bypass.ts';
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
  return nodes.get(strip)?.chain.everySlot.find((slot) => slot.id === effect && slot.stage);
}

/** Hangs on a running graph all that the person looks at or tries out. An export has none of it. */
export class Inspector {
  watch: Watch = NO_WATCH;
  displays: readonly EffectDisplay[] = [];
  readonly #clock: Clock;
  readonly #memory = new MemoryScope();
  readonly #probeSignals = this.#memory.run(() => allocateChannels(MAX_PROBES, MAX_BLOCK_FRAMES));
  /** For each probe, its signal if it is on one of this graph's strips. */
  #probes: (Channels | null)[] = [];
  #stageProbes = new Map<string, StageProbe>();
  #comparisons: MatchedBypass[] = [];
  #tappedSlots: Slot[] = [];
  #tappedNodes: StripNode[] = [];

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** The latest block at one of the watched points, in mono, or null if another graph has that point. */
  probeSignal(index: number): Channels | null {
    return this.#probes[index] ?? null;
  }

  /** Call it after a knob has moved. */
  follow(): void {
    for (const probe of this.#stageProbes.values()) probe.follow();
  }

  /** Hangs every tap anew. Call it whenever the watch or the graph has changed. */
  attach(nodes: Nodes): void {
    const { watch } = this;
    for (const slot of this.#tappedSlots.splice(0)) slot.taps = [];
    for (const node of this.#tappedNodes.splice(0)) node.inputProbes = [];

    this.#attachComparisons(nodes);
    const unused = this.#stageProbes;
    this.#stageProbes = new Map();
    this.#probes = watch.probes
      .slice(0, MAX_PROBES)
      .map((point, index) => (nodes.has(point.strip) ? [this.#probeSignals[index]] : null));
    for (const [index, target] of this.#probes.entries())
      if (target) this.#tap(nodes, watch.probes[index], target, unused);
    const listened = watch.listen && nodes.get(watch.listen.strip)?.signal('listened');
    if (watch.listen && listened) this.#tap(nodes, watch.listen, listened, unused);
    for (const probe of unused.values()) probe.release();

    const slots = (watch.strip === null ? undefined : nodes.get(watch.strip))?.chain.everySlot ?? [];
    this.displays = slots.flatMap(({ id, stage }) =>
      stage?.display && !stage.plan.part ? { id, figures: stage.display } : [],
    );
  }

  release(): void {
    this.#memory.release();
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
    clearChannels(target, MAX_BLOCK_FRAMES);
    if (node && effect === null) {
      node.inputProbes = [...node.inputProbes, new Probe(target, node)];
      this.#tappedNodes.push(node);
    }
    const slot = effect === null ? undefined : findSlot(nodes, strip, effect);
    if (!node || !slot?.stage) return;
    if (stage === null) return this.#hang(slot, new Probe(target, node));
    const stageCount = definitionOf(slot.stage.plan).stages?.length ?? 0;
    if (stage >= stageCount || !(slot.stage instanceof EffectStage)) return;

    const key = `${target[0].byteOffset} ${stage}`;
    let probe = unused.get(key);
    if (probe?.original === slot.stage) unused.delete(key);
    else probe = new StageProbe(target, node, slot.stage, stage, this.#clock);
    probe.follow();
    this.#stageProbes.set(key, probe);
    this.#hang(slot, probe);
  }

  #attachComparisons(nodes: Nodes): void {
    const { compare } = this.watch;
    const wanted = compare && findSlot(nodes, compare.strip, compare.effect)?.stage;
    if (wanted && !this.#comparisons.some((comparison) => comparison.serves(wanted))) {
      this.#comparisons.push(new MatchedBypass(wanted, this.#clock.sampleRate));
    }
    this.#comparisons = this.#comparisons.filter((comparison) => {
      comparison.isWanted = comparison.serves(wanted);
      const slot = [...nodes.values()]
        .flatMap(({ chain }) => chain.everySlot)
        .find(({ stage }) => stage === comparison.original);
      if (!slot || comparison.isSpent) comparison.release();
      else this.#hang(slot, comparison);
      return slot !== undefined && !comparison.isSpent;
    });
  }
}
