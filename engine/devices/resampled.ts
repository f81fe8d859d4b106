import { Resampler } from '../dsp/resample/index.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { deinterleave, interleave } from './interleave.ts';
import type { AudioStream, StreamHandler } from './types.ts';

/** Covers the rounding of block sizes at both rates. */
const SPARE_FRAMES = 4;

/** One direction of a converted stream. It starts with enough silence that a read never comes up short. */
class Converter {
  readonly delaySeconds: number;
  readonly #resampler: Resampler;
  readonly #channels: Float32Array[];

  constructor(channelCount: number, fromRate: number, toRate: number, maxFrames: number) {
    this.#resampler = new Resampler({ channelCount, fromRate, toRate, variable: true });
    this.#channels = allocateChannels(channelCount, maxFrames);
    let primedFrames = 0;
    while (this.#resampler.read(this.#channels, 1) === 0)
      primedFrames += this.#resampler.write(this.#channels, 1);
    primedFrames += this.#resampler.write(this.#channels, SPARE_FRAMES * Math.ceil(fromRate / toRate));
    this.delaySeconds = primedFrames / fromRate - 1 / toRate;
  }

  convert(source: Float32Array, sourceFrames: number, target: Float32Array, targetFrames: number): void {
    deinterleave(this.#channels, source, 0, sourceFrames);
    this.#resampler.write(this.#channels, sourceFrames);
    this.#resampler.read(this.#channels, targetFrames);
    interleave(target, this.#channels, 0, targetFrames);
  }
}

/** The stream as it is if it runs at `sampleRate`, or else wrapped so that its handler sees that rate. */
export function atRate(stream: AudioStream, sampleRate: number): AudioStream {
  const { format } = stream;
  if (format.sampleRate === sampleRate) return stream;
  const ratio = sampleRate / format.sampleRate;
  const maxFrames = Math.ceil(stream.maxFrames * ratio);
  const converter = (channelCount: number, fromRate: number, toRate: number): Converter | undefined =>
    channelCount === 0
      ? undefined
      : new Converter(channelCount, fromRate, toRate, Math.max(maxFrames, stream.maxFrames, 256));
  const inward = converter(format.inputChannels, format.sampleRate, sampleRate);
  const outward = converter(format.outputChannels, sampleRate, format.sampleRate);
  const input = new Float32Array(maxFrames * format.inputChannels);
  const output = new Float32Array(maxFrames * format.outputChannels);
  const delaySeconds = (inward?.delaySeconds ?? 0) + (outward?.delaySeconds ?? 0);

  function start(handler: StreamHandler): void {
    // In whole numbers, so that the two sides never drift apart.
    let remainder = 0;
    stream.start({
      process(deviceInput, deviceOutput, deviceFrames) {
        const scaled = remainder + deviceFrames * sampleRate;
        const frames = Math.floor(scaled / format.sampleRate);
        remainder = scaled % format.sampleRate;
        inward?.convert(deviceInput, deviceFrames, input, frames);
        handler.process(input, output, frames);
        outward?.convert(output, frames, deviceOutput, deviceFrames);
      },
      dropout: (lostFrames) => handler.dropout(Math.round(lostFrames * ratio)),
      lost: () => handler.lost(),
    });
  }

  const roundTripFrames = Math.round(stream.roundTripFrames * ratio + delaySeconds * sampleRate);
  return { format, roundTripFrames, maxFrames, start, close: () => stream.close() };
}
