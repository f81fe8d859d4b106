import { kernels } from '../kernels/instance.ts';
import { METER_STRIDE } from '../session/meters.ts';
import { MASTER_ID } from '../session/types.ts';
import { Aligner } from './aligner.ts';
import { clearChannels, type Channels } from './channels.ts';
import { Clock } from './clock.ts';
import { Inspector, type EffectDisplay } from './inspector.ts';
import type { GraphUpdate, PreparedEffects, Watch } from './plan-types.ts';
import type { SignalSource } from './signal.ts';
import { StripNode, type TrackFeed } from './strip-node.ts';
import { suppliersOf } from './variants.ts';

export type { TrackFeed };

interface Output {
  readonly node: StripNode;
  readonly aligner: Aligner;
  channels: Channels;
}

/**
 * Runs a plan, for playback and for export alike. `render` allocates nothing; `apply` and `watch` do, and
 * belong between two blocks.
 */
export class Graph {
  /** How late every output is. */
  latencyFrames = 0;
  readonly #clock: Clock;
  readonly #feed: TrackFeed;
  readonly #elsewhere: ReadonlyMap<string, SignalSource>;
  readonly #inspector: Inspector;
  #nodes: StripNode[] = [];
  #nodesById = new Map<string, StripNode>();
  #outputs: Output[] = [];
  #span = { frame: 0, timelineFrame: 0, heldFrame: null as number | null, resetFrame: -Infinity };
  #isMetering = false;
  /** Until the first block, there is nothing to fade from. */
  #isFresh = true;

  /** `elsewhere` stands in for strips that other threads render, and that the updates leave out. */
  constructor(sampleRate: number, feed: TrackFeed, elsewhere: ReadonlyMap<string, SignalSource> = new Map()) {
    this.#clock = new Clock(sampleRate, { spanAt: () => this.#span, nextSpanAfter: () => Infinity });
    this.#feed = feed;
    this.#elsewhere = elsewhere;
    this.#inspector = new Inspector(this.#clock);
  }

  apply(update: GraphUpdate, prepared: PreparedEffects): void {
    const changes = new Map(update.strips.map((strip) => [strip.id, strip]));
    const old = this.#nodesById;
    const nodes = new Map<string, StripNode>();
    const reshaped = new Set<string>();
    const sourceOf = (id: string): SignalSource => required(nodes.get(id) ?? this.#elsewhere.get(id), id);
    this.#clock.tempoBpm = update.tempoBpm;

    for (const id of update.order ?? old.keys()) {
      let node = old.get(id);
      const before = node?.plan;
      const plan = required(changes.get(id) ?? before, id);
      if (!node || before?.inputChannelCount !== plan.inputChannelCount || before.hasFeed !== plan.hasFeed) {
        node = new StripNode(plan, this.#feed, this.#clock);
      }
      const hasSameSignals =
        before?.chainChannelCount === plan.chainChannelCount &&
        before.outputChannelCount === plan.outputChannelCount;
      if (node !== old.get(id) || !hasSameSignals) reshaped.add(id);
      if (
        plan !== before ||
        (reshaped.size > 0 && suppliersOf(plan).some((supplier) => reshaped.has(supplier)))
      ) {
        node.set(plan, prepared, sourceOf);
      }
      node.align();
      nodes.set(id, node);
    }
    for (const [id, node] of old) if (nodes.get(id) !== node) node.release();
    this.#nodesById = nodes;
    this.#nodes = [...nodes.values()];
    this.#alignOutputs();
    this.#inspector.attach(nodes);
  }

  /** Forgets all audio, and jumps to the settings at `frame`. */
  reset(frame: number): void {
    for (let index = 0; index < this.#nodes.length; index++) this.#nodes[index].reset(frame);
    for (let index = 0; index < this.#outputs.length; index++) this.#outputs[index].aligner.reset();
    this.#isFresh = false;
  }

  /** Rests automation at a frame while the transport is stopped, or lets it run again. */
  hold(frame: number | null): void {
    this.#span.heldFrame = frame;
  }

  /** Reads up to MAX_BLOCK_FRAMES of the feeds at `frame`. The outputs then hold what was read `latencyFrames` ago. */
  render(frame: number, frames: number): void {
    if (this.#isFresh) this.reset(frame);
    for (let index = 0; index < this.#nodes.length; index++) {
      const node = this.#nodes[index];
      node.render(frame, frames);
      if (this.#isMetering) node.meter.measure(node.isSilent ? null : node.signal('output'), frames);
    }
    for (let index = 0; index < this.#outputs.length; index++) {
      const output = this.#outputs[index];
      output.channels = output.aligner.process(output.node.signal('output'), frames);
    }
  }

  /** A strip as its listeners see it. */
  sourceOf(id: string): SignalSource {
    return required(this.#nodesById.get(id), id);
  }

  /** The latest block of a strip that the plan marks as an output. */
  outputOf(id: string): Channels {
    for (let index = 0; index < this.#outputs.length; index++) {
      if (this.#outputs[index].node.id === id) return this.#outputs[index].channels;
    }
    throw new Error(`The strip "${id}" is not an output.`);
  }

  /** Overwrites the device's channels. A channel that the device lacks is not heard. */
  mixToDevice(device: Channels, frames: number): void {
    clearChannels(device, frames);
    for (let index = 0; index < this.#outputs.length; index++) {
      const { node, channels } = this.#outputs[index];
      const heard = node.id === MASTER_ID ? this.#inspector.audition(channels, frames) : channels;
      const { deviceOutputs } = node.plan;
      const isOneSpeaker = deviceOutputs.length === 1 || (device.length === 1 && node.id === MASTER_ID);
      for (let channel = 0; channel < heard.length; channel++) {
        const place = isOneSpeaker ? 0 : channel;
        if (place >= deviceOutputs.length || deviceOutputs[place] >= device.length) continue;
        kernels().addScaled(
          device[deviceOutputs[place]].byteOffset,
          heard[channel].byteOffset,
          frames,
          isOneSpeaker ? 1 / heard.length : 1,
        );
      }
    }
  }

  enableMeters(): void {
    this.#isMetering = true;
  }

  /** Writes each strip's levels since the last call, at its `meterIndex`. */
  drainLevels(target: Float32Array): void {
    for (let index = 0; index < this.#nodes.length; index++) {
      const { meter, plan } = this.#nodes[index];
      if (plan.meterIndex >= 0) meter.drain(target, plan.meterIndex * METER_STRIDE);
    }
  }

  watch(watch: Watch): void {
    this.#inspector.watch = watch;
    this.#inspector.attach(this.#nodesById);
  }

  /** The latest block at one of the watched points, in mono. */
  probeSignal(index: number): Float32Array {
    return this.#inspector.probeSignal(index);
  }

  /** The live figures of the watched strip's effects. */
  get displays(): readonly EffectDisplay[] {
    return this.#inspector.displays;
  }

  release(): void {
    this.apply({ tempoBpm: this.#clock.tempoBpm, order: [], strips: [] }, new Map());
    this.#inspector.release();
  }

  #alignOutputs(): void {
    const old = new Set(this.#outputs);
    this.#outputs = this.#nodes
      .filter(({ plan }) => plan.isOutput)
      .map((node) => {
        const channels = node.signal('output');
        const kept = [...old].find(
          (output) => output.node === node && output.aligner.channelCount === channels.length,
        );
        if (kept) old.delete(kept);
        return { node, aligner: kept?.aligner ?? new Aligner(channels.length), channels };
      });
    for (const { aligner } of old) aligner.release();
    this.latencyFrames = this.#outputs.reduce(
      (slowest, { node }) => Math.max(slowest, node.latencyFrames),
      0,
    );
    for (const { node, aligner } of this.#outputs) aligner.setDelay(this.latencyFrames - node.latencyFrames);
  }
}

function required<Value>(value: Value | undefined, id: string): Value {
  if (value === undefined) throw new Error(`The graph has no strip "${id}".`);
  return value;
}
