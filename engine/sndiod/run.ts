import { volumeGain, type Route } from '../aucat/routing.ts';
import { kernels } from '../kernels/instance.ts';
import { MemoryScope } from '../kernels/memory.ts';
import { Capture } from './capture.ts';
import type { FrameRing } from './frame-ring.ts';
import { SERVER_LIMITS } from './limits.ts';
import type { StreamParameters } from './parameters.ts';
import type { Peer } from './peer.ts';
import { Playback } from './playback.ts';
import { reply } from './replies.ts';
import type { DeviceSpec, SubDeviceSpec } from './types.ts';

export interface RunOwner {
  readonly peer: Peer;
  readonly subDevice: SubDeviceSpec;
  readonly plays: boolean;
  readonly records: boolean;
  readonly volume: number;
  /** What it has been told may lie between what it writes and what is heard, in its own frames. */
  readonly totalFrames: number;
  onLate(): void;
  /** All that it sent has been heard. */
  onEnd(): void;
}

/** Where a run's recording comes from, and how long after its stream frame a block is there, or has been heard. */
export interface Return {
  readonly ring: FrameRing;
  readonly lagFrames: number;
  /** How much of that the ring has in it: an input is late, and a mix is not. */
  readonly offsetFrames: number;
}

/**
 * One client's stream, from its start to its stop. It takes part in the device's blocks or sits them out, in both
 * directions alike, so that the n-th frame that it records is always the answer to the n-th that it played.
 */
export class Run {
  /** `ready` waits for the device to let it in, and `fading` for its last block to be heard. */
  state: 'filling' | 'ready' | 'running' | 'fading';
  /** Linear, since it was last cleared. */
  peak = 0;
  readonly owner: RunOwner;
  readonly #parameters: StreamParameters;
  readonly #device: DeviceSpec;
  readonly #memory = new MemoryScope();
  readonly #playback: Playback | null;
  readonly #capture: Capture | null;
  /** The stream frames of its blocks that have yet to come round. */
  readonly #pending: number[] = [];
  #doneBlocks = 0;
  /** What the client has been told of its position, in its own frames. Null until it has been told that it started. */
  #toldFrames: number | null = null;
  #isLate = false;

  constructor(owner: RunOwner, parameters: StreamParameters, device: DeviceSpec) {
    const { peer, subDevice, plays, records } = owner;
    this.state = plays ? 'filling' : 'ready';
    this.owner = owner;
    this.#parameters = parameters;
    this.#device = device;
    this.#playback = plays ? this.#memory.run(() => new Playback(parameters, subDevice, device)) : null;
    this.#capture = records ? this.#memory.run(() => new Capture(peer, parameters, subDevice, device)) : null;
    this.#grant();
  }

  get routes(): readonly Route[] {
    return this.#playback?.routes ?? [];
  }

  get gain(): number {
    return volumeGain(this.owner.volume) * volumeGain(this.owner.subDevice.volume);
  }

  get isDraining(): boolean {
    return this.#playback?.isEnding ?? false;
  }

  /** Whether the next block is worth putting off for it. One that missed the last block is not waited for again. */
  get isAwaited(): boolean {
    return this.state === 'running' && !this.#isLate && this.#playback?.stage() === false;
  }

  receive(bytes: Uint8Array): void {
    this.#playback?.receive(bytes);
    if (this.state === 'filling' && this.#playback?.isFull) this.state = 'ready';
    this.#grant();
  }

  /** Plays out what it has. Returns false if it has nothing to play, or would wait for MMC to. */
  drain(): boolean {
    if (this.#playback === null || (this.state !== 'running' && this.owner.subDevice.followsMidi))
      return false;
    this.#playback.isEnding = true;
    if (this.state === 'filling') this.state = 'ready';
    return true;
  }

  /** Takes part in the block at a stream frame. `isLost` says that the server itself is too late for it to be heard. */
  play(bus: readonly Float32Array[], frame: number, masterGain: number, isLost: boolean): void {
    const playback = this.#playback;
    const { latePolicy } = this.#parameters;
    if (playback?.isSpent) return void (this.state = 'fading');
    if (isLost && playback && latePolicy !== 'sync') return;
    const isLate = playback?.stage() === false || (this.#capture?.isBlocked === true && !this.isDraining);
    if (isLate && latePolicy === 'error') return this.owner.peer.close('it did not keep up');
    if (isLate && !this.#isLate) this.owner.onLate();
    this.#isLate = isLate;
    if (isLate && latePolicy === 'ignore') return;
    if (
      frame - (this.#pending.at(0) ?? frame) > SERVER_LIMITS.behindSeconds * this.#device.sampleRate &&
      isLate
    )
      return this.owner.peer.close(`it has fallen ${SERVER_LIMITS.behindSeconds} s behind`);
    this.#pending.push(frame);
    if (playback === null) return;
    playback.mixInto(bus, this.gain * masterGain);
    this.#measure(playback.block);
    this.#grant();
  }

  /** The device has reached `frame`. */
  follow(frame: number, { ring, lagFrames, offsetFrames }: Return): void {
    const pending = this.#pending;
    const capture = this.isDraining ? null : this.#capture;
    while (pending.length > 0 && pending[0] + lagFrames <= frame) {
      if (this.#toldFrames === null) this.#tellPosition();
      if (pending[0] + lagFrames + this.#device.blockFrames > frame || !this.#mayAnswer) break;
      const [startFrame] = pending.splice(0, 1);
      this.#doneBlocks++;
      this.#tellPosition();
      if (capture === null) continue;
      if (capture.isBlocked && this.#parameters.latePolicy === 'sync') capture.drop();
      else capture.send(ring, startFrame + offsetFrames);
      if (this.#playback === null) this.#measure(capture.block);
    }
    if (this.state === 'fading' && pending.length === 0) this.owner.onEnd();
  }

  release(): void {
    this.#playback?.release();
    this.#capture?.release();
    this.#memory.release();
  }

  /**
   * A client that plays and records writes `totalFrames`, and then reads and writes blocks by turns. While it waits to
   * write, it cannot read past a recorded block. So that block must follow the credit for all that it writes before.
   */
  get #mayAnswer(): boolean {
    if (this.#playback === null || this.#capture === null || this.isDraining) return true;
    const { blockFrames } = this.#parameters;
    const readFrames =
      blockFrames * (Math.ceil(this.#clientFramesOf(this.#doneBlocks + 1) / blockFrames) - 1);
    return this.#playback.grantedFrames >= this.owner.totalFrames + readFrames;
  }

  #clientFramesOf(blocks: number): number {
    return (blocks * this.#device.blockFrames * this.#parameters.sampleRate) / this.#device.sampleRate;
  }

  #grant(): void {
    const frames = this.isDraining ? 0 : (this.#playback?.grant() ?? 0);
    if (frames > 0) this.owner.peer.send(reply('credit', frames));
  }

  /** In whole blocks of the client's, as programs expect. The first is 0, and says that it has started. */
  #tellPosition(): void {
    const { blockFrames } = this.#parameters;
    // sndio's library reads no recorded frame that it has not been told of.
    const round = this.#capture ? Math.ceil : Math.floor;
    const frames = blockFrames * round(this.#clientFramesOf(this.#doneBlocks) / blockFrames);
    if (frames !== this.#toldFrames) this.owner.peer.send(reply('move', frames - (this.#toldFrames ?? 0)));
    this.#toldFrames = frames;
  }

  #measure(block: readonly Float32Array[]): void {
    for (const channel of block)
      this.peak = Math.max(this.peak, kernels().peak(channel.byteOffset, channel.length));
  }
}
