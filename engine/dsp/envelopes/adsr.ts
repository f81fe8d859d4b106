import { checkRange, checkSampleRate } from '../filters/checks.ts';
import { MAX_CURVE, curveSegment } from './shapes.ts';

export interface AdsrSettings {
  attackSeconds: number;
  decaySeconds: number;
  sustainLevel: number;
  releaseSeconds: number;
  /** Positive curves start slowly, and negative ones fast. The default is straight. */
  riseCurve?: number;
  fallCurve?: number;
}

export type AsrSettings = Omit<AdsrSettings, 'decaySeconds'>;

const MAX_SECONDS = 3600;

/** Follows a gate through attack, decay, sustain and release. Each stage starts where the last left off. */
abstract class GatedEnvelope {
  readonly #sampleRate: number;
  #attackFrames = 0;
  #decayFrames = 0;
  #releaseFrames = 0;
  #peakLevel = 1;
  #sustainLevel = 1;
  #riseCurve = 0;
  #fallCurve = 0;
  #stage: 'attack' | 'decay' | 'release' = 'release';
  #progress = 1;
  #from = 0;
  #value = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = checkSampleRate(sampleRate);
  }

  get value(): number {
    return this.#value;
  }

  /** True once a release has ended. */
  get isIdle(): boolean {
    return this.#stage === 'release' && this.#progress === 1;
  }

  next(gate: boolean): number {
    this.step(gate);
    return this.#value;
  }

  reset(): void {
    this.#stage = 'release';
    this.#progress = 1;
    this.#from = this.#value = 0;
  }

  protected configure(settings: AsrSettings, decaySeconds: number, peakLevel: number): void {
    const rate = this.#sampleRate;
    this.#attackFrames = rate * checkRange('attackSeconds', settings.attackSeconds, 0, MAX_SECONDS);
    this.#decayFrames = rate * checkRange('decaySeconds', decaySeconds, 0, MAX_SECONDS);
    this.#releaseFrames = rate * checkRange('releaseSeconds', settings.releaseSeconds, 0, MAX_SECONDS);
    this.#sustainLevel = checkRange('sustainLevel', settings.sustainLevel, 0, 1);
    this.#riseCurve = checkRange('riseCurve', settings.riseCurve ?? 0, -MAX_CURVE, MAX_CURVE);
    this.#fallCurve = checkRange('fallCurve', settings.fallCurve ?? 0, -MAX_CURVE, MAX_CURVE);
    this.#peakLevel = peakLevel;
  }

  #enter(stage: 'attack' | 'decay' | 'release'): void {
    this.#stage = stage;
    this.#progress = 0;
    this.#from = this.#value;
  }

  /** As `next`, but leaves the result in `value`, which V8 then has no need to box. */
  step(gate: boolean): void {
    if (gate === (this.#stage === 'release')) this.#enter(gate ? 'attack' : 'release');
    else if (this.#stage === 'attack' && this.#progress === 1) this.#enter('decay');

    const isRising = this.#stage === 'attack';
    const to = isRising ? this.#peakLevel : gate ? this.#sustainLevel : 0;
    const progress =
      this.#progress + 1 / (isRising ? this.#attackFrames : gate ? this.#decayFrames : this.#releaseFrames);
    // Rounding must not add a frame to a stage of whole length.
    this.#progress = progress > 1 - 1e-10 ? 1 : progress;
    const curve = isRising ? this.#riseCurve : this.#fallCurve;
    this.#value = this.#progress === 1 ? to : curveSegment(this.#from, to, progress, curve);
  }
}

/** Rises to 1 when its gate opens, decays to the sustain level, and falls to 0 when the gate closes. */
export class AdsrEnvelope extends GatedEnvelope {
  constructor(options: AdsrSettings & { sampleRate: number }) {
    super(options.sampleRate);
    this.set(options);
  }

  set(settings: AdsrSettings): void {
    this.configure(settings, settings.decaySeconds, 1);
  }
}

/** Rises to the sustain level when its gate opens, and falls to 0 when it closes. */
export class AsrEnvelope extends GatedEnvelope {
  constructor(options: AsrSettings & { sampleRate: number }) {
    super(options.sampleRate);
    this.set(options);
  }

  set(settings: AsrSettings): void {
    this.configure(settings, 0, settings.sustainLevel);
  }
}
