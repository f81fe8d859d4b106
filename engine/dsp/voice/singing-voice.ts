import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { SignalSource } from '../generators/periodic.ts';
import { PullResampler } from '../resample/pull.ts';
import { Lag } from '../smoothing/lag.ts';
import { GlottalSource } from './glottis.ts';
import { BreathNoise, FricationFilter } from './tract-filters.ts';
import { VocalTract, type VocalTractOptions } from './vocal-tract.ts';

const CHUNK_FRAMES = 32;
/** Little leaves the lips. This brings a low note to about -27 dBFS, with room for a high one on a formant. */
const OUTPUT_GAIN = 8;
/** Noise this strong, against a pulse of height 1, is about as loud as the voice. */
const NOISE_GAIN = 0.12;

export interface SingingVoiceOptions extends VocalTractOptions {
  sampleRate: number;
  frequencyHz: number;
  /** From 0 (soft) to 1 (pressed). The default is 0.5. */
  effort?: number;
  /** From 0 (clear) to 1 (a whisper). The default is 0. */
  breathiness?: number;
  /** A hiss made at a place from 0 (glottis) to 1 (lips), with a level from 0 to 1. */
  frication?: { level: number; place: number; centreHz: number; bandwidthHz: number };
  seed?: number;
}

/** Vocal folds and breath through a vocal tract, at any sample rate. */
export class SingingVoice extends SignalSource {
  readonly #tract: VocalTract;
  readonly #glottis: GlottalSource;
  readonly #noise: BreathNoise;
  /** Taken off, or it would pass through the throat as an offset. It fades in, since a step would thump. */
  readonly #steadyFlow: Lag;
  readonly #hiss: FricationFilter;
  readonly #hissLevel: number;
  readonly #hissPlace: number;
  readonly #breathiness: number;
  readonly #resampler: PullResampler;
  readonly #chunk = [new Float32Array(CHUNK_FRAMES)];
  #offset = CHUNK_FRAMES;
  #frequencyHz = 0;

  constructor(options: SingingVoiceOptions) {
    super();
    const { level, place, centreHz, bandwidthHz } = options.frication ?? {
      level: 0,
      place: 1,
      centreHz: 4000,
      bandwidthHz: 1000,
    };
    this.#tract = new VocalTract(options);
    const fromRate = this.#tract.sampleRate;
    this.#glottis = new GlottalSource({ sampleRate: fromRate });
    this.#glottis.setEffort(options.effort ?? 0.5);
    this.#steadyFlow = new Lag({ sampleRate: fromRate, lagSeconds: 0.05 });
    this.#noise = new BreathNoise(options.seed);
    this.#hiss = new FricationFilter(fromRate, centreHz, bandwidthHz);
    this.#hissLevel = checkRange('frication.level', level, 0, 1);
    this.#hissPlace = checkRange('frication.place', place, 0, 1);
    this.#breathiness = checkRange('breathiness', options.breathiness ?? 0, 0, 1);
    this.frequencyHz = options.frequencyHz;
    const toRate = checkSampleRate(options.sampleRate);
    this.#resampler = new PullResampler(
      { channelCount: 1, fromRate, toRate, quality: 'fastest', variable: true, chunkFrames: CHUNK_FRAMES },
      (channels, frames) => this.#sing(channels[0], frames),
    );
  }

  get frequencyHz(): number {
    return this.#frequencyHz;
  }

  /** Like a change of shape, this is heard a few milliseconds later. */
  set frequencyHz(frequencyHz: number) {
    this.#frequencyHz = checkRange('frequencyHz', frequencyHz, 1, 4000);
  }

  setShape(radii: ArrayLike<number>, velumCm?: number): void {
    this.#tract.setShape(radii, velumCm);
  }

  next(): number {
    if (this.#offset === CHUNK_FRAMES) {
      this.#resampler.read(this.#chunk);
      this.#offset = 0;
    }
    return this.#chunk[0][this.#offset++];
  }

  reset(): void {
    this.#tract.reset();
    this.#glottis.reset();
    this.#noise.reset();
    this.#steadyFlow.reset();
    this.#hiss.reset();
    this.#resampler.reset();
    this.#offset = CHUNK_FRAMES;
  }

  #sing(target: Float32Array, frames: number): number {
    const voiced = 1 - this.#breathiness;
    for (let frame = 0; frame < frames; frame++) {
      const flow = this.#glottis.next(this.#frequencyHz);
      // While the folds vibrate, air passes only when they are open.
      const breath = this.#noise.next() * (voiced * flow + this.#breathiness);
      const source =
        voiced * (flow - this.#steadyFlow.next(this.#glottis.mean)) + NOISE_GAIN * this.#breathiness * breath;
      const hiss = this.#hissLevel * this.#hiss.next(breath);
      target[frame] = OUTPUT_GAIN * this.#tract.next(source, hiss, this.#hissPlace);
    }
    return frames;
  }
}
