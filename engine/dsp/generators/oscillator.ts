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
    const edges = this.#edges;
    this.#value = this.#shape === 'square' ? 2 * this.#duty - 1 : 0;
    if (edges.step > 0.5) return;
    switch (this.#shape) {
      case 'sine':
        this.#value = Math.sin(TURN * wrap(this.#phase));
        break;
      case 'saw':
        edges.phase = this.#phase + 0.5;
        this.#addRamp(1);
        break;
      case 'square':
        edges.phase = this.#phase - this.#duty;
        this.#addRamp(1);
        edges.phase = this.#phase;
        this.#addRamp(-1);
        break;
      case 'triangle':
        this.#value = 1 - 4 * Math.abs(wrap(this.#phase + 0.25) - 0.5);
        this.#roundCorners(1);
        this.#roundCorners(-1);
        break;
      case 'pulse':
        edges.phase = this.#phase;
        edges.sum(edges.tables.impulse, 1);
        this.#value = edges.total / edges.tables.impulse[1];
    }
  }

  /** A ramp rises from -1 to 1, and drops at each whole phase. */
  #addRamp(sign: number): void {
    const edges = this.#edges;
    edges.sum(edges.tables.step, -1);
    this.#value += sign * (2 * wrap(edges.phase) - 1 - 2 * edges.total);
  }

  /** 1 rounds a triangle's troughs, and -1 its peaks. */
  #roundCorners(sign: number): void {
    const edges = this.#edges;
    edges.phase = this.#phase + sign / 4;
    edges.sum(edges.tables.corner, 1);
    this.#value += sign * 8 * edges.step * edges.total;
  }
}
