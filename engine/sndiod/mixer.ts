import { channelsSpanned, safeGain } from '../aucat/routing.ts';
import type { StreamMode } from '../aucat/types.ts';
import { interleave } from '../devices/interleave.ts';
import type { AudioStream } from '../devices/types.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { FrameRing, allocateFrameRing } from './frame-ring.ts';
import type { Return, Run, RunOwner } from './run.ts';
import type { DeviceSpec } from './types.ts';

/** After a stall the device's frames come in a burst. They are dealt with together, up to this much at a time. */
const BURST_SECONDS = 0.5;
/** Enough for such a burst, a round trip and the longest buffer. */
const HISTORY_SECONDS = 4;
/** The part of the buffer that is kept in hand while a client is waited for. */
const RESERVE = 3 / 4;

export interface MixerHost {
  readonly masterGain: number;
  /** Comes before each block, which begins at this stream frame. */
  admit(frame: number): void;
  /** Blocks have been lost while something played. */
  onBreak(): void;
}

/** How many of a device's channels its sub-devices reach in one mode. */
export function channelsFor({ subDevices }: DeviceSpec, mode: StreamMode): number {
  const able = subDevices.filter(({ modes }) => modes.includes(mode));
  return channelsSpanned(able.map(({ played, recorded }) => (mode === 'play' ? played : recorded)));
}

/** Mixes the runs of one open device a buffer ahead of it, and gives them its input as their blocks come round. */
export class Mixer {
  readonly runs = new Set<Run>();
  readonly #spec: DeviceSpec;
  readonly #stream: AudioStream;
  readonly #host: MixerHost;
  readonly #bus: readonly Float32Array[];
  readonly #outputs: readonly Float32Array[];
  readonly #samples: Float32Array;
  readonly #input: FrameRing;
  readonly #mix: FrameRing;
  /** The device's latest block. */
  #startFrame = 0;
  #endFrame = 0;
  #workedFrame = 0;
  /** The next block to mix. */
  #frame: number;
  #wasLost = false;
  #soon: NodeJS.Immediate | null = null;

  constructor(spec: DeviceSpec, stream: AudioStream, host: MixerHost) {
    const { outputChannels } = stream.format;
    const historyFrames = HISTORY_SECONDS * spec.sampleRate;
    this.#spec = spec;
    this.#stream = stream;
    this.#host = host;
    this.#bus = allocateChannels(Math.max(outputChannels, channelsFor(spec, 'play')), spec.blockFrames);
    this.#outputs = this.#bus.slice(0, outputChannels);
    this.#samples = new Float32Array(outputChannels * spec.blockFrames);
    this.#input = new FrameRing(allocateFrameRing(channelsFor(spec, 'rec'), historyFrames));
    this.#mix = new FrameRing(allocateFrameRing(channelsFor(spec, 'mon'), historyFrames));
    this.#frame = this.#leadFrames;
  }

  /** From the moment at which a client's block is mixed to the moment at which it has come round. */
  transitFramesFor(client: RunOwner): number {
    return this.#leadFrames + this.#returnFor(client).lagFrames + this.#stream.maxFrames;
  }

  /** The device has run these frames, and without `input` has lost them. */
  advance(frame: number, input: Float32Array | null, frames: number): void {
    const burstFrames = BURST_SECONDS * this.#spec.sampleRate;
    if (input) this.#input.writeInterleaved(frame, input, this.#stream.format.inputChannels, frames);
    // A long gap, such as a laptop's sleep, is not made up for.
    else if (frames > burstFrames) this.#frame += frames;
    this.#startFrame = input ? frame : frame + frames;
    this.#endFrame = frame + frames;
    if (this.#endFrame - this.#workedFrame > burstFrames) this.#work();
    else this.wake();
  }

  /** Works once all that has arrived has been read, from the device and from every client. */
  wake(): void {
    this.#soon ??= setImmediate(() => {
      this.#soon = null;
      this.#work();
    });
  }

  close(): void {
    clearImmediate(this.#soon ?? undefined);
  }

  /** What the buffer has beyond a block, which is the time that this thread and the clients have to spare. */
  get #spareFrames(): number {
    return this.#spec.bufferFrames - 2 * this.#spec.blockFrames;
  }

  get #leadFrames(): number {
    return this.#stream.minLeadFrames + this.#spec.blockFrames + this.#spareFrames;
  }

  #returnFor({ records, subDevice }: RunOwner): Return {
    const { roundTripFrames, outputLatencyFrames } = this.#stream;
    return records && subDevice.modes.includes('rec')
      ? { ring: this.#input, lagFrames: roundTripFrames, offsetFrames: roundTripFrames }
      : { ring: this.#mix, lagFrames: outputLatencyFrames, offsetFrames: 0 };
  }

  #work(): void {
    const { blockFrames } = this.#spec;
    const { minLeadFrames } = this.#stream;
    const urgentFrame = this.#endFrame + minLeadFrames + RESERVE * this.#spareFrames;
    for (; this.#frame + blockFrames <= this.#endFrame + this.#leadFrames; this.#frame += blockFrames) {
      if (this.#frame >= urgentFrame && [...this.runs].some((run) => run.isAwaited)) break;
      this.#mixBlock(this.#frame < this.#startFrame + minLeadFrames);
    }
    for (const run of this.runs) run.follow(this.#endFrame, this.#returnFor(run.owner));
    this.#workedFrame = this.#endFrame;
  }

  #mixBlock(isLost: boolean): void {
    const { blockFrames, avoidsClipping } = this.#spec;
    if (!isLost) this.#host.admit(this.#frame);
    const running = [...this.runs].filter(({ state }) => state === 'running');
    const isPlaying = running.some(({ owner }) => owner.plays);
    const gain = this.#host.masterGain * (avoidsClipping ? safeGain(running) : 1);
    if (isPlaying) for (const channel of this.#bus) channel.fill(0);
    for (const run of running) run.play(this.#bus, this.#frame, gain, isLost);
    if (isPlaying && isLost && !this.#wasLost) this.#host.onBreak();
    this.#wasLost = isLost;
    if (!isPlaying || isLost) return;
    this.#mix.write(this.#frame, this.#bus, blockFrames);
    interleave(this.#samples, this.#outputs, 0, blockFrames);
    this.#stream.write(this.#frame, this.#samples, blockFrames);
  }
}
