import { silenceHistory, writeHistory, type InputHistories } from '../rings/input-history.ts';

/** Passes the device's input on to the histories that the recorder and the monitored tracks read, and finds its peaks. */
export class DeviceInputs {
  /** Linear, for each channel, since they were last cleared. */
  peaks = new Float32Array(0);
  readonly #historiesByUse = {
    recording: new Map() as InputHistories,
    monitoring: new Map() as InputHistories,
  };
  #histories: { readonly channel: number; readonly samples: Float32Array }[] = [];

  setChannelCount(channelCount: number): void {
    this.peaks = new Float32Array(channelCount);
  }

  setHistories(use: 'recording' | 'monitoring', histories: InputHistories): void {
    this.#historiesByUse[use] = histories;
    this.#histories = Object.values(this.#historiesByUse).flatMap((each) =>
      [...each].map(([channel, samples]) => ({ channel, samples })),
    );
  }

  take(block: Float32Array, streamFrame: number, frames: number): void {
    const channelCount = this.peaks.length;
    for (let index = 0; index < this.#histories.length; index++) {
      const { channel, samples } = this.#histories[index];
      if (channel < channelCount) writeHistory(samples, streamFrame, block, channel, channelCount, frames);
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
