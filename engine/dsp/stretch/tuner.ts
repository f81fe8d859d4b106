import type { HeldAudio } from '../listening/held-audio.ts';
import { PitchFinder } from '../listening/pitch-finder.ts';
import { clamp, flushDenormal } from '../units.ts';
import { Transposer } from './transposer.ts';
import { hopFramesAt } from './vocoder.ts';

/** Half the widest step of any scale, and the margin below. */
const MAX_CORRECTION_SEMITONES = 2;
/** A new note must be this much nearer than the last, or a pitch between two would flutter. */
const MARGIN_SEMITONES = 0.3;

/** Moves the pitch of one voice to the nearest of some notes. Nothing here allocates as it runs. */
export class Tuner {
  readonly transposer: Transposer;
  /** As a MIDI key with a fraction, or 0 while there is no pitch. */
  sungKey = 0;
  correctionSemitones = 0;
  readonly #pitchFinder: PitchFinder;
  readonly #isAllowed: readonly boolean[];
  readonly #hopSeconds: number;
  #targetKey = NaN;
  #share = 1;
  #referenceHz = 440;
  #keepsFormants = true;

  /** `notes` count semitones from C. */
  constructor(context: { sampleRate: number; channelCount: number }, notes: readonly number[]) {
    const beforeHop = (input: HeldAudio, frame: number): void => this.#follow(input, frame);
    this.transposer = new Transposer({
      ...context,
      maxSemitones: MAX_CORRECTION_SEMITONES,
      keepAttacks: false,
      beforeHop,
    });
    this.#pitchFinder = new PitchFinder(context.sampleRate, context.channelCount);
    this.#isAllowed = Array.from({ length: 12 }, (_, note) => notes.some((allowed) => allowed % 12 === note));
    this.#hopSeconds = hopFramesAt(context.sampleRate) / context.sampleRate;
  }

  /** `speedSeconds` is the time constant of the correction. At 0 the pitch is held flat. */
  set(speedSeconds: number, referenceHz: number, keepFormants: boolean): void {
    this.#share = 1 - Math.exp(-this.#hopSeconds / speedSeconds);
    this.#referenceHz = referenceHz;
    this.#keepsFormants = keepFormants;
  }

  reset(): void {
    this.sungKey = this.correctionSemitones = 0;
    this.#targetKey = NaN;
    this.transposer.set(0, this.#keepsFormants);
    this.transposer.reset();
  }

  #follow(input: HeldAudio, frame: number): void {
    const pitchHz = this.#pitchFinder.pitchAt(input, frame);
    const sung = (this.sungKey = pitchHz && 69 + 12 * Math.log2(pitchHz / this.#referenceHz));
    this.#targetKey = pitchHz === 0 ? NaN : this.#targetOf(sung);
    const wanted =
      pitchHz && clamp(this.#targetKey - sung, -MAX_CORRECTION_SEMITONES, MAX_CORRECTION_SEMITONES);
    this.correctionSemitones = flushDenormal(
      this.correctionSemitones + this.#share * (wanted - this.correctionSemitones),
    );
    this.transposer.set(this.correctionSemitones, this.#keepsFormants);
  }

  #targetOf(sung: number): number {
    let below = Math.floor(sung);
    let above = below + 1;
    while (!this.#isAllowed[below % 12]) below--;
    while (!this.#isAllowed[above % 12]) above++;
    const nearest = sung - below <= above - sung ? below : above;
    const keepsLast = Math.abs(this.#targetKey - sung) < Math.abs(nearest - sung) + MARGIN_SEMITONES;
    return keepsLast ? this.#targetKey : nearest;
  }
}
