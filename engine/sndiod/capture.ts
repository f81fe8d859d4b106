import { addRouted, routesOf, type Route } from '../aucat/routing.ts';
import type { ChannelRange } from '../aucat/types.ts';
import { CHUNK_FRAMES, LiveResampler } from '../devices/live-resampler.ts';
import { SampleEncoder } from '../formats/samples/encode.ts';
import { allocateChannels } from '../kernels/memory.ts';
import type { FrameRing } from './frame-ring.ts';
import { SERVER_LIMITS } from './limits.ts';
import type { StreamParameters } from './parameters.ts';
import type { Peer } from './peer.ts';
import { dataReply } from './replies.ts';
import type { DeviceSpec, SubDeviceSpec } from './types.ts';

/** Sends blocks of a device's input, or of its mix, to a client at its own rate and in its own encoding. */
export class Capture {
  /** The latest block, with the client's channels. */
  readonly block: readonly Float32Array[];
  readonly #peer: Peer;
  readonly #range: ChannelRange;
  readonly #routes: readonly Route[];
  readonly #source: readonly Float32Array[];
  readonly #encoder: SampleEncoder;
  readonly #converter: LiveResampler | null;
  readonly #mostBacklogBytes: number;
  #owedBlocks = 0;

  constructor(
    peer: Peer,
    parameters: StreamParameters,
    { recorded, joins }: SubDeviceSpec,
    device: DeviceSpec,
  ) {
    const { format, recordedChannels: channelCount, sampleRate } = parameters;
    const { bufferSeconds, bufferBytes } = SERVER_LIMITS;
    this.block = allocateChannels(channelCount, device.blockFrames);
    this.#peer = peer;
    this.#range = recorded;
    this.#routes = routesOf({ firstChannel: 0, channelCount, joins }, recorded.channelCount, 'record');
    this.#source = allocateChannels(recorded.channelCount, device.blockFrames);
    this.#encoder = new SampleEncoder(format, { channelCount, sampleRate, dither: 'none' });
    this.#converter =
      sampleRate === device.sampleRate
        ? null
        : new LiveResampler(channelCount, device.sampleRate, sampleRate);
    this.#mostBacklogBytes = Math.min(bufferBytes, bufferSeconds * sampleRate * this.#encoder.frameBytes);
    // Blocks that were on their way when it stopped reading still arrive.
    peer.allowanceBytes = 3 * this.#mostBacklogBytes;
  }

  get isBlocked(): boolean {
    return this.#peer.backlogBytes > this.#mostBacklogBytes;
  }

  /** Leaves a block out. As much silence is sent when the client reads again. */
  drop(): void {
    this.#owedBlocks++;
  }

  send(ring: FrameRing, frame: number): void {
    const frames = this.block[0].length;
    for (const channel of this.block) channel.fill(0);
    for (; this.#owedBlocks > 0; this.#owedBlocks--) {
      if (this.isBlocked || this.#peer.isClosed) return this.drop();
      this.#convert();
    }
    this.#source.forEach((channel, index) =>
      ring.read(this.#range.firstChannel + index, frame, frames, channel),
    );
    addRouted(this.block, this.#source, this.#routes, { frames });
    this.#convert();
  }

  release(): void {
    this.#converter?.release();
  }

  #convert(): void {
    const frames = this.block[0].length;
    if (this.#converter === null) return this.#encode(this.block, frames);
    const { resampler, target } = this.#converter;
    for (let done = 0; done < frames;) {
      done += resampler.write(this.block, frames - done, done);
      for (let made; (made = resampler.read(target, CHUNK_FRAMES)) > 0;) this.#encode(target, made);
    }
  }

  #encode(channels: readonly Float32Array[], frames: number): void {
    const { frameBytes, framesPerPass } = this.#encoder;
    for (let start = 0; start < frames; start += framesPerPass) {
      const count = Math.min(framesPerPass, frames - start);
      const bytes = this.#encoder.encode(channels, start, count, 0);
      this.#peer.send(dataReply(bytes.subarray(0, count * frameBytes), frameBytes));
    }
  }
}
