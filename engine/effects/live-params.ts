import { Control, ControlGroup, type Curve } from './control.ts';
import type { ParamHistory } from './definition.ts';
import { withMovingValues } from './moving-values.ts';
import { isLive } from './parameters.ts';
import type { ParamSpecs, ParamValue, ParamValues } from './parameters.ts';

type Grain = 'toggle' | 'whole' | 'continuous';

/** An effect's parameter values as they move along the timeline. */
export class LiveParams extends ControlGroup implements ParamHistory {
  /** It is replaced when other parameters come to follow curves. */
  values: Record<string, ParamValue>;
  /** In the order of the controls. */
  readonly #names: string[] = [];
  readonly #grains: Grain[] = [];
  /** For each control, whether `values` reads it directly. */
  #isRead: readonly boolean[] = [];

  constructor(specs: ParamSpecs, values: ParamValues, sampleRate: number) {
    super();
    this.values = { ...values };
    for (const [name, spec] of Object.entries(specs)) {
      if (!isLive(spec)) continue;
      const motion =
        spec.kind === 'toggle' || spec.integer ? 'step' : spec.taper === 'log' ? 'log' : 'linear';
      this.#names.push(name);
      this.#grains.push(spec.kind === 'toggle' ? 'toggle' : spec.integer ? 'whole' : 'continuous');
      this.controls.push(new Control(Number(values[name]), sampleRate, motion));
    }
  }

  set(values: ParamValues, curves?: ReadonlyMap<string, Curve>): void {
    for (const [index, name] of this.#names.entries())
      this.controls[index].set(Number(values[name]), curves?.get(name) ?? null);
    this.wake();
    const isRead = this.#names.map(
      (name, index) => this.#grains[index] === 'continuous' && curves?.has(name) === true,
    );
    if (isRead.every((each, index) => each === (this.#isRead[index] ?? false))) return;
    const moving = this.#names.flatMap((name, index) => (isRead[index] ? [[name, index] as const] : []));
    this.values = withMovingValues(this.values, this.controls, new Map(moving));
    this.#isRead = isRead;
  }

  override settle(frame: number): void {
    super.settle(frame);
    for (let index = 0; index < this.controls.length; index++) this.onChange(index);
  }

  controlOf(name: string): Control {
    return this.controls[this.#names.indexOf(name)];
  }

  sumTo(name: string, frame: number, rateOf: (value: number) => number): number | null {
    return this.controlOf(name).sumTo(frame, rateOf);
  }

  protected override onChange(index: number): void {
    if (this.#isRead[index]) return;
    const { value } = this.controls[index];
    const grain = this.#grains[index];
    this.values[this.#names[index]] =
      grain === 'toggle' ? value >= 0.5 : grain === 'whole' ? Math.round(value) : value;
  }
}
