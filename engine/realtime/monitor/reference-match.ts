import { RunningLoudness } from '../../dsp/loudness/running.ts';
import { dbToGain, gainToDb } from '../../dsp/units.ts';
import type { Channels } from '../../graph/channels.ts';
import { kernels } from '../../kernels/instance.ts';
import { Scope } from '../render/scope.ts';
import { REFERENCE_FIGURES } from '../telemetry-packet.ts';

/** As long as the short-term loudness of BS.1770: what the ear has just heard. */
const AVERAGING_SECONDS = 3;
/** The absolute gate of BS.1770. A pause in either is no reason to change the match. */
const GATE = dbToGain(-70);

/**
 * Finds the gain at which the reference is as loud as the mix. Both always play, so it is known at the switch. It is held
 * while the reference is heard, whose own dynamics are then untouched.
 */
export class ReferenceMatch {
  readonly #mix: RunningLoudness[] = [];
  readonly #reference: RunningLoudness;
  readonly #scope: Scope;
  readonly #sampleRate: number;
  /** The gain that matches, and the reference's highest sample so far. */
  readonly #figures = Float64Array.of(1, 0);
  #measuredFrames = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#reference = new RunningLoudness(sampleRate, 2, AVERAGING_SECONDS);
    this.#scope = new Scope(sampleRate);
  }

  /** It never takes the reference past full scale. */
  get gain(): number {
    return Math.min(this.#figures[0], Math.max(1, 1 / this.#figures[1]));
  }

  /** For another reference. */
  reset(): void {
    for (const loudness of [...Object.values(this.#mix), this.#reference]) loudness.energy = 0;
    this.#figures.set([1, 0]);
    this.#measuredFrames = 0;
  }

  measure(mix: Channels, reference: Channels, frames: number, isHeard: boolean): void {
    const peak = peakOf(reference, frames);
    this.#scope.push(reference, frames);
    this.#figures[1] = Math.max(this.#figures[1], peak);
    if (peak < GATE || peakOf(mix, frames) < GATE) return;
    const own = (this.#mix[mix.length] ??= new RunningLoudness(
      this.#sampleRate,
      mix.length,
      AVERAGING_SECONDS,
    ));
    own.measure(mix, frames);
    this.#reference.measure(reference, frames);
    const isKnown = this.#measuredFrames >= AVERAGING_SECONDS * this.#sampleRate;
    if (!isKnown) this.#measuredFrames += frames;
    if ((!isHeard || !isKnown) && this.#reference.energy > 0)
      this.#figures[0] = Math.sqrt(own.energy / this.#reference.energy);
  }

  /** Its gain, how far that falls short of a match, and its spectrum before the gain. */
  write(target: Float32Array, start: number): void {
    target[start] = gainToDb(this.gain);
    target[start + 1] = gainToDb(this.#figures[0] / this.gain);
    this.#scope.writeSpectrum(target, start + REFERENCE_FIGURES);
  }
}

function peakOf(channels: Channels, frames: number): number {
  let peak = 0;
  for (let index = 0; index < channels.length; index++)
    peak = Math.max(peak, kernels().peak(channels[index].byteOffset, frames));
  return peak;
}
