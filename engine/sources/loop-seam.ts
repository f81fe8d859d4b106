// A rate converter hears silence beyond both ends of a file, so a loop that touches an end would click at each turn.
import { resampledFrames, type ResamplerOptions } from '../dsp/resample/resampler.ts';
import type { SampleLoop } from '../formats/types.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { resampling, type BlockSink } from './blocks.ts';

/** More than any of the converter's filters reaches. */
const REACH_FRAMES = 4096;
/** A loop is held in memory, and one that is longer than this is no sampler's. */
const LONGEST_LOOP_SAMPLES = 2 ** 24;
/** How much of each end of a source is kept for its seam, and how much of that is played from the seam. */
const [EDGE_FRAMES, SEAM_FRAMES] = [16_384, 2048];

const greatestDivisor = (first: number, second: number): number =>
  second === 0 ? first : greatestDivisor(second, first % second);

/** The input frames after which the two rates' samples coincide again, or null if that is too long to be of use. */
function periodOf({ fromRate, toRate }: ResamplerOptions): number | null {
  const period = fromRate / greatestDivisor(fromRate, toRate);
  return fromRate !== toRate && Number.isInteger(fromRate) && period <= REACH_FRAMES ? period : null;
}

/** As `resampling`, but beyond an end that the loop touches, the converter hears the loop go round. It allocates kernel memory. */
export function resamplingLoop(
  options: ResamplerOptions,
  loop: SampleLoop | undefined,
  next: BlockSink,
): BlockSink {
  const { channelCount, fromRate, toRate } = options;
  const period = periodOf(options);
  if (
    !loop ||
    loop.direction ||
    period === null ||
    loop.endFrame * channelCount > LONGEST_LOOP_SAMPLES ||
    loop.endFrame <= loop.startFrame
  )
    return resampling(options, next);
  const { startFrame, endFrame } = loop;
  const held = Array.from({ length: channelCount }, () => new Float32Array(endFrame));
  const leadFrames = startFrame === 0 ? period * Math.ceil(REACH_FRAMES / period) : 0;
  let inputFrames = 0;
  let position = -resampledFrames(leadFrames, fromRate, toRate);
  const converter = resampling(options, {
    write(channels, frames) {
      const [from, to] = [
        Math.max(0, -position),
        Math.min(frames, resampledFrames(inputFrames, fromRate, toRate) - position),
      ];
      if (to > from)
        next.write(
          channels.map((channel) => channel.subarray(from)),
          to - from,
        );
      position += frames;
    },
    end: () => next.end?.(),
  });
  const around = allocateChannels(channelCount, 2 * REACH_FRAMES);
  const goRound = (from: number, frames: number): void => {
    const length = endFrame - startFrame;
    for (const [index, channel] of around.entries())
      for (let frame = 0; frame < frames; frame++)
        channel[frame] = held[index][startFrame + ((((from + frame) % length) + length) % length)];
    converter.write(around, frames);
  };
  return {
    write(channels, frames) {
      const kept = Math.min(frames, Math.max(0, endFrame - inputFrames));
      if (kept > 0)
        held.forEach((channel, index) => channel.set(channels[index].subarray(0, kept), inputFrames));
      inputFrames += frames;
      if (kept > 0 && inputFrames >= endFrame) {
        goRound(-leadFrames, leadFrames);
        converter.write(held, endFrame);
      }
      if (kept < frames)
        converter.write(
          channels.map((channel) => channel.subarray(kept)),
          frames - kept,
        );
    },
    end() {
      if (inputFrames === endFrame) goRound(0, REACH_FRAMES);
      else if (inputFrames < endFrame) {
        position = 0;
        converter.write(held, inputFrames);
      }
      converter.end?.();
    },
  };
}

/** Watches a file on its way to a converter, to make the two ends that it has when all of it is looped. */
export class SeamMaker implements BlockSink {
  readonly #options: ResamplerOptions;
  readonly #period: number;
  readonly #head: Float32Array[];
  readonly #tail: Float32Array[];
  #frames = 0;

  /** Null if there is no conversion, or none that a seam can be made for. */
  static for(options: ResamplerOptions): SeamMaker | null {
    const period = periodOf(options);
    return period === null ? null : new SeamMaker(options, period);
  }

  private constructor(options: ResamplerOptions, period: number) {
    const edge = (): Float32Array[] =>
      Array.from({ length: options.channelCount }, () => new Float32Array(EDGE_FRAMES));
    this.#options = options;
    this.#period = period;
    [this.#head, this.#tail] = [edge(), edge()];
  }

  write(channels: readonly Float32Array[], frames: number): void {
    for (const [index, channel] of channels.entries()) {
      const block = channel.subarray(0, frames);
      if (this.#frames < EDGE_FRAMES)
        this.#head[index].set(block.subarray(0, EDGE_FRAMES - this.#frames), this.#frames);
      this.#tail[index]
        .copyWithin(0, frames)
        .set(block.subarray(-EDGE_FRAMES), Math.max(0, EDGE_FRAMES - frames));
    }
    this.#frames += frames;
  }

  /** Writes the first frames of the converted loop, and then as many of its last. It allocates kernel memory. */
  writeSeam(sink: BlockSink): void {
    // Whole periods are left out of the middle, so the end falls on the same samples as in the whole file.
    const surplus = Math.max(0, this.#frames - 2 * EDGE_FRAMES);
    const frames = this.#frames - this.#period * Math.ceil(surplus / this.#period);
    const headFrames = Math.min(frames, EDGE_FRAMES);
    const { fromRate, toRate, channelCount } = this.#options;
    const outputFrames = resampledFrames(frames, fromRate, toRate);
    const output = Array.from({ length: channelCount }, () => new Float32Array(outputFrames));
    let position = 0;
    const converter = resamplingLoop(
      this.#options,
      { startFrame: 0, endFrame: frames },
      {
        write(channels, count) {
          output.forEach((channel, index) => channel.set(channels[index].subarray(0, count), position));
          position += count;
        },
      },
    );
    converter.write(this.#head, headFrames);
    converter.write(
      this.#tail.map((channel) => channel.subarray(EDGE_FRAMES - (frames - headFrames))),
      frames - headFrames,
    );
    converter.end?.();
    const half = Math.min(SEAM_FRAMES, outputFrames >> 1);
    sink.write(output, half);
    sink.write(
      output.map((channel) => channel.subarray(outputFrames - half)),
      half,
    );
  }
}
