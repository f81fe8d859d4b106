import { Fader } from '../aucat/fader.ts';
import { routesOf, type Route } from '../aucat/routing.ts';
import { CHUNK_FRAMES, LiveResampler } from '../devices/live-resampler.ts';
import { SampleDecoder } from '../formats/samples/decode.ts';
import { framesPerPass, sharedScratch } from '../formats/samples/scratch.ts';
import { allocateChannels } from '../kernels/memory.ts';
import type { StreamParameters } from './parameters.ts';
import { ClientError } from './requests.ts';
import type { DeviceSpec, SubDeviceSpec } from './types.ts';

/** What a client has sent, on its way to the mix: decoded, at the device's rate, a block at a time. */
export class Playback {
  readonly routes: readonly Route[];
  /** The latest block, after its volume. */
  readonly block: readonly Float32Array[];
  /** Nothing more will come, so what is left is played however little it is. */
  isEnding = false;
  /** How many of its frames the client has been allowed to send since the start. */
  grantedFrames = 0;
  readonly #parameters: StreamParameters;
  readonly #blockFrames: number;
  readonly #decoder: SampleDecoder;
  readonly #converter: LiveResampler | null;
  readonly #fader = new Fader();
  /** A ring of the client's bytes. */
  readonly #queue: Uint8Array;
  /** Counts of the client's frames since the start. */
  #receivedFrames = 0;
  #takenFrames = 0;
  /** Of the device's frames: those that `block` has, and those that silence has stood in for. */
  #stagedFrames = 0;
  #owedFrames = 0;

  constructor(parameters: StreamParameters, { played, joins }: SubDeviceSpec, device: DeviceSpec) {
    const { format, playedChannels: channelCount, sampleRate, bufferFrames } = parameters;
    const routes = routesOf({ firstChannel: 0, channelCount, joins }, played.channelCount, 'play');
    this.routes = routes.map((route) => ({ ...route, to: played.firstChannel + route.to }));
    this.block = allocateChannels(channelCount, device.blockFrames);
    this.#parameters = parameters;
    this.#blockFrames = device.blockFrames;
    this.#decoder = new SampleDecoder(format, channelCount);
    this.#converter =
      sampleRate === device.sampleRate
        ? null
        : new LiveResampler(channelCount, sampleRate, device.sampleRate);
    this.#queue = new Uint8Array(bufferFrames * this.#decoder.frameBytes);
  }

  get isFull(): boolean {
    return this.#receivedFrames >= this.#parameters.bufferFrames;
  }

  get isSpent(): boolean {
    return this.isEnding && this.stage() && this.#stagedFrames === 0;
  }

  /** How many more frames the client may send from now on, in whole blocks of its own. */
  grant(): number {
    const { blockFrames, bufferFrames } = this.#parameters;
    const roomFrames = this.#takenFrames + bufferFrames - this.grantedFrames;
    const frames = roomFrames - (roomFrames % blockFrames);
    this.grantedFrames += frames;
    return frames;
  }

  receive(bytes: Uint8Array): void {
    const { frameBytes } = this.#decoder;
    const frames = bytes.length / frameBytes;
    if (!Number.isInteger(frames)) throw new ClientError('it sent part of a frame');
    if (this.#receivedFrames + frames > this.grantedFrames)
      throw new ClientError('it sent more than there was room for');
    const start = (this.#receivedFrames * frameBytes) % this.#queue.length;
    const first = bytes.subarray(0, this.#queue.length - start);
    this.#queue.set(first, start);
    this.#queue.set(bytes.subarray(first.length));
    this.#receivedFrames += frames;
    if (this.#owedFrames > 0) this.stage();
  }

  /** Gets the next block ready, and returns false if the client has yet to send some of it. */
  stage(): boolean {
    while (this.#stagedFrames < this.#blockFrames) {
      const isOwed = this.#owedFrames > 0;
      const wanted = Math.min(this.#blockFrames - this.#stagedFrames, isOwed ? this.#owedFrames : Infinity);
      const frames = this.#pull(wanted);
      if (frames === 0) return this.isEnding;
      if (isOwed) this.#owedFrames -= frames;
      else this.#stagedFrames += frames;
    }
    return true;
  }

  /** Adds what has been staged. What is missing is silent, and is thrown away when it comes. */
  mixInto(bus: readonly Float32Array[], gain: number): void {
    for (const channel of this.block) channel.fill(0, this.#stagedFrames);
    this.#fader.add(bus, this.block, this.routes, this.#blockFrames, gain);
    this.#owedFrames += this.#blockFrames - this.#stagedFrames;
    this.#stagedFrames = 0;
  }

  release(): void {
    this.#converter?.release();
  }

  /** Writes up to `frames` behind those that are staged. */
  #pull(frames: number): number {
    if (this.#converter === null) {
      const count = this.#peek(this.block, this.#stagedFrames, frames);
      this.#takenFrames += count;
      return count;
    }
    const { resampler, source } = this.#converter;
    for (;;) {
      const made = resampler.read(this.block, frames, this.#stagedFrames);
      if (made > 0 || resampler.hasEnded) return made;
      const count = this.#peek(source, 0, Math.min(CHUNK_FRAMES, this.#parameters.blockFrames));
      if (count > 0) this.#takenFrames += resampler.write(source, count);
      else if (this.isEnding) resampler.end();
      else return 0;
    }
  }

  #peek(target: readonly Float32Array[], start: number, wantedFrames: number): number {
    const { frameBytes } = this.#decoder;
    const { bufferFrames } = this.#parameters;
    const at = this.#takenFrames % bufferFrames;
    const queuedFrames = this.#receivedFrames - this.#takenFrames;
    const frames = Math.min(wantedFrames, queuedFrames, bufferFrames - at, framesPerPass(frameBytes));
    if (frames === 0) return 0;
    sharedScratch().bytes.set(this.#queue.subarray(at * frameBytes, (at + frames) * frameBytes));
    this.#decoder.decode(target, start, frames);
    return frames;
  }
}
