import { allocateChannels } from '../../kernels/memory.ts';
import { copyFrames } from '../../kernels/staging.ts';
import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { SignalSource } from '../generators/periodic.ts';
import { PullResampler } from '../resample/pull.ts';
import { Ramp } from '../ramp.ts';
import { Lag } from '../smoothing/lag.ts';
import { Frication, NO_FRICATION, type FricationSettings } from './frication.ts';
import { GLOTTAL_FRAMES, GlottalSource } from './glottis.ts';
import { BreathNoise } from './tract-filters.ts';
import { VocalTract, type VocalTractOptions } from './vocal-tract.ts';

const CHUNK_FRAMES = GLOTTAL_FRAMES;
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
  frication?: FricationSettings;
  seed?: number;
}

/** Vocal folds and breath through a vocal tract, at any sample rate. */
export class SingingVoice extends SignalSource {
  readonly #tract: VocalTract;
  readonly #glottis: GlottalSource;
  readonly #noise: BreathNoise;
  /** Taken off, or it would pass through the throat as an offset. It fades in, since a step would thump. */
  readonly #steadyFlow: Lag;
  readonly #hiss = new Frication();
  readonly #breathiness = new Ramp();
  readonly #sampleRate: number;
  /** The tract's rate as the folds were made for it, and as it is now. */
  readonly #firstRate: number;
  #tractRate: number;
  readonly #resampler: PullResampler;
  readonly #chunk = allocateChannels(1, CHUNK_FRAMES);
  readonly #breaths = new Float64Array(CHUNK_FRAMES);
  readonly #hisses = new Float64Array(CHUNK_FRAMES);
  readonly #places = new Float64Array(CHUNK_FRAMES);
  #offset = CHUNK_FRAMES;
  #frequencyHz = 0;

  constructor(options: SingingVoiceOptions) {
    super();
    this.#tract = new VocalTract(options);
    const fromRate = (this.#firstRate = this.#tractRate = this.#tract.sampleRate);
    this.#glottis = new GlottalSource({ sampleRate: fromRate });
    this.#glottis.setEffort(options.effort ?? 0.5);
    this.#steadyFlow = new Lag({ sampleRate: fromRate, lagSeconds: 0.05 });
    this.#noise = new BreathNoise(options.seed);
    this.setFrication(options.frication ?? NO_FRICATION);
    this.setBreathiness(options.breathiness ?? 0);
    this.#hiss.reset();
    this.#breathiness.settle();
    this.frequencyHz = options.frequencyHz;
    const toRate = (this.#sampleRate = checkSampleRate(options.sampleRate));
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

  setLength(lengthCm: number): void {
    this.#tract.setLength(lengthCm);
  }

  setEffort(effort: number): void {
    this.#glottis.setEffort(effort);
  }

  setBreathiness(breathiness: number): void {
    this.#breathiness.moveTo(checkRange('breathiness', breathiness, 0, 1));
  }

  setFrication(frication: Readonly<FricationSettings>): void {
    this.#hiss.set(frication, this.#tractRate);
  }

  next(): number {
    this.#refill();
    return this.#chunk[0][this.#offset++];
  }

  override fill(target: Float32Array, frames = target.length): Float32Array {
    const end = Math.min(frames, target.length);
    for (let done = 0, count; done < end; done += count) {
      this.#refill();
      count = Math.min(end - done, CHUNK_FRAMES - this.#offset);
      copyFrames(target, done, this.#chunk[0], this.#offset, count);
      this.#offset += count;
    }
    return target;
  }

  reset(): void {
    this.#tract.reset();
    this.#glottis.reset();
    this.#noise.reset();
    this.#steadyFlow.reset();
    this.#hiss.reset();
    this.#breathiness.settle();
    this.#resampler.reset();
    this.#followLength();
    this.#offset = CHUNK_FRAMES;
  }

  #refill(): void {
    if (this.#offset < CHUNK_FRAMES) return;
    this.#resampler.read(this.#chunk);
    this.#offset = 0;
  }

  #followLength(): void {
    this.#tractRate = this.#tract.sampleRate;
    this.#hiss.tune(this.#tractRate);
    this.#resampler.setRatio(this.#sampleRate / this.#tractRate);
  }

  /** Each stage is a loop of its own, small enough for V8 to inline its calls, so that no sample is boxed. */
  #sing(target: Float32Array, frames: number): number {
    if (this.#tract.sampleRate !== this.#tractRate) this.#followLength();
    this.#glottis.render(this.#frequencyHz * (this.#firstRate / this.#tractRate), frames);
    this.#drawBreath(frames);
    this.#mixBreath(frames);
    this.#makeHiss(frames);
    this.#speak(target, frames);
    return frames;
  }

  #drawBreath(frames: number): void {
    for (let frame = 0; frame < frames; frame++) this.#breaths[frame] = this.#noise.next();
  }

  #mixBreath(frames: number): void {
    const { flows, mean } = this.#glottis;
    for (let frame = 0; frame < frames; frame++) {
      const breathiness = this.#breathiness.next();
      const voiced = 1 - breathiness;
      // While the folds vibrate, air passes only when they are open.
      const breath = (this.#breaths[frame] *= voiced * flows[frame] + breathiness);
      flows[frame] =
        voiced * (flows[frame] - this.#steadyFlow.next(mean)) + NOISE_GAIN * breathiness * breath;
    }
  }

  #makeHiss(frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.#hisses[frame] = this.#hiss.next(this.#breaths[frame]);
      this.#places[frame] = this.#hiss.place;
    }
  }

  #speak(target: Float32Array, frames: number): void {
    const { flows } = this.#glottis;
    for (let frame = 0; frame < frames; frame++)
      target[frame] = OUTPUT_GAIN * this.#tract.next(flows[frame], this.#hisses[frame], this.#places[frame]);
  }
}
