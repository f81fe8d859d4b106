import type { Block } from '../effects/definition.ts';
import { definitionOf } from '../effects/registry.ts';
import { EffectUnit } from '../effects/unit.ts';
import { MemoryScope } from '../kernels/memory.ts';
import type { Clock } from './clock.ts';
import type { Stage } from './crossfader.ts';
import { curveOf, easingOf, type LaneCurve } from './curves.ts';
import type { EffectPlan } from './plan-types.ts';
import { usableParams } from './prepare.ts';

/** One running effect, with the memory that it owns. */
export class EffectStage implements Stage {
  readonly latencyFrames: number;
  readonly prepared: readonly Float32Array[];
  plan: EffectPlan;
  readonly #memory = new MemoryScope();
  readonly #unit: EffectUnit;
  readonly #clock: Clock;
  #curves = new Map<string, LaneCurve>();
  /** A new effect learns where the timeline is from its first block. */
  #isPlaced = false;

  constructor(plan: EffectPlan, prepared: readonly Float32Array[], clock: Clock) {
    const context = {
      sampleRate: clock.sampleRate,
      channelCount: plan.channelCount,
      outboard: clock.outboard,
    };
    this.#unit = this.#memory.run(
      () => new EffectUnit(definitionOf(plan), usableParams(plan), context, prepared),
    );
    this.#clock = clock;
    this.latencyFrames = this.#unit.latencyFrames;
    this.prepared = prepared;
    this.plan = plan;
    this.set(plan);
  }

  get display(): Float32Array | undefined {
    return this.#unit.display;
  }

  /** Once the effect knows where the timeline is, blocks may go straight to it. */
  get placedUnit(): EffectUnit | null {
    return this.#isPlaced ? this.#unit : null;
  }

  /** `plan` has the shape that this stage was made for. */
  set(plan: EffectPlan): void {
    const { params } = definitionOf(plan);
    this.plan = plan;
    this.#curves = new Map(
      Object.entries(plan.automation).map(([name, lane]) => [
        name,
        curveOf(lane, this.#curves.get(name), this.#clock, easingOf(params[name])),
      ]),
    );
    this.#unit.set(plan.params, plan.bypass, this.#curves);
  }

  process(block: Block): void {
    if (!this.#isPlaced) this.reset(block.timelineFrame);
    this.#unit.process(block);
  }

  reset(timelineFrame: number): void {
    this.#unit.reset(timelineFrame);
    this.#isPlaced = true;
  }

  release(): void {
    this.#memory.release();
  }
}
