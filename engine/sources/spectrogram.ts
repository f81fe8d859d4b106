import { nextPowerOfTwo } from '../dsp/spectral/lane-fft.ts';
import { SpectrumAnalyzer } from '../dsp/spectral/spectrum.ts';
import { clamp, gainToDb } from '../dsp/units.ts';
import type { PlayableSource } from '../graph/plan-types.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { SPECTRUM_HIGH_HZ, SPECTRUM_LOW_HZ } from '../session/meters.ts';
import { withMemoryScope } from './blocks.ts';
import { checkpoint } from './job-control.ts';
import type { ReaderPool } from './reader-pool.ts';
import type { SourceWindow, SpectrogramRows } from './types.ts';

export const SPECTROGRAM_ROWS: SpectrogramRows = 128;
const FLOOR_DB = -120;
const WINDOW_SECONDS = 0.04;
/** A wide column is sampled at this many places, so that zooming out costs little. */
const MAX_WINDOWS_PER_COLUMN = 2;

/** Turns windows of audio into a spectrogram's columns. */
export class SpectrogramPainter {
  readonly windowFrames: number;
  readonly #analyzer: SpectrumAnalyzer;
  readonly #magnitudes: Float32Array;
  /** The borders of the rows, in FFT bins. */
  readonly #edges: Float64Array;

  constructor(sampleRate: number) {
    const size = (this.windowFrames = clamp(nextPowerOfTwo(sampleRate * WINDOW_SECONDS), 128, 16_384));
    this.#analyzer = new SpectrumAnalyzer({ size });
    this.#magnitudes = new Float32Array(size / 2 + 1);
    this.#edges = Float64Array.from({ length: SPECTROGRAM_ROWS + 1 }, (_, row) => {
      const frequencyHz = SPECTRUM_LOW_HZ * (SPECTRUM_HIGH_HZ / SPECTRUM_LOW_HZ) ** (row / SPECTROGRAM_ROWS);
      return (frequencyHz * size) / sampleRate;
    });
  }

  /** Raises each row of a column to the strongest level that any of the channels has there. */
  paint(channels: readonly Float32Array[], image: Uint8Array, column: number): void {
    for (const channel of channels) {
      this.#analyzer.magnitudes(channel, this.#magnitudes);
      for (let row = 0, at = column * SPECTROGRAM_ROWS; row < SPECTROGRAM_ROWS; row++, at++) {
        const shade = Math.round(255 * (1 - gainToDb(this.#levelOf(row)) / FLOOR_DB));
        image[at] = clamp(shade, image[at], 255);
      }
    }
  }

  #levelOf(row: number): number {
    const magnitudes = this.#magnitudes;
    const top = Math.min(this.#edges[row + 1], magnitudes.length - 1);
    if (this.#edges[row] >= top) return 0;
    // A low row is narrower than a bin, so it reads between two.
    const middle = (this.#edges[row] + top) / 2;
    const below = Math.floor(middle);
    let level = magnitudes[below] + (middle - below) * (magnitudes[below + 1] - magnitudes[below]);
    for (let bin = Math.ceil(this.#edges[row]); bin < top; bin++) level = Math.max(level, magnitudes[bin]);
    return level;
  }
}

export function readSpectrogram(
  source: PlayableSource | null,
  sampleRate: number,
  pool: ReaderPool,
  window: SourceWindow,
): Promise<Uint8Array> {
  const { startFrame, framesPerBin, bins } = window;
  return withMemoryScope(async (scope) => {
    const image = new Uint8Array(bins * SPECTROGRAM_ROWS);
    if (source === null) return image;
    const painter = scope.run(() => new SpectrogramPainter(sampleRate));
    const { windowFrames } = painter;
    const channels = scope.run(() => allocateChannels(source.channelCount, windowFrames));
    const windowsPerColumn = clamp(framesPerBin / windowFrames, 1, MAX_WINDOWS_PER_COLUMN);
    for (let index = 0; index < bins * windowsPerColumn; index++) {
      const centre = startFrame + Math.floor(((index + 0.5) * framesPerBin) / windowsPerColumn);
      if (centre < 0 || centre >= source.frames) continue;
      const lead = Math.max(0, windowFrames / 2 - centre);
      for (const channel of channels) channel.fill(0);
      pool.open(source).readAt(centre - windowFrames / 2 + lead, channels, lead, windowFrames - lead);
      painter.paint(channels, image, Math.floor(index / windowsPerColumn));
      await checkpoint({}, 0);
    }
    return image;
  });
}
