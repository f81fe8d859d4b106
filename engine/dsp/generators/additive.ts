import { WavedeskError } from '../../errors.ts';
import { checkRange, checkWhole } from '../filters/checks.ts';
import { clamp } from '../units.ts';
import { PeriodicSource, TURN, nyquistGain, type PeriodicOptions } from './periodic.ts';

export interface PartialList {
  /** Each partial's frequency as a multiple of the fundamental. */
  ratios: readonly number[];
  amplitudes: readonly number[];
  /** In cycles. The default is 0 for each. */
  phases?: readonly number[];
}

function checkPartials({
  ratios,
  amplitudes,
  phases = ratios.map(() => 0),
}: PartialList): Required<PartialList> {
  if (amplitudes.length !== ratios.length || phases.length !== ratios.length) {
    throw new WavedeskError(
      `Each of the ${ratios.length} ratios needs one amplitude, and one phase if any has.`,
    );
  }
  return {
    ratios: ratios.map((ratio, index) => checkRange(`ratios[${index}]`, ratio, 0, 1e6)),
    amplitudes: amplitudes.map((amplitude, index) =>
      checkRange(`amplitudes[${index}]`, amplitude, -1e6, 1e6),
    ),
    phases: phases.map((phase, index) => checkRange(`phases[${index}]`, phase, -1, 1)),
  };
}

function sumPartials(
  { ratios, amplitudes, phases }: Required<PartialList>,
  phase: number,
  step: number,
): number {
  let sum = 0;
  for (let index = 0; index < ratios.length; index++) {
    const gain = amplitudes[index] * nyquistGain(step * ratios[index]);
    if (gain !== 0) sum += gain * Math.sin(TURN * (phase * ratios[index] + phases[index]));
  }
  return sum;
}

/** A sum of sines at any ratios. Those above Nyquist are left out. */
export class PartialsOscillator extends PeriodicSource {
  readonly #partials: Required<PartialList>;

  constructor(options: PeriodicOptions & PartialList) {
    super(options);
    this.#partials = checkPartials(options);
  }

  valueAt(phase: number, step: number): number {
    return sumPartials(this.#partials, phase, step);
  }
}

/** One cycle of a sum of harmonics, for a `WavetableOscillator`. */
export function wavetableFromPartials(length: number, partials: PartialList): Float32Array {
  const checked = checkPartials(partials);
  checkWhole('length', length, 2, 2 ** 16);
  checked.ratios.forEach((ratio, index) =>
    checkWhole(`ratios[${index}]`, ratio, 0, Math.ceil(length / 2) - 1),
  );
  return Float32Array.from({ length }, (_, index) => sumPartials(checked, index / length, 0));
}

/** How many partials, `spacing` apart above the first, fit under Nyquist. The last one counts in part. */
function countUnderNyquist(wanted: number, step: number, spacing: number): number {
  return clamp((0.5 / step - 1) / spacing, step < 0.5 ? 1 : 0, wanted);
}

/** `count` harmonics of equal strength, in cosine phase, scaled to peak at 1. */
export class CosineSumOscillator extends PeriodicSource {
  readonly #count: number;
  readonly #offset: number;

  /** `withOffset` adds the constant term, which gives `(1 + 2 Σ cos kx) / (2 count + 1)`. */
  constructor(options: PeriodicOptions & { count: number; withOffset?: boolean }) {
    super(options);
    this.#count = checkWhole('count', options.count, 1, 100_000);
    this.#offset = options.withOffset ? 0.5 : 0;
  }

  valueAt(phase: number, step: number): number {
    const count = countUnderNyquist(this.#count, step, 1);
    if (count === 0) return 0;
    const whole = Math.floor(count);
    const angle = TURN * (phase - Math.round(phase));
    const sum =
      Math.abs(angle) < 1e-12 ? whole : Math.sin((whole + 0.5) * angle) / (2 * Math.sin(angle / 2)) - 0.5;
    return (this.#offset + sum + (count - whole) * Math.cos((whole + 1) * angle)) / (count + this.#offset);
  }
}

export interface SineSummationOptions extends PeriodicOptions {
  /** How many partials lie above the fundamental. The default is 1. */
  sidebands?: number;
  /** Each partial's amplitude over the one below. The default is 0.5. */
  rolloff?: number;
  /** The distance between partials, as a multiple of the fundamental. The default is 1. */
  spacing?: number;
}

/** Moorer's closed form for partials that fall off evenly, scaled to stay within ±1. */
export class SineSummationOscillator extends PeriodicSource {
  readonly #count: number;
  readonly #rolloff: number;
  readonly #spacing: number;
  readonly #scale: number;

  constructor(options: SineSummationOptions) {
    super(options);
    this.#count = checkWhole('sidebands', options.sidebands ?? 1, 0, 100_000) + 1;
    this.#rolloff = checkRange('rolloff', options.rolloff ?? 0.5, -0.9999, 0.9999);
    this.#spacing = checkRange('spacing', options.spacing ?? 1, 0.001, 1000);
    const size = Math.abs(this.#rolloff);
    this.#scale = (1 - size) / (1 - size ** this.#count);
  }

  valueAt(phase: number, step: number): number {
    const count = countUnderNyquist(this.#count, step, this.#spacing);
    const whole = Math.floor(count);
    const rolloff = this.#rolloff;
    const angle = TURN * phase;
    const gap = angle * this.#spacing;
    const weight = rolloff ** whole;
    const beyond = Math.sin(angle + whole * gap);
    const head = Math.sin(angle) - rolloff * Math.sin(angle - gap);
    const tail = weight * (beyond - rolloff * Math.sin(angle + (whole - 1) * gap));
    const sum = (head - tail) / (1 + rolloff * rolloff - 2 * rolloff * Math.cos(gap));
    return this.#scale * (sum + (count - whole) * weight * beyond);
  }
}
