import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../../kernels/memory.ts';
import { BandMeter } from './bands.ts';
import { fftSizeNear } from './frame-spectra.ts';
import { RecentAudio, mixToMono } from './held-audio.ts';
import { tempoOf } from './tempo-choice.ts';

const WINDOW_SECONDS = 0.0213;
const BAND_EDGES_HZ = [0, 120, 250, 500, 1000, 2000, 4000, 8000, 16_000];
/** A rise is over the highest of this many hops, which hides the flutter of low notes and chords. */
const PAST_HOPS = 5;
const LONGEST_LAG_SECONDS = 8;
/** Each band's rises are measured against their mean over about this long. */
const MEAN_SECONDS = 1.5;
/** A sound whose rises are a smaller share of its level than this is steady, however regular they are. */
const LEAST_MOVEMENT = 0.015;

/** Finds the tempo of a stream in constant memory, from the autocorrelation of the rises in each band. */
export class TempoFinder {
  readonly #hopFrames: number;
  readonly #hopsPerSecond: number;
  readonly #audio: RecentAudio;
  readonly #mono: Float32Array[];
  readonly #meter: BandMeter;
  /** Each band's last few levels, the mean of its rises, and its latest rise. */
  readonly #memories: { past: Float64Array; mean: number; rise: number }[];
  /** Each band's rises, the latest first, twice over so that they can be read without wrapping. */
  readonly #histories: Float32Array[];
  readonly #products: Float32Array;
  #hops = 0;
  #squaredLevels = 0;

  constructor(sampleRate: number) {
    const size = fftSizeNear(WINDOW_SECONDS, sampleRate);
    this.#hopFrames = size / 2;
    this.#hopsPerSecond = sampleRate / this.#hopFrames;
    this.#audio = new RecentAudio(1, size);
    this.#mono = allocateChannels(1, this.#hopFrames);
    this.#meter = new BandMeter(size, 1, sampleRate, BAND_EDGES_HZ);
    this.#memories = Array.from(this.#meter.levels, () => ({
      past: new Float64Array(PAST_HOPS),
      mean: 0,
      rise: 0,
    }));
    this.#products = allocateFloat32(Math.ceil(LONGEST_LAG_SECONDS * this.#hopsPerSecond));
    this.#histories = allocateChannels(this.#memories.length, 2 * this.#products.length);
  }

  /** The channels lie in kernel memory. */
  write(channels: readonly Float32Array[], frames: number): void {
    const audio = this.#audio;
    for (let done = 0, count; done < frames; done += count) {
      count = Math.min(frames - done, this.#hopFrames - (audio.endFrame % this.#hopFrames));
      mixToMono(this.#mono[0], channels, done, count);
      audio.append(this.#mono, count);
      if (audio.endFrame % this.#hopFrames === 0) this.#addHop();
    }
  }

  /** Of all that has been written, or null if it has no pulse. */
  get tempoBpm(): number | null {
    const [power] = this.#products;
    if (!(power > LEAST_MOVEMENT ** 2 * this.#squaredLevels)) return null;
    // A lag that spans nearly all of the sound has too few products to be trusted.
    const usable = this.#products.subarray(0, Math.floor(0.8 * this.#hops));
    const likeness = usable.map((sum, lag) => (sum / power) * (this.#hops / (this.#hops - lag)));
    return tempoOf(likeness, this.#hopsPerSecond, this.#hops / this.#hopsPerSecond);
  }

  #addHop(): void {
    const lags = this.#products.length;
    const at = lags - 1 - (this.#hops++ % lags);
    const share = Math.max(1 / this.#hops, 1 / (MEAN_SECONDS * this.#hopsPerSecond));
    this.#meter.measure(this.#audio, this.#audio.endFrame - this.#hopFrames);
    for (let band = 0; band < this.#memories.length; band++) {
      const memory = this.#memories[band];
      const history = this.#histories[band];
      // Nearer to loudness than power is, and unlike a logarithm it tells a kick from a ghost note.
      const level = Math.sqrt(Math.sqrt(this.#meter.levels[band]));
      let rise = level;
      for (let back = 0; back < PAST_HOPS; back++) rise = Math.min(rise, level - memory.past[back]);
      rise = Math.max(0, rise);
      // Spread over two hops, since beats seldom lie a whole number of hops apart.
      const spread = rise + memory.rise;
      memory.mean += share * (spread - memory.mean);
      const value = Math.abs(spread - memory.mean) < 1e-9 ? 0 : spread - memory.mean;
      history[at] = history[at + lags] = value;
      kernels().addScaled(this.#products.byteOffset, history.byteOffset + 4 * at, lags, value);
      memory.past[this.#hops % PAST_HOPS] = level;
      memory.rise = rise;
      this.#squaredLevels += level * level;
    }
  }
}
