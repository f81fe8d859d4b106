import type { Block } from '../effects/definition.ts';
import type { EffectUnit } from '../effects/unit.ts';
import { Aligner } from './aligner.ts';
import { ContainerStage, type ChainMaker } from './container-stage.ts';
import { Crossfader } from './crossfader.ts';
import type { Clock } from './clock.ts';
import { EffectStage } from './effect-stage.ts';
import type { EffectPlan, PreparedEffects } from './plan-types.ts';
import type { SignalSource } from './signal.ts';

/** Looks at a slot's signal on the way in and on the way out. */
export interface SlotTap {
  before(block: Block): void;
  after(block: Block): void;
}

export type SlotStage = EffectStage | ContainerStage;

/** One place in a chain. It outlives changes of its effect's shape, and stays until a removed effect has faded. */
export class Slot {
  readonly id: string;
  readonly channelCount: number;
  /** How late the signal is when it gets here. */
  arrivalFrames = 0;
  readonly #crossfader = new Crossfader<SlotStage>();
  readonly #makeChain: ChainMaker;
  readonly #clock: Clock;
  #taps: readonly SlotTap[] = [];
  /** The effect itself, while there is no key, tap or swap to go through on the way to it. */
  #shortcut: EffectUnit | null = null;
  #key: SignalSource | null = null;
  #keyAligner: Aligner | null = null;

  constructor({ id, channelCount }: EffectPlan, clock: Clock, makeChain: ChainMaker) {
    this.id = id;
    this.channelCount = channelCount;
    this.#makeChain = makeChain;
    this.#clock = clock;
  }

  /** Null once the effect has been removed. */
  get stage(): SlotStage | null {
    return this.#crossfader.target;
  }

  /** It differs from `stage` while that waits for an earlier swap to end. */
  get newestStage(): SlotStage | null {
    return this.#crossfader.newest;
  }

  get isSpent(): boolean {
    return this.#shortcut === null && this.#crossfader.isWire;
  }

  get taps(): readonly SlotTap[] {
    return this.#taps;
  }

  set taps(taps: readonly SlotTap[]) {
    this.#taps = taps;
    this.#shortcut = null;
  }

  get latencyFrames(): number {
    return this.stage?.latencyFrames ?? 0;
  }

  /** Null unless the effect is a container. */
  get container(): ContainerStage | null {
    return this.stage instanceof ContainerStage ? this.stage : null;
  }

  /** How late its input must be for every sidechain to arrive in time. */
  get keyLatencyFrames(): number {
    return this.container?.neededDelayFrames ?? this.#key?.latencyFrames ?? 0;
  }

  set(plan: EffectPlan, prepared: PreparedEffects, sourceOf: (id: string) => SignalSource): void {
    const kept = this.stage?.plan.shape === plan.shape ? this.stage : null;
    const stage = kept ?? this.#makeStage(plan, prepared);
    if (stage instanceof ContainerStage) stage.arrange(plan, prepared, sourceOf);
    else kept?.set(plan);
    if (!kept) this.#crossfader.swapTo(stage);
    this.#listenTo(plan.sidechain === null ? null : sourceOf(plan.sidechain));
  }

  retire(): void {
    if (this.stage) this.#crossfader.swapTo(null);
    this.#listenTo(null);
  }

  alignTo(arrivalFrames: number): void {
    this.arrivalFrames = arrivalFrames;
    this.container?.alignTo(arrivalFrames);
    this.#keyAligner?.setDelay(arrivalFrames - this.keyLatencyFrames);
  }

  process(block: Block): void {
    if (this.#shortcut === null) return this.#processFully(block);
    block.sidechain = null;
    this.#shortcut.process(block);
  }

  #processFully(block: Block): void {
    block.sidechain =
      this.#key && this.#keyAligner && this.#keyAligner.process(this.#key.signal('key'), block.frames);
    const { taps } = this;
    for (let index = 0; index < taps.length; index++) taps[index].before(block);
    this.#crossfader.process(block);
    for (let index = 0; index < taps.length; index++) taps[index].after(block);
    // A tap may have written to it.
    if (taps.length > 0) block.isSilent = false;
    else if (this.#key === null) this.#shortcut = this.#crossfader.settled?.placedUnit ?? null;
  }

  reset(frame: number): void {
    this.#crossfader.reset(this.#clock.seek(frame, this.arrivalFrames));
    this.#keyAligner?.reset();
  }

  release(): void {
    this.#crossfader.release();
    this.#keyAligner?.release();
  }

  #makeStage(plan: EffectPlan, prepared: PreparedEffects): SlotStage {
    return plan.branches && !plan.part
      ? new ContainerStage(plan, this.#clock, this.#makeChain)
      : new EffectStage(plan, prepared.get(plan.shape) ?? [], this.#clock);
  }

  #listenTo(key: SignalSource | null): void {
    this.#key = key;
    this.#shortcut = null;
    const channelCount = key?.signal('key').length;
    if (channelCount === this.#keyAligner?.channelCount) return;
    this.#keyAligner?.release();
    this.#keyAligner = channelCount === undefined ? null : new Aligner(channelCount);
  }
}
