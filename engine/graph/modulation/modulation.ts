import type { Channels } from '../channels.ts';
import type { Clock } from '../clock.ts';
import type { ModulatorPlan } from '../plan-types.ts';
import type { SignalSource } from '../signal.ts';
import { RunningModulator } from './running-modulator.ts';

type Turn = ModulatorPlan['turn'];

/** The modulators that one strip runs. Those that an edit leaves keep their state. */
export class Modulation {
  byKey: ReadonlyMap<string, RunningModulator> = new Map();
  /** Each after those that move it. */
  running: readonly RunningModulator[] = [];
  readonly #clock: Clock;
  #lateFrames: Readonly<Record<Turn, number>> = { first: 0, input: 0, output: 0 };

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** How late the strip's input must be for every followed signal to arrive in time. */
  get neededDelayFrames(): number {
    return this.running.reduce((most, { hearing }) => Math.max(most, hearing?.keyLatencyFrames ?? 0), 0);
  }

  set(plans: readonly ModulatorPlan[], sourceOf: (id: string) => SignalSource): void {
    const old = this.byKey;
    this.running = plans.map((plan) => {
      const modulator = old.get(plan.key) ?? new RunningModulator(plan, this.#clock);
      modulator.set(plan);
      modulator.hearing?.listenTo(plan.sidechain === null ? null : sourceOf(plan.sidechain));
      return modulator;
    });
    this.byKey = new Map(this.running.map((modulator) => [modulator.plan.key, modulator]));
    for (const [key, { hearing }] of old) if (!this.byKey.has(key)) hearing?.release();
  }

  /** Takes how late the input and the output of the strip's effects are. */
  alignTo(input: number, output: number): void {
    this.#lateFrames = { first: this.neededDelayFrames, input, output };
    for (const { hearing, plan } of this.running) hearing?.alignTo(this.#lateFrames[plan.turn], output);
  }

  /** Runs those whose turn it is. `own` is what the strip has at that point. */
  advance(turn: Turn, own: Channels, frame: number, frames: number): void {
    const { running } = this;
    for (let index = 0; index < running.length; index++) {
      if (running[index].plan.turn !== turn) continue;
      running[index].advance(own, this.#clock.seek(frame, this.#lateFrames[turn]), frames);
    }
  }

  reset(): void {
    for (let index = 0; index < this.running.length; index++) this.running[index].reset();
  }

  release(): void {
    for (const { hearing } of this.running) hearing?.release();
  }
}
