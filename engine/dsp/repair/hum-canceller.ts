import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { clamp } from '../units.ts';
import { Harmonic, MainsClock } from './hum-filters.ts';

export const LOWEST_HUM_HZ = 40;
/** A step is the whole number of the hum's periods that is nearest to one over this. */
const STEPS_PER_SECOND = 50;
/** How far the hum may lie from the frequency that is given, as a share of it. */
const FURTHEST_DRIFT = 0.01;
const SILENCE_SECONDS = 0.0005;

/** Subtracts a hum and its harmonics from one channel, with no latency, following its level and its drift. */
export class HumCanceller {
  frequencyHz = 50;
  /** The mean square of what is being subtracted. */
  humPower = 0;
  readonly #clock = new MainsClock();
  readonly #sampleRate: number;
  readonly #harmonics: Harmonic[];
  readonly #heard: Float64Array;
  readonly #hum: Float64Array;
  /** A resonator for each harmonic, which plays it at the start of a step and measures it at the end. */
  readonly #twiceCosines: Float64Array;
  readonly #latests: Float64Array;
  readonly #befores: Float64Array;
  readonly #silenceFrames: number;
  /** Of the fundamental, in radians: at the start of this step, and for each frame. */
  #phase = 0;
  #phaseStep = 0;
  #stepFrames = 0;
  #position = 0;
  #zeros = 0;

  constructor(sampleRate: number, harmonicCount: number) {
    this.#sampleRate = sampleRate;
    this.#harmonics = Array.from({ length: harmonicCount }, () => new Harmonic());
    this.#heard = allocateFloat64(Math.ceil((2 * sampleRate) / LOWEST_HUM_HZ));
    this.#hum = allocateFloat64(this.#heard.length);
    [this.#twiceCosines, this.#latests, this.#befores] = [0, 1, 2].map(() =>
      allocateFloat64(8 * Math.ceil(harmonicCount / 8)),
    );
    this.#silenceFrames = Math.ceil(SILENCE_SECONDS * sampleRate);
  }

  reset(): void {
    for (let index = 0; index < this.#harmonics.length; index++) this.#harmonics[index].reset();
    this.#clock.reset();
    this.#phase = this.humPower = this.#stepFrames = this.#position = this.#zeros = 0;
  }

  process(samples: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      const sample = samples[frame];
      if (this.#stepFrames === 0) {
        if (sample === 0) continue;
        this.#startStep();
      }
      this.#zeros = sample === 0 ? this.#zeros + 1 : 0;
      this.#heard[this.#position] = sample;
      // Where a clip has ended there is no hum to cancel, and the next one will have another phase.
      if (this.#zeros < this.#silenceFrames) samples[frame] = sample - this.#hum[this.#position];
      if (this.#zeros >= this.#stepFrames) this.reset();
      else if (++this.#position === this.#stepFrames) {
        this.#learn();
        this.#startStep();
      }
    }
  }

  /** How many harmonics lie below half the sample rate. */
  get #usableCount(): number {
    return Math.min(this.#harmonics.length, Math.floor((0.95 * Math.PI) / this.#phaseStep));
  }

  #learn(): void {
    const frames = this.#stepFrames;
    const count = this.#usableCount;
    // It runs backwards, so that its phase is that of the step's start.
    kernels().resonatorsListen(
      this.#twiceCosines.byteOffset,
      this.#latests.byteOffset,
      this.#befores.byteOffset,
      count,
      this.#heard.byteOffset,
      this.#hum.byteOffset,
      frames,
    );
    for (let index = 0; index < count; index++) {
      const harmonic = this.#harmonics[index];
      const angle = (index + 1) * this.#phaseStep;
      const twiceCosine = this.#twiceCosines[index];
      const latest = this.#latests[index];
      const before = this.#befores[index];
      const real = (2 * latest - twiceCosine * before) / frames;
      const imaginary = (-2 * Math.sin(angle) * before) / frames;
      const cosine = Math.cos((index + 1) * this.#phase);
      const sine = Math.sin((index + 1) * this.#phase);
      harmonic.measuredReal = harmonic.playedReal + real * cosine + imaginary * sine;
      harmonic.measuredImaginary = harmonic.playedImaginary + imaginary * cosine - real * sine;
      harmonic.weigh();
    }
    const clock = this.#clock;
    clock.learn(this.#harmonics, count);
    for (let index = 0; index < count; index++) this.#harmonics[index].learn(clock, index + 1);
    this.#phase = (this.#phase + this.#phaseStep * frames + clock.turn) % (2 * Math.PI);
  }

  #startStep(): void {
    const periods = Math.round(this.frequencyHz / STEPS_PER_SECOND);
    const stepAngle = 2 * Math.PI * periods;
    const clock = this.#clock;
    clock.slip = clamp(clock.slip, -FURTHEST_DRIFT * stepAngle, FURTHEST_DRIFT * stepAngle);
    const periodFrames = this.#sampleRate / (this.frequencyHz * (1 + clock.slip / stepAngle));
    const frames = Math.round(periodFrames * periods);
    this.#stepFrames = frames;
    this.#phaseStep = (2 * Math.PI) / periodFrames;
    this.#position = this.humPower = 0;
    const count = this.#usableCount;
    for (let index = 0; index < count; index++) {
      const { playedReal: real, playedImaginary: imaginary } = this.#harmonics[index];
      this.humPower += (real ** 2 + imaginary ** 2) / 2;
      const angle = (index + 1) * this.#phaseStep;
      const phase = (index + 1) * this.#phase;
      this.#twiceCosines[index] = 2 * Math.cos(angle);
      this.#befores[index] = real * Math.cos(phase - angle) - imaginary * Math.sin(phase - angle);
      this.#latests[index] = real * Math.cos(phase) - imaginary * Math.sin(phase);
    }
    for (let index = count; index < this.#latests.length; index++)
      this.#latests[index] = this.#befores[index] = 0;
    kernels().clear(this.#hum.byteOffset, 2 * frames);
    kernels().resonatorsRing(
      this.#twiceCosines.byteOffset,
      this.#latests.byteOffset,
      this.#befores.byteOffset,
      count,
      this.#hum.byteOffset,
      frames,
    );
  }
}
