import { Ramp } from '../ramp.ts';
import { flushDenormal, gainToDb } from '../units.ts';
import { Frication, NO_FRICATION, type FricationSettings } from './frication.ts';
import { BreathNoise } from './tract-filters.ts';
import { VocalTract, tractSampleRate } from './vocal-tract.ts';

/** Little leaves the lips. This brings music back to about its own level. */
const RADIATION_GAIN = 50;
/** Noise this strong, against the level of the darkened input, is about as loud as that input when it is heard. */
const ASPIRATION_GAIN = 1.3;
const FRICATION_GAIN = 1.5;
/** The breath covers this share of its way to the input's level in a sample, which takes about 10 ms. */
const BREATH_FOLLOWING = 1 / 200;
const RESPONSE_FRAMES = 2048;

export interface VowelShape {
  readonly radii: ArrayLike<number>;
  readonly lengthCm: number;
  readonly velumCm: number;
  readonly frication: Readonly<FricationSettings>;
  /** The share of the input that is turned into breath at the glottis. */
  readonly aspiration: number;
  /** The input falls off above this, as the sound of the vocal folds does. */
  readonly brightnessHz: number;
}

/** One channel's tract, at its own rate, with the input in place of the vocal folds. Its breath follows that input. */
export class Speaker {
  readonly tract = new VocalTract();
  readonly #tiltGain = new Ramp();
  readonly #aspiration = new Ramp();
  readonly #hiss = new Frication();
  readonly #noise: BreathNoise;
  #tilted = 0;
  #breathLevel = 0;

  constructor(seed = 1) {
    this.#noise = new BreathNoise(seed);
  }

  set({ radii, lengthCm, velumCm, frication, aspiration, brightnessHz }: VowelShape): void {
    const sampleRate = tractSampleRate(lengthCm);
    this.tract.setLength(lengthCm);
    this.tract.setShape(radii, velumCm);
    this.#hiss.set(frication, sampleRate);
    this.#aspiration.moveTo(aspiration);
    this.#tiltGain.moveTo(-Math.expm1((-2 * Math.PI * brightnessHz) / sampleRate));
  }

  process(samples: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      this.#tilted = flushDenormal(this.#tilted + this.#tiltGain.next() * (samples[frame] - this.#tilted));
      samples[frame] = RADIATION_GAIN * this.#tilted;
    }
    if (this.#aspiration.restsAt(0) && this.#hiss.isSilent) {
      this.#breathLevel = 0;
      this.tract.process(samples, frames);
    } else this.#breathe(samples, frames);
  }

  reset(): void {
    this.tract.reset();
    this.#tiltGain.settle();
    this.#aspiration.settle();
    this.#hiss.reset();
    this.#noise.reset();
    this.#tilted = this.#breathLevel = 0;
  }

  #breathe(samples: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      const input = samples[frame];
      this.#breathLevel = flushDenormal(
        this.#breathLevel + BREATH_FOLLOWING * (Math.abs(input) - this.#breathLevel),
      );
      const breath = this.#breathLevel * this.#noise.next();
      const source = input + this.#aspiration.next() * (ASPIRATION_GAIN * breath - input);
      samples[frame] = this.tract.next(source, this.#hiss.next(FRICATION_GAIN * breath), this.#hiss.place);
    }
  }
}

/** The gain of a shape at each frequency, before any breath or level matching. It uses no kernel memory. */
export function vowelResponseDb(shape: VowelShape): (frequencyHz: number) => number {
  const speaker = new Speaker();
  speaker.set({ ...shape, frication: NO_FRICATION, aspiration: 0 });
  speaker.reset();
  const response = new Float32Array(RESPONSE_FRAMES).fill(1, 0, 1);
  speaker.process(response, RESPONSE_FRAMES);
  return (frequencyHz) => {
    const angle = (2 * Math.PI * frequencyHz) / speaker.tract.sampleRate;
    if (angle >= Math.PI) return -120;
    const cosine = Math.cos(angle);
    let first = 0;
    let second = 0;
    for (const sample of response) [first, second] = [sample + 2 * cosine * first - second, first];
    return gainToDb(Math.hypot(first - cosine * second, Math.sin(angle) * second));
  };
}
