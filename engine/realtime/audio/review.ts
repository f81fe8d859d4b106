import { deinterleave, interleave } from '../../devices/interleave.ts';
import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import { LiveStretcher } from '../../dsp/stretch/live-stretcher.ts';
import { clearChannels, type Channels } from '../../graph/channels.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { REVIEW_SPEED_RANGE } from '../review-speed.ts';

/** From `deviceFrame` on, the stream's frames pass at `speed` times the device's. */
interface Pace {
  readonly deviceFrame: number;
  readonly streamFrame: number;
  readonly speed: number;
}

/** All that it needs for one number of channels. */
interface Works {
  readonly stretcher: LiveStretcher;
  readonly block: Channels;
  readonly samples: Float32Array;
}

type Write = (deviceFrame: number, samples: Float32Array, frames: number) => void;

const streamFrameAt = ({ deviceFrame, streamFrame, speed }: Pace, frame: number): number =>
  streamFrame + (frame - deviceFrame) * speed;

/**
 * Listening faster or slower, at the same pitch. It lies between the engine and the device, and makes the stream's
 * count run at that speed. All above it works as ever, so the playhead and the meters need no correction.
 */
export class Review {
  readonly #sampleRate: number;
  readonly #write: Write;
  readonly #worksByChannelCount: Works[] = [];
  #channelCount = 2;
  #speed = 1;
  /** The one in force, and those that have been written ahead. Empty while the counts run together. */
  readonly #paces: Pace[] = [];
  /** Set while the stretcher holds audio. */
  #running: Works | null = null;
  /** The device's frames: where it is, up to where it has been written to, and where the stretcher's next hop begins. */
  #playedFrame = 0;
  #writtenFrame = 0;
  #hopFrame = 0;

  constructor(sampleRate: number, write: Write) {
    this.#sampleRate = sampleRate;
    this.#write = write;
  }

  get isOn(): boolean {
    return this.#speed !== 1 || this.#paces.length > 0;
  }

  /** How much further ahead than `leadFrames` the mix has to be rendered. */
  extraLeadFrames(leadFrames: number): number {
    if (this.#speed === 1) return 0;
    return Math.ceil(Math.max(0, this.#speed - 1) * leadFrames) + this.#heldFrames(this.#works);
  }

  /** For a stream that counts its frames anew. */
  attach(channelCount: number): void {
    this.#channelCount = channelCount;
    this.#playedFrame = this.#writtenFrame = 0;
    this.forget();
  }

  /** For when the stream's count has been set apart from the device's. It starts again with the next block. */
  forget(): void {
    this.#paces.length = 0;
    this.#running = null;
  }

  /** It takes effect where the device has been written to. */
  setSpeed(speed: number): void {
    const works = this.#running;
    if (speed === this.#speed) return;
    this.#speed = speed;
    if (works === null) return;
    const streamFrame = Math.round(this.#streamFrameAt(this.#hopFrame));
    this.#paces.push({ deviceFrame: this.#hopFrame, streamFrame, speed });
    if (speed === 1) this.#handOver(works, streamFrame);
  }

  /** How many of the stream's frames pass while the device plays `frames` from `deviceFrame`. */
  pass(deviceFrame: number, frames: number): number {
    const paces = this.#paces;
    const endFrame = (this.#playedFrame = deviceFrame + frames);
    if (paces.length === 0) return frames;
    const passed = Math.round(this.#streamFrameAt(endFrame)) - Math.round(this.#streamFrameAt(deviceFrame));
    while (paces.length > 1 && paces[1].deviceFrame <= endFrame) paces.shift();
    if (paces.length === 1 && paces[0].speed === 1 && paces[0].deviceFrame <= endFrame) paces.length = 0;
    return passed;
  }

  /** Takes a block of the mix. `plainFrame` is the device's frame for it while the counts run together. */
  write(streamFrame: number, plainFrame: number, samples: Float32Array, frames: number): void {
    if (this.#running && this.#running.stretcher.input.endFrame !== streamFrame) this.#drain(this.#running);
    if (this.#running === null) {
      const last = this.#paces.at(-1);
      const speed = this.#speed;
      const deviceFrame = last
        ? Math.round(last.deviceFrame + (streamFrame - last.streamFrame) / last.speed)
        : plainFrame;
      if ((last?.speed ?? 1) !== speed) this.#paces.push({ deviceFrame, streamFrame, speed });
      if (speed === 1) return this.#emit(deviceFrame, samples, frames);
      this.#running = this.#works;
      this.#running.stretcher.restart(streamFrame);
      this.#hopFrame = deviceFrame - this.#running.stretcher.hopFrames;
      this.#writtenFrame = Math.max(this.#writtenFrame, deviceFrame);
    }
    deinterleave(this.#running.block, samples, 0, frames);
    this.#feed(this.#running, frames);
  }

  get #works(): Works {
    const channelCount = this.#channelCount;
    if (this.#worksByChannelCount[channelCount]) return this.#worksByChannelCount[channelCount];
    const stretcher = new LiveStretcher(this.#sampleRate, channelCount);
    const frames = Math.max(MAX_BLOCK_FRAMES, stretcher.hopFrames);
    const [block, samples] = [
      allocateChannels(channelCount, frames),
      new Float32Array(channelCount * frames),
    ];
    return (this.#worksByChannelCount[channelCount] = { stretcher, block, samples });
  }

  /** How much of the mix it holds back. There is always enough for one more hop, with which to hand over. */
  #heldFrames({ stretcher }: Works): number {
    return stretcher.lookAheadFrames + 2 * REVIEW_SPEED_RANGE.max * stretcher.hopFrames;
  }

  #streamFrameAt(deviceFrame: number): number {
    const paces = this.#paces;
    let index = paces.length - 1;
    while (index > 0 && paces[index].deviceFrame > deviceFrame) index--;
    const pace = paces[index];
    return deviceFrame < pace.deviceFrame
      ? pace.streamFrame - (pace.deviceFrame - deviceFrame)
      : streamFrameAt(pace, deviceFrame);
  }

  #feed(works: Works, frames: number): void {
    const { stretcher, block, samples } = works;
    const { input, hopFrames } = stretcher;
    const pace = this.#paces[this.#paces.length - 1];
    input.append(block, frames);
    while (streamFrameAt(pace, this.#hopFrame) + this.#heldFrames(works) <= input.endFrame) {
      const start = stretcher.step(streamFrameAt(pace, this.#hopFrame + hopFrames), pace.speed);
      copyOut(samples, stretcher.output.channels, start, hopFrames, block);
      this.#emit(this.#hopFrame, samples, hopFrames);
      this.#hopFrame += hopFrames;
    }
  }

  /** The mix has jumped, so silence pushes out what was held back, as far as that is still in time. */
  #drain(works: Works): void {
    this.#writtenFrame = Math.max(this.#writtenFrame, this.#playedFrame);
    for (let left = this.#heldFrames(works); left > 0; left -= MAX_BLOCK_FRAMES) {
      clearChannels(works.block, MAX_BLOCK_FRAMES);
      this.#feed(works, Math.min(left, MAX_BLOCK_FRAMES));
    }
    this.#running = null;
  }

  /** Fades from the stretcher to the mix as it is, and lets go of what was held back. */
  #handOver({ stretcher, block, samples }: Works, streamFrame: number): void {
    const { input, output, hopFrames } = stretcher;
    const start = stretcher.step(streamFrame + hopFrames, 1);
    for (let index = 0; index < block.length; index++) {
      const plain = input.channels[index].subarray(input.hold(streamFrame));
      for (let frame = 0; frame < hopFrames; frame++)
        plain[frame] += (1 - frame / hopFrames) * (output.channels[index][start + frame] - plain[frame]);
    }
    for (let done = 0; streamFrame + done < input.endFrame; done += hopFrames) {
      const frames = Math.min(hopFrames, input.endFrame - streamFrame - done);
      copyOut(samples, input.channels, input.hold(streamFrame + done), frames, block);
      this.#emit(this.#hopFrame + done, samples, frames);
    }
    this.#running = null;
  }

  /** The driver takes each frame once, and in order. */
  #emit(deviceFrame: number, samples: Float32Array, frames: number): void {
    const stale = Math.max(0, this.#writtenFrame - deviceFrame);
    if (stale >= frames) return;
    if (stale > 0) samples.copyWithin(0, stale * this.#channelCount, frames * this.#channelCount);
    this.#write(deviceFrame + stale, samples, frames - stale);
    this.#writtenFrame = deviceFrame + frames;
  }
}

/** Interleaves frames from anywhere in some channels, by way of `block`. */
function copyOut(
  samples: Float32Array,
  channels: Channels,
  start: number,
  frames: number,
  block: Channels,
): void {
  for (let index = 0; index < channels.length; index++)
    copyFrames(block[index], 0, channels[index], start, frames);
  interleave(samples, block, 0, frames);
}
