import { isDeviceInput, type InputId } from '../../session/sub-devices.ts';
import { silenceHistory, writeHistory, type InputHistories } from '../rings/input-history.ts';
import type { InputUse, ServerPatches } from './server-patches.ts';

/** Passes the inputs on to the histories that the recorder and the monitored tracks read, and finds the device's peaks. */
export class DeviceInputs {
  /** Linear, for each channel, since they were last cleared. */
  peaks = new Float32Array(0);
  readonly #historiesByUse = {
    recording: new Map() as InputHistories,
    monitoring: new Map() as InputHistories,
  };
  readonly #patches: ServerPatches;
  #histories: { readonly channel: InputId; readonly use: InputUse; readonly samples: Float32Array }[] = [];

  constructor(patches: ServerPatches) {
    this.#patches = patches;
  }

  setChannelCount(channelCount: number): void {
    this.peaks = new Float32Array(channelCount);
  }

  setHistories(use: InputUse, histories: InputHistories): void {
    this.#historiesByUse[use] = histories;
    this.#histories = (['recording', 'monitoring'] as const).flatMap((each) =>
      [...this.#historiesByUse[each]].map(([channel, samples]) => ({ channel, use: each, samples })),
    );
  }

  take(block: Float32Array, streamFrame: number, frames: number): void {
    const channelCount = this.peaks.length;
    for (let index = 0; index < this.#histories.length; index++) {
      const { channel, use, samples } = this.#histories[index];
      if (!isDeviceInput(channel)) this.#patches.take(channel, use, samples, streamFrame, frames);
      else if (channel < channelCount)
        writeHistory(samples, streamFrame, block, channel, channelCount, frames);
      else silenceHistory(samples, streamFrame, frames);
    }
  }

  skip(streamFrame: number, frames: number): void {
    for (const { samples } of this.#histories) silenceHistory(samples, streamFrame, frames);
  }

  measure(block: Float32Array, frames: number): void {
    const { peaks } = this;
    for (let channel = 0; channel < peaks.length; channel++) {
      for (let at = channel; at < frames * peaks.length; at += peaks.length) {
        const size = Math.abs(block[at]);
        if (size > peaks[channel]) peaks[channel] = size;
      }
    }
  }
}
