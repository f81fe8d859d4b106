import { checkChoice, checkRange } from '../filters/checks.ts';
import { EdgeSummer } from './band-limited-edges.ts';
import { PeriodicSource, TURN, type PeriodicOptions } from './periodic.ts';

const SHAPES = ['sine', 'saw', 'square', 'triangle', 'pulse'] as const;
export type OscillatorShape = (typeof SHAPES)[number];

export interface OscillatorOptions extends PeriodicOptions {
  /** The default is `sine`. `pulse` is a train of impulses that peak at 1. */
  shape?: OscillatorShape;
  /** The share of a square's cycle that is high. The default is 0.5. */
  duty?: number;
}

const wrap = (phase: number): number => phase - Math.floor(phase);

/**
 * The classic waveforms, band-limited. Their harmonics have the levels of the ideal wave between -1 and 1,
 * so a saw or a square rings past that range at its edges. Each rises through 0 at phase 0.
 */
export class Oscillator extends PeriodicSource {
  readonly #shape: OscillatorShape;
  readonly #edges = new EdgeSummer();
  #phase = 0;
  #value = 0;
  #duty = 0.5;

  constructor(options: OscillatorOptions) {
    super(options);
    this.#shape = checkChoice('shape', options.shape ?? 'sine', SHAPES);
    this.duty = options.duty ?? 0.5;
  }

  get duty(): number {
    return this.#duty;
  }

  set duty(duty: number) {
    this.#duty = checkRange('duty', duty, 0, 1);
  }

  valueAt(phase: number, step: number): number {
    this.#phase = phase;
    this.#edges.step = step;
    this.#evaluate();
    return this.#value;
  }

  #evaluate(): void {
    const phase = this.#phase;
    const { step, tables } = this.#edges;
    this.#value = this.#shape === 'square' ? 2 * this.#duty - 1 : 0;
    if (step > 0.5) return;
    switch (this.#shape) {
      case 'sine':
        this.#value = Math.sin(TURN * wrap(phase));
        break;
      case 'saw':
        this.#value = this.#ramp(phase + 0.5);
        break;
      case 'square':
        this.#value += this.#ramp(phase - this.#duty) - this.#ramp(phase);
        break;
      case 'triangle': {
        const corners = this.#sum(tables.corner, 1, phase + 0.25) - this.#sum(tables.corner, 1, phase - 0.25);
        this.#value = 1 - 4 * Math.abs(wrap(phase + 0.25) - 0.5) + 8 * step * corners;
        break;
      }
      case 'pulse':
        this.#value = this.#sum(tables.impulse, 1, phase) / tables.impulse[1];
    }
  }

  #sum(table: Float64Array, signBefore: number, phase: number): number {
    this.#edges.phase = phase;
    this.#edges.sum(table, signBefore);
    return this.#edges.total;
  }

  /** Rises from -1 to 1, and drops at each whole phase. */
  #ramp(phase: number): number {
    return 2 * wrap(phase) - 1 - 2 * this.#sum(this.#edges.tables.step, -1, phase);
  }
}
