import { SpectrumAnalyzer } from '../../dsp/spectral/index.ts';
import type { Channels } from '../../graph/channels.ts';
import { SPECTRUM_BINS, SPECTRUM_HIGH_HZ, SPECTRUM_LOW_HZ } from '../../session/meters.ts';
import { SILENCE_DB, WAVEFORM_FRAMES } from '../telemetry-packet.ts';

const WINDOW_FRAMES = 4096;

/** Keeps the latest samples of one signal, and gives their waveform and spectrum. */
export class Scope {
  /** Every sample is stored twice, so that the latest window is always in one piece. */
  readonly #samples = new Float32Array(2 * WINDOW_FRAMES);
  readonly #analyzer = new SpectrumAnalyzer({ size: WINDOW_FRAMES });
  readonly #magnitudes = new Float32Array(this.#analyzer.binCount);
  /** Where each of the spectrum's bins begins and ends, in the FFT's bins. */
  readonly #edges: Float64Array;
  #oldest = 0;

  constructor(sampleRate: number) {
    const ratio = SPECTRUM_HIGH_HZ / SPECTRUM_LOW_HZ;
    this.#edges = Float64Array.from({ length: SPECTRUM_BINS + 1 }, (_, edge) => {
      const frequencyHz = SPECTRUM_LOW_HZ * ratio ** ((edge - 0.5) / (SPECTRUM_BINS - 1));
      return (frequencyHz * WINDOW_FRAMES) / sampleRate;
    });
  }

  /** Takes the mean of the channels. */
  push(channels: Channels, frames: number): void {
    const samples = this.#samples;
    let at = this.#oldest;
    for (let frame = 0; frame < frames; frame++, at = (at + 1) % WINDOW_FRAMES) {
      let sum = 0;
      for (let index = 0; index < channels.length; index++) sum += channels[index][frame];
      samples[at] = samples[at + WINDOW_FRAMES] = sum / channels.length;
    }
    this.#oldest = at;
  }

  writeWaveform(target: Float32Array, start: number): void {
    const first = this.#oldest + WINDOW_FRAMES - WAVEFORM_FRAMES;
    for (let frame = 0; frame < WAVEFORM_FRAMES; frame++)
      target[start + frame] = this.#samples[first + frame];
  }

  /** A wide bin shows its highest line, and a narrow one is read off between the two lines beside it. */
  writeSpectrum(target: Float32Array, start: number): void {
    const magnitudes = this.#magnitudes;
    this.#analyzer.magnitudes(this.#samples, magnitudes, this.#oldest);
    for (let bin = 0; bin < SPECTRUM_BINS; bin++) {
      const low = this.#edges[bin];
      const high = this.#edges[bin + 1];
      const below = Math.floor((low + high) / 2);
      let size = 0;
      if (high < magnitudes.length - 1) {
        size = magnitudes[below] + ((low + high) / 2 - below) * (magnitudes[below + 1] - magnitudes[below]);
        for (let line = Math.ceil(low); line < high; line++) size = Math.max(size, magnitudes[line]);
      }
      target[start + bin] = Math.max(SILENCE_DB, 20 * Math.log10(size));
    }
  }
}
