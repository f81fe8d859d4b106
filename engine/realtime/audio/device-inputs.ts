import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import type { Channels } from '../../graph/channels.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';
import { silenceHistory, writeHistory, type InputHistories } from '../rings/input-history.ts';

/** The block that has just come from the device, for the histories, the meters and the monitored tracks. */
export class DeviceInputs {
  /** Linear, for each channel, since they were last cleared. */
  peaks = new Float32Array(0);
  /** Where the current span starts within the block. */
  spanStart = 0;
  readonly #buffers = allocateChannels(MAX_STRIP_CHANNELS, MAX_BLOCK_FRAMES);
  readonly #spans = Array.from({ length: MAX_STRIP_CHANNELS + 1 }, (_, count) =>
    this.#buffers.slice(0, count),
  );
  #block: Float32Array = new Float32Array(0);
  #histories: { readonly channel: number; readonly samples: Float32Array }[] = [];

  setChannelCount(channelCount: number): void {
    this.peaks = new Float32Array(channelCount);
  }

  setHistories(histories: InputHistories): void {
    this.#histories = [...histories].map(([channel, samples]) => ({ channel, samples }));
  }

  take(block: Float32Array, streamFrame: number, frames: number): void {
    const channelCount = this.peaks.length;
    this.#block = block;
    for (let index = 0; index < this.#histories.length; index++) {
      const { channel, samples } = this.#histories[index];
      if (channel < channelCount) writeHistory(samples, streamFrame, block, channel, channelCount, frames);
      else silenceHistory(samples, streamFrame, frames);
    }
  }

  skip(streamFrame: number, frames: number): void {
    for (const { samples } of this.#histories) silenceHistory(samples, streamFrame, frames);
  }

  measure(frames: number): void {
    const { peaks } = this;
    const block = this.#block;
    for (let channel = 0; channel < peaks.length; channel++) {
      for (let at = channel; at < frames * peaks.length; at += peaks.length) {
        const size = Math.abs(block[at]);
        if (size > peaks[channel]) peaks[channel] = size;
      }
    }
  }

  /** Those of the wanted channels that the device has, until the next call. */
  span(wanted: readonly number[], frames: number): Channels {
    const stride = this.peaks.length;
    const block = this.#block;
    let count = 0;
    for (let index = 0; index < wanted.length && count < MAX_STRIP_CHANNELS; index++) {
      if (wanted[index] >= stride) continue;
      const target = this.#buffers[count++];
      for (let frame = 0, at = this.spanStart * stride + wanted[index]; frame < frames; frame++, at += stride)
        target[frame] = block[at];
      kernels().zeroNonFinite(target.byteOffset, frames);
    }
    return this.#spans[count];
  }
}
