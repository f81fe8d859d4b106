import { Control, type Curve } from './control.ts';
import type { ParamHistory } from './definition.ts';
import { isLive } from './parameters.ts';
import type { NumberParam, ParamSpecs, ParamValue, ParamValues, ToggleParam } from './parameters.ts';

interface LiveParam {
  readonly name: string;
  readonly spec: NumberParam | ToggleParam;
  readonly control: Control;
}

/** An effect's parameter values as they move along the timeline. */
export class LiveParams implements ParamHistory {
  readonly values: Record<string, ParamValue>;
  readonly #live: LiveParam[] = [];

  constructor(specs: ParamSpecs, values: ParamValues, sampleRate: number) {
    this.values = { ...values };
    for (const [name, spec] of Object.entries(specs)) {
      if (!isLive(spec)) continue;
      const motion =
        spec.kind === 'toggle' || spec.integer ? 'step' : spec.taper === 'log' ? 'log' : 'linear';
      this.#live.push({ name, spec, control: new Control(Number(values[name]), sampleRate, motion) });
    }
  }

  set(values: ParamValues, curves?: ReadonlyMap<string, Curve>): void {
    for (const { name, control } of this.#live) control.set(Number(values[name]), curves?.get(name) ?? null);
  }

  settle(frame: number): void {
    for (let index = 0; index < this.#live.length; index++) {
      this.#live[index].control.settle(frame);
      this.#publish(this.#live[index]);
    }
  }

  sumTo(name: string, frame: number, rateOf: (value: number) => number): number | null {
    for (let index = 0; index < this.#live.length; index++) {
      if (this.#live[index].name === name) return this.#live[index].control.sumTo(frame, rateOf);
    }
    return null;
  }

  areStill(frame: number, frames: number): boolean {
    for (let index = 0; index < this.#live.length; index++) {
      if (!this.#live[index].control.isStill(frame, frames)) return false;
    }
    return true;
  }

  /** Moves every parameter on from the control point `frame`. Returns whether any changed. */
  step(frame: number): boolean {
    let hasChanged = false;
    for (let index = 0; index < this.#live.length; index++) {
      if (!this.#live[index].control.step(frame)) continue;
      this.#publish(this.#live[index]);
      hasChanged = true;
    }
    return hasChanged;
  }

  #publish({ name, spec, control: { value } }: LiveParam): void {
    this.values[name] = spec.kind === 'toggle' ? value >= 0.5 : spec.integer ? Math.round(value) : value;
  }
}
