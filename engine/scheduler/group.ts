import type { Clock } from '../graph/clock.ts';
import { Graph, type TrackFeed } from '../graph/graph.ts';
import type { PreparedEffects } from '../graph/plan-types.ts';
import type { SignalKind, SignalSource } from '../graph/signal.ts';
import type { ValueChange } from '../graph/values.ts';
import { RingSource } from './ring-source.ts';
import { SignalRing, type RingMemory } from './signal-ring.ts';
import type { GroupPlan, Port } from './wiring.ts';

interface Outlet {
  readonly ring: SignalRing;
  readonly source: SignalSource;
  readonly kind: SignalKind;
}

/** What playback adds to a group that a monitored input reaches. */
export interface LivePlan {
  /**
   * For a monitored track: the signals that join its path from unmonitored strips. Its clips are made as late as the
   * latest of them, so that no sum has reason to delay the track, and its input passes straight through.
   */
  readonly peers: readonly RingMemory[];
}

export interface ScheduledGroup extends GroupPlan {
  readonly live?: LivePlan;
}

/** A graph with a place of its own in time, which reads and writes rings. It goes as far as its suppliers have. */
export class Group {
  readonly graph: Graph;
  /** The next frame to be rendered. */
  frame: number;
  isLive = false;
  listenerBits = 0;
  readonly #clock: Clock;
  readonly #feed: TrackFeed;
  readonly #sourcesById = new Map<string, RingSource>();
  #sources: RingSource[] = [];
  #outlets: Outlet[] = [];
  #peers: SignalRing[] = [];
  #stripIds: string[] = [];
  #trackIds: string[] = [];
  #clipDelayFrames = 0;

  constructor(frame: number, clock: Clock, feed: TrackFeed) {
    this.frame = frame;
    this.#clock = clock;
    this.#feed = feed;
    this.graph = new Graph(clock, feed, this.#sourcesById);
  }

  set({ strips, outputs, wiring, live }: ScheduledGroup, prepared: PreparedEffects): void {
    const spent = this.#connectSources(wiring.reads);
    this.graph.apply(strips, outputs, prepared);
    for (const tap of spent) tap.release();
    this.#connectOutlets(wiring.writes);
    this.isLive = live !== undefined;
    this.listenerBits = wiring.listenerBits;
    this.#peers = live?.peers.map((memory) => new SignalRing(memory)) ?? [];
    this.#stripIds = strips.map(({ id }) => id);
    this.#trackIds = strips.filter(({ hasFeed }) => hasFeed).map(({ id }) => id);
  }

  adjust(stripIndex: number, change: ValueChange): void {
    this.graph.adjust(this.#stripIds[stripIndex], change);
  }

  /** Renders a block that ends at or before `endFrame`, and returns its length. That is 0 if it has to wait. */
  render(endFrame: number): number {
    const { frame, graph } = this;
    const frames = this.#framesReady(endFrame);
    if (frames <= 0) return 0;
    for (let index = 0; index < this.#sources.length; index++) this.#sources[index].read(frame, frames);
    if (this.#clock.isResetAt(frame)) graph.reset(frame);
    graph.render(frame, frames);
    for (let index = 0; index < this.#outlets.length; index++) {
      const { ring, source, kind } = this.#outlets[index];
      const isSilent = source.isSilent && kind !== 'listened';
      ring.write(isSilent ? null : source.signal(kind), frame, frames, source.latencyFrames);
    }
    this.frame += frames;
    return frames;
  }

  release(): void {
    const spent = this.#connectSources([]);
    this.graph.release();
    for (const tap of spent) tap.release();
    this.#connectOutlets([]);
  }

  #framesReady(endFrame: number): number {
    const { frame } = this;
    let frames = endFrame - frame;
    for (let index = this.#sources.length - 1; frames > 0 && index >= 0; index--)
      frames = Math.min(frames, this.#sources[index].endFrame - frame);
    for (let index = 0; frames > 0 && index < this.#trackIds.length; index++)
      frames = Math.min(frames, this.#feed.framesReady?.(this.#trackIds[index], frame) ?? frames);
    if (frames <= 0) return 0;
    this.#followLatencies();
    return this.graph.unbrokenFrames(frame, frames);
  }

  #followLatencies(): void {
    let clipDelayFrames = 0;
    for (let index = 0; index < this.#peers.length; index++)
      clipDelayFrames = Math.max(clipDelayFrames, this.#peers[index].latencyFrames);
    let hasChanged = clipDelayFrames !== this.#clipDelayFrames;
    for (let index = 0; index < this.#sources.length; index++)
      if (this.#sources[index].followLatency()) hasChanged = true;
    if (hasChanged) this.graph.align((this.#clipDelayFrames = clipDelayFrames));
  }

  #connectSources(ports: readonly Port[]): { release(): void }[] {
    const portsByStrip = new Map<string, Port[]>([...this.#sourcesById.keys()].map((id) => [id, []]));
    for (const port of ports) portsByStrip.set(port.strip, [...(portsByStrip.get(port.strip) ?? []), port]);
    const spent = [...portsByStrip].flatMap(([id, ofStrip]) => {
      const source = this.#sourcesById.get(id) ?? new RingSource(id);
      if (ofStrip.length > 0) this.#sourcesById.set(id, source);
      else this.#sourcesById.delete(id);
      return source.connect(ofStrip);
    });
    this.#sources = [...this.#sourcesById.values()];
    return spent;
  }

  #connectOutlets(ports: readonly Port[]): void {
    const old = new Map(this.#outlets.map(({ ring }) => [ring.memory.serial, ring]));
    this.#outlets = ports.map(({ strip, kind, ring: memory }) => {
      const ring = old.get(memory.serial) ?? new SignalRing(memory);
      if (!old.delete(memory.serial)) ring.open(this.frame);
      const source = this.graph.sourceOf(strip);
      // A strip makes its rarer signals when they are first asked for, which has to be before they are rendered.
      source.signal(kind);
      return { ring, source, kind };
    });
    for (const ring of old.values()) ring.close();
  }
}
