import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { clearChannels, type Channels } from '../graph/channels.ts';
import type { SignalKind, SignalSource } from '../graph/signal.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { SignalRing } from './signal-ring.ts';
import { portKindOf, type Port } from './wiring.ts';

/** One ring, and the latest block that was read from it. */
class Tap {
  readonly kind: SignalKind;
  readonly channels: Channels;
  ring: SignalRing;
  readonly #memory = new MemoryScope();
  /** How many frames of the channels are known to be zeros. */
  #zeroFrames = MAX_BLOCK_FRAMES;

  constructor({ kind, ring }: Port) {
    this.kind = kind;
    this.channels = this.#memory.run(() => allocateChannels(ring.channelCount, MAX_BLOCK_FRAMES));
    this.ring = new SignalRing(ring);
  }

  read(frame: number, frames: number): boolean {
    const isSounding = this.ring.read(this.channels, frame, frames);
    if (!isSounding && frames > this.#zeroFrames) clearChannels(this.channels, frames);
    this.#zeroFrames = isSounding ? 0 : Math.max(frames, this.#zeroFrames);
    return isSounding;
  }

  release(): void {
    this.#memory.release();
  }
}

/** A strip of another group, as its listeners in this one see it. */
export class RingSource implements SignalSource {
  readonly id: string;
  latencyFrames = 0;
  isSilent = true;
  #taps: Tap[] = [];

  constructor(id: string) {
    this.id = id;
  }

  /** Returns the taps that it no longer needs. Release them once nothing listens to their channels. */
  connect(ports: readonly Port[]): { release(): void }[] {
    const old = this.#taps;
    this.#taps = ports.map((port) => {
      const { kind, ring } = port;
      const tap = old.find((each) => each.kind === kind && each.channels.length === ring.channelCount);
      if (tap && tap.ring.memory.serial !== ring.serial) tap.ring = new SignalRing(ring);
      return tap ?? new Tap(port);
    });
    return old.filter((tap) => !this.#taps.includes(tap));
  }

  signal(kind: SignalKind): Channels {
    const portKind = portKindOf(kind);
    for (let index = 0; index < this.#taps.length; index++)
      if (this.#taps[index].kind === portKind) return this.#taps[index].channels;
    throw new Error(`The ${kind} signal of "${this.id}" has no ring.`);
  }

  get endFrame(): number {
    let frame = Infinity;
    for (let index = 0; index < this.#taps.length; index++)
      frame = Math.min(frame, this.#taps[index].ring.endFrame);
    return frame;
  }

  /** Takes up the strip's latency, and returns whether that has changed. */
  followLatency(): boolean {
    const before = this.latencyFrames;
    // A ring that has only just been added may not know it yet.
    this.latencyFrames = 0;
    for (let index = 0; index < this.#taps.length; index++)
      this.latencyFrames = Math.max(this.latencyFrames, this.#taps[index].ring.latencyFrames);
    return this.latencyFrames !== before;
  }

  read(frame: number, frames: number): void {
    this.isSilent = true;
    for (let index = 0; index < this.#taps.length; index++)
      if (this.#taps[index].read(frame, frames)) this.isSilent = false;
  }
}
