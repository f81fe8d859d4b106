import { METER_STRIDE, modulatorDisplayId } from '../session/meters.ts';
import type { Clock } from './clock.ts';
import { Inspector, type EffectDisplay } from './inspector.ts';
import { Outputs } from './outputs.ts';
import type { OutputPlan, PreparedEffects, StripPlan, Watch } from './plan-types.ts';
import type { SignalSource } from './signal.ts';
import { StripNode, type TrackFeed } from './strip-node.ts';
import { withValue, type ValueChange } from './values.ts';

export type { TrackFeed };

/**
 * Runs strips in step, for playback and for export alike. `render` allocates nothing; the methods that change the
 * graph do, and belong between two blocks. Frames are those of the clock's course.
 */
export class Graph {
  readonly outputs = new Outputs();
  /** Made when one of these strips is first watched. */
  inspector: Inspector | null = null;
  isMetering = false;
  readonly #clock: Clock;
  readonly #feed: TrackFeed;
  readonly #elsewhere: ReadonlyMap<string, SignalSource>;
  #nodes: StripNode[] = [];
  #nodesById = new Map<string, StripNode>();
  #clipDelayFrames = 0;
  /** Each latency that the audio has somewhere in the graph. */
  #latencies: number[] = [0];
  /** Until the first block, there is nothing to fade from. */
  #isFresh = true;

  /** `elsewhere` stands in for the strips that these listen to, and that other graphs render. */
  constructor(clock: Clock, feed: TrackFeed, elsewhere: ReadonlyMap<string, SignalSource> = new Map()) {
    this.#clock = clock;
    this.#feed = feed;
    this.#elsewhere = elsewhere;
  }

  /** Every strip comes after those that it listens to. What an edit has left alone keeps its state. */
  apply(strips: readonly StripPlan[], outputs: readonly OutputPlan[], prepared: PreparedEffects): void {
    const old = this.#nodesById;
    this.#nodesById = new Map();
    for (const plan of strips) {
      let node = old.get(plan.id);
      if (node?.plan.inputChannelCount !== plan.inputChannelCount || node.plan.hasFeed !== plan.hasFeed)
        node = new StripNode(plan, this.#feed, this.#clock);
      node.set(plan, prepared, this.sourceOf);
      this.#nodesById.set(plan.id, node);
    }
    for (const [id, node] of old) if (this.#nodesById.get(id) !== node) node.release();
    this.#nodes = [...this.#nodesById.values()];
    this.outputs.set(outputs, this.sourceOf);
    this.align(this.#clipDelayFrames);
    this.inspector?.attach(this.#nodesById);
  }

  /** Moves one fader or knob, and touches nothing else. */
  adjust(stripId: string, change: ValueChange): void {
    const node = this.#nodesById.get(stripId);
    node?.adjust(withValue(node.plan, change));
    this.inspector?.follow();
  }

  /**
   * Delays whatever would arrive early. Call it when the latency of a strip from elsewhere has changed. The tracks'
   * clips are at least `clipDelayFrames` late; their monitored inputs never are.
   */
  align(clipDelayFrames: number): void {
    this.#clipDelayFrames = clipDelayFrames;
    const latencies = this.#nodes.flatMap((node) => node.align(clipDelayFrames));
    this.outputs.align();
    this.#latencies = [...new Set([0, ...latencies, this.outputs.latencyFrames])];
  }

  /** The longest block at `frame`, up to `most`, within which no part of the graph meets a jump. */
  unbrokenFrames(frame: number, most: number): number {
    let frames = most;
    for (let index = 0; index < this.#latencies.length; index++)
      frames = this.#clock.unbrokenFrames(frame, this.#latencies[index], frames);
    return frames;
  }

  /** Forgets all audio, and jumps to the settings at `frame`. */
  reset(frame: number): void {
    for (let index = 0; index < this.#nodes.length; index++) this.#nodes[index].reset(frame);
    this.outputs.reset();
    this.#isFresh = false;
  }

  /** Reads up to MAX_BLOCK_FRAMES of the feeds at `frame`. The outputs then hold what was read their latency ago. */
  render(frame: number, frames: number): void {
    if (this.#isFresh) this.reset(frame);
    for (let index = 0; index < this.#nodes.length; index++) {
      const node = this.#nodes[index];
      node.render(frame, frames);
      if (this.isMetering) node.meter.measure(node.isSilent ? null : node.signal('output'), frames);
    }
    this.outputs.render(frames);
  }

  /** A strip as its listeners see it. */
  readonly sourceOf = (id: string): SignalSource => {
    const source = this.#nodesById.get(id) ?? this.#elsewhere.get(id);
    if (source === undefined) throw new Error(`The graph has no strip "${id}".`);
    return source;
  };

  /** Writes each strip's levels since the last call, at its `meterIndex`. */
  drainLevels(target: Float32Array): void {
    for (let index = 0; index < this.#nodes.length; index++) {
      const { meter, plan } = this.#nodes[index];
      if (plan.meterIndex >= 0) meter.drain(target, plan.meterIndex * METER_STRIDE);
    }
  }

  /** Those of the watched strip's effects, and of every modulator, since the mixer shows all faders moving. */
  get displays(): EffectDisplay[] {
    const ofModulators = this.#nodes.flatMap(({ id, modulation }) =>
      modulation.running.flatMap(({ plan: { shownAs }, display }) =>
        shownAs === null ? [] : { id: modulatorDisplayId(id, shownAs), figures: display },
      ),
    );
    return [...(this.inspector?.displays ?? []), ...ofModulators];
  }

  watch(watch: Watch): void {
    const { strip, probes, listen, compare } = watch;
    const ids = [strip, listen?.strip, compare?.strip, ...probes.map((probe) => probe.strip)];
    if (this.#nodes.some(({ id }) => ids.includes(id))) this.inspector ??= new Inspector(this.#clock);
    if (this.inspector) this.inspector.watch = watch;
    this.inspector?.attach(this.#nodesById);
    const listened = listen && (this.#nodesById.get(listen.strip) ?? this.#elsewhere.get(listen.strip));
    this.outputs.listenTo(listened ?? null);
  }

  release(): void {
    this.apply([], [], new Map());
    this.inspector?.release();
  }
}
