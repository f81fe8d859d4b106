import { CONTROL_FRAMES } from '../dsp/ramp.ts';

/** How long a parameter takes to reach a value that was set by hand. */
const GLIDE_SECONDS = 0.02;

/** A parameter's value along the timeline. */
export interface Curve {
  /** Where `seek` leaves it. V8 would allocate for a fraction that was returned. */
  readonly value: number;
  /** What stands in for it in a sum over all that came before, if not itself. Null is nothing. */
  readonly past?: Curve | null;
  /** The first frame after `frame` at which it may bend or jump, or Infinity. */
  cornerAfter?(frame: number): number;
  seek(frame: number): void;
  /** True if the value is the same at every frame from `start` to `end`, both included. */
  isFlat(start: number, end: number): boolean;
}

const PANEL_FRAMES = 2048;
const MAX_PANELS = 64;
const GAUSS_OFFSET = 0.5 / Math.sqrt(3);

/** By two-point Gaussian quadrature, which never looks at the ends, where the curve may jump. */
function integrateSmooth(
  curve: Curve,
  start: number,
  end: number,
  rateOf: (value: number) => number,
): number {
  const panels = Math.min(MAX_PANELS, Math.ceil(Math.abs(end - start) / PANEL_FRAMES));
  const width = (end - start) / panels;
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    const middle = start + (panel + 0.5) * width;
    curve.seek(middle - GAUSS_OFFSET * width);
    const early = rateOf(curve.value);
    curve.seek(middle + GAUSS_OFFSET * width);
    sum += (width / 2) * (early + rateOf(curve.value));
  }
  return sum;
}

/** One moving parameter. It follows its curve if it has any, and glides when it is set by hand. */
export class Control {
  value = 0;
  #setting = 0;
  #curve: Curve | null = null;
  #glideStepsLeft = 0;
  readonly #glideSteps: number;
  readonly #isLogarithmic: boolean;

  constructor(value: number, sampleRate: number, motion: 'linear' | 'log' | 'step' = 'linear') {
    this.value = this.#setting = value;
    this.#isLogarithmic = motion === 'log';
    this.#glideSteps = motion === 'step' ? 1 : Math.ceil((GLIDE_SECONDS * sampleRate) / CONTROL_FRAMES);
  }

  set(setting: number, curve: Curve | null): void {
    const hasChanged =
      curve === null ? this.#curve !== null || setting !== this.#setting : curve !== this.#curve;
    if (hasChanged) this.#glideStepsLeft = this.#glideSteps;
    this.#setting = setting;
    this.#curve = curve;
  }

  /** True if only another `set` can change the value. */
  get isFixed(): boolean {
    return this.#curve === null && this.#glideStepsLeft === 0;
  }

  /** Jumps to the value at `frame`. */
  settle(frame: number): void {
    this.#glideStepsLeft = 0;
    this.#curve?.seek(frame);
    this.value = this.#curve === null ? this.#setting : this.#curve.value;
  }

  /** The sum of `rateOf` the values that stepping from 0 to `frame` gives, or null without automation. */
  sumTo(frame: number, rateOf: (value: number) => number): number | null {
    const curve = this.#curve?.past === undefined ? this.#curve : this.#curve.past;
    if (curve === null) return null;
    // Each step takes the value at its end, which is half a step ahead of its middle.
    let start = CONTROL_FRAMES / 2;
    const end = frame + start;
    let sum = 0;
    while (start < end) {
      const corner = Math.min(end, curve.cornerAfter?.(start) ?? end);
      sum += integrateSmooth(curve, start, corner, rateOf);
      start = corner;
    }
    // Before frame 0, while latency fills, the sum runs backwards.
    return frame < 0 ? integrateSmooth(curve, start, end, rateOf) : sum;
  }

  /** True if no `step` within these frames would change the value. */
  isStill(frame: number, frames: number): boolean {
    if (this.#glideStepsLeft > 0) return false;
    const curve = this.#curve;
    if (curve === null) return true;
    if (!curve.isFlat(frame, frame + frames + CONTROL_FRAMES)) return false;
    curve.seek(frame);
    return curve.value === this.value;
  }

  /** At the control point `frame`, takes the value to reach by the next one. Returns whether it changed. */
  step(frame: number): boolean {
    const before = this.value;
    this.#curve?.seek(frame + CONTROL_FRAMES);
    const goal = this.#curve === null ? this.#setting : this.#curve.value;
    const stepsLeft = this.#glideStepsLeft;
    if (stepsLeft <= 1) this.value = goal;
    else if (this.#isLogarithmic) this.value *= (goal / before) ** (1 / stepsLeft);
    else this.value += (goal - before) / stepsLeft;
    if (stepsLeft > 0) this.#glideStepsLeft--;
    return this.value !== before;
  }
}

/** Controls that step together. It keeps a list of those that can still move, so that the rest cost nothing. */
export class ControlGroup {
  readonly controls: Control[] = [];
  /** The first `#movingCount` are indices into `controls`. */
  readonly #moving: number[] = [];
  #movingCount = 0;

  /** True once `areStill` has found that only another `set` can move any. */
  get areFixed(): boolean {
    return this.#movingCount === 0;
  }

  /** Call it after a control has been added or set. */
  wake(): void {
    this.#movingCount = this.controls.length;
    for (let index = 0; index < this.#movingCount; index++) this.#moving[index] = index;
  }

  settle(frame: number): void {
    for (let index = 0; index < this.controls.length; index++) this.controls[index].settle(frame);
  }

  areStill(frame: number, frames: number): boolean {
    for (let place = this.#movingCount - 1; place >= 0; place--) {
      const control = this.controls[this.#moving[place]];
      if (control.isFixed) this.#moving[place] = this.#moving[--this.#movingCount];
    }
    for (let place = 0; place < this.#movingCount; place++) {
      if (!this.controls[this.#moving[place]].isStill(frame, frames)) return false;
    }
    return true;
  }

  /** Moves every control on from the control point `frame`. Returns whether any changed. */
  step(frame: number): boolean {
    let hasChanged = false;
    for (let place = 0; place < this.#movingCount; place++) {
      const index = this.#moving[place];
      if (!this.controls[index].step(frame)) continue;
      hasChanged = true;
      this.onChange(index);
    }
    return hasChanged;
  }

  protected onChange(_index: number): void {
    // For groups that publish their values.
  }
}
