import { everyEffect, mapEffects } from '../../effects/nesting.ts';
import { definitionOf } from '../../effects/registry.ts';
import type { EffectPlan, PreparedEffects, StripPlan } from '../../graph/plan-types.ts';
import type { PreparingReport } from '../protocol.ts';
import { SupervisedWorker } from '../supervised-worker.ts';

export interface PreparerHost {
  /** Another effect is ready. */
  onPrepared(): void;
  warn(text: string): void;
}

/** Has the effects' slow set-up done on a thread of its own, where it holds up neither the disk nor other edits. */
export class Preparer {
  prepared: PreparedEffects = new Map();
  readonly #sampleRate: number;
  readonly #host: PreparerHost;
  #worker: SupervisedWorker<EffectPlan, PreparingReport> | undefined;
  /** One at a time, so that of a knob's many positions only the latest is worked on. */
  #inHand: EffectPlan | null = null;
  #isLacking = false;
  #playable: readonly StripPlan[] = [];

  constructor(sampleRate: number, host: PreparerHost) {
    this.#sampleRate = sampleRate;
    this.#host = host;
  }

  /** Whether the strips that were last asked for are playable as they are. */
  get isDone(): boolean {
    return !this.#isLacking;
  }

  /** The strips as they can be played now. An effect that is not ready sounds as it did before, or not yet at all. */
  playable(strips: readonly StripPlan[]): readonly StripPlan[] {
    const lacking = strips
      .flatMap(({ effects }) => everyEffect(effects))
      .filter((effect) => this.#lacks(effect));
    this.#isLacking = lacking.length > 0;
    this.#playable = this.#isLacking ? strips.map((strip) => this.#withStandIns(strip)) : strips;
    const shapes = new Set(
      [...strips, ...this.#playable].flatMap(({ effects }) => everyEffect(effects).map(({ shape }) => shape)),
    );
    const used = [...this.prepared].filter(([shape]) => shapes.has(shape));
    if (used.length < this.prepared.size) this.prepared = new Map(used);
    if (this.#isLacking && this.#inHand === null) this.#begin(lacking[0]);
    return this.#playable;
  }

  async close(): Promise<void> {
    await this.#worker?.close();
  }

  #lacks(effect: EffectPlan): boolean {
    return definitionOf(effect).prepare !== undefined && !this.prepared.has(effect.shape);
  }

  #withStandIns(strip: StripPlan): StripPlan {
    if (!everyEffect(strip.effects).some((effect) => this.#lacks(effect))) return strip;
    const earlier = everyEffect(this.#playable.find(({ id }) => id === strip.id)?.effects ?? []);
    const effects = mapEffects(strip.effects, (effect: EffectPlan) => {
      if (!this.#lacks(effect)) return effect;
      const { id, channelCount, sidechain, bypass } = effect;
      const standIn = earlier.find((other) => other.id === id && other.channelCount === channelCount);
      return standIn ? { ...standIn, sidechain, bypass } : null;
    });
    return { ...strip, effects };
  }

  #begin(effect: EffectPlan): void {
    this.#worker ??= new SupervisedWorker('prepare', {
      options: () => ({ workerData: this.#sampleRate }),
      onReport: (report) => this.#finish(report),
      onCrash: (problem) => this.#finish({ problem, parts: [] }),
      onRestart: () => this.#host.onPrepared(),
    });
    if (!this.#worker.isUp) return;
    this.#inHand = effect;
    this.#worker.post(effect);
  }

  /** An effect whose set-up fails goes without, and the others are not held up. */
  #finish({ problem, parts }: PreparingReport): void {
    const effect = this.#inHand;
    if (effect === null) return;
    this.#inHand = null;
    if (problem !== null) this.#host.warn(`The ${effect.type} effect could not be set up: ${problem}`);
    this.prepared = new Map([...this.prepared, [effect.shape, parts]]);
    this.#host.onPrepared();
  }
}
