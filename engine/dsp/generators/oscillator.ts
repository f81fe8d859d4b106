import { checkChoice, checkRange } from '../filters/checks.ts';
import { edgeTables, sumOverEdges } from './band-limited-edges.ts';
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
  readonly #tables = edgeTables();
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
    if (step > 0.5) return this.#shape === 'square' ? 2 * this.#duty - 1 : 0;
    const { impulse, corner } = this.#tables;
    switch (this.#shape) {
      case 'sine':
        return Math.sin(TURN * wrap(phase));
      case 'saw':
        return this.#ramp(phase + 0.5, step);
      case 'square':
        return this.#ramp(phase - this.#duty, step) - this.#ramp(phase, step) + 2 * this.#duty - 1;
      case 'triangle': {
        const corners =
          sumOverEdges(corner, 1, phase + 0.25, step) - sumOverEdges(corner, 1, phase - 0.25, step);
        return 1 - 4 * Math.abs(wrap(phase + 0.25) - 0.5) + 8 * step * corners;
      }
      case 'pulse':
        return sumOverEdges(impulse, 1, phase, step) / impulse[1];
    }
  }

  /** Rises from -1 to 1, and drops at each whole phase. */
  #ramp(phase: number, step: number): number {
    return 2 * wrap(phase) - 1 - 2 * sumOverEdges(this.#tables.step, -1, phase, step);
  }
}
