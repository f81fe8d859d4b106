import { FrameSpectra } from './frame-spectra.ts';
import type { HeldAudio } from './held-audio.ts';

/** The power in each of some bands, around one frame. Nothing here allocates as it runs. */
export class BandMeter {
  /** Mean squares. Bands that are too narrow for the window, or above Nyquist, are left out. */
  readonly levels: Float64Array;
  readonly #spectra: FrameSpectra;
  readonly #edges: Int32Array;
  readonly #scale: number;

  constructor(size: number, channelCount: number, sampleRate: number, edgesHz: readonly number[]) {
    const edges = edgesHz.map((hz) => Math.min(size / 2, Math.round((hz * size) / sampleRate)));
    this.#spectra = new FrameSpectra(size, channelCount);
    this.#edges = Int32Array.from(new Set(edges));
    this.#scale = 2 / (size * this.#spectra.window.reduce((sum, weight) => sum + weight * weight, 0));
    this.levels = new Float64Array(this.#edges.length - 1);
  }

  /** Returns the sum of the levels. */
  measure(audio: HeldAudio, centreFrame: number): number {
    const { power } = this.#spectra;
    const edges = this.#edges;
    let total = 0;
    this.#spectra.analyse(audio, centreFrame);
    for (let band = 0; band < this.levels.length; band++) {
      let sum = 0;
      for (let bin = edges[band]; bin < edges[band + 1]; bin++) sum += power[bin];
      total += this.levels[band] = sum * this.#scale;
    }
    return total;
  }
}
