import { kernels } from '../../kernels/instance.ts';
import { allocateFloat64 } from '../../kernels/memory.ts';
import { checkRange } from '../filters/checks.ts';
import { clamp, gainToDb } from '../units.ts';
import { KeyedDynamics, feedbackOf } from './keyed.ts';

const DB_PER_OCTAVE = gainToDb(2);

export interface CompressorCurve {
  /** The default is -20. */
  thresholdDb?: number;
  /** Decibels in for each decibel out, above the threshold. The default is 4. */
  ratio?: number;
  /** The width of the bend, centred on the threshold. The default is 0. */
  kneeDb?: number;
}

export interface CompressorSettings extends CompressorCurve {
  /** The time in which the reduction covers 63% of a rise. The default is 0.01. */
  attackSeconds?: number;
  /** The same for a fall. The default is 0.1. */
  releaseSeconds?: number;
}

/** How far a steady level is turned down, as a positive figure. */
export function compressorReductionDb(levelDb: number, curve: Readonly<CompressorCurve>): number {
  const { thresholdDb = -20, ratio = 4, kneeDb = 0 } = curve;
  const over = Math.max(0, levelDb - thresholdDb + kneeDb / 2);
  const inKnee = clamp(over, 0, kneeDb);
  return (1 - 1 / ratio) * (over - inKnee + (inKnee > 0 ? inKnee ** 2 / (2 * kneeDb) : 0));
}

/**
 * A feed-forward peak compressor. The reduction is held against the release before the attack smooths it, so
 * the peaks of a steady tone land on the static curve whatever the attack is.
 */
export class Compressor extends KeyedDynamics {
  readonly #state = allocateFloat64(6);
  #thresholdOctaves = 0;
  #kneeOctaves = 0;
  #slope = 0;
  #attackFeedback = 0;
  #releaseFeedback = 0;

  constructor(options: CompressorSettings & { sampleRate: number }) {
    super(options.sampleRate);
    this.set(options);
  }

  /** What is left out takes its default. */
  set(settings: Readonly<CompressorSettings>): void {
    const { thresholdDb = -20, ratio = 4, kneeDb = 0, attackSeconds = 0.01, releaseSeconds = 0.1 } = settings;
    this.#thresholdOctaves = checkRange('thresholdDb', thresholdDb, -200, 60) / DB_PER_OCTAVE;
    this.#kneeOctaves = checkRange('kneeDb', kneeDb, 0, 100) / DB_PER_OCTAVE;
    this.#slope = 1 - 1 / checkRange('ratio', ratio, 1, Infinity);
    this.#attackFeedback = feedbackOf(checkRange('attackSeconds', attackSeconds, 0, 60), this.sampleRate);
    this.#releaseFeedback = feedbackOf(checkRange('releaseSeconds', releaseSeconds, 0, 60), this.sampleRate);
  }

  override reset(): void {
    super.reset();
    this.#state.fill(0);
  }

  protected levelsToGains(frames: number): void {
    const work = this.work.byteOffset;
    this.keyPeak = kernels().compressorCurve(
      work,
      frames,
      this.#thresholdOctaves,
      this.#kneeOctaves,
      this.#slope,
    );
    kernels().compressorSmooth(
      work,
      frames,
      this.#state.byteOffset,
      this.#attackFeedback,
      this.#releaseFeedback,
    );
    kernels().reductionsToGains(work, frames);
  }
}
