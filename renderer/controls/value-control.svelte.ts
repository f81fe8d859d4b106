import type { Control } from './control.ts';
import type { Scale } from './scales.ts';

export interface ValueSource {
  readonly label: string;
  readonly description?: string;
  readonly scale: Scale;
  readonly value: number;
  change(value: number): unknown;
}

/** A control whose value takes effect only when the gesture ends. */
export class ValueControl implements Control {
  readonly #read: () => ValueSource;
  readonly #source = $derived.by(() => this.#read());
  #held = $state<number | null>(null);

  constructor(source: () => ValueSource) {
    this.#read = source;
  }

  get label(): string {
    return this.#source.label;
  }

  get description(): string | undefined {
    return this.#source.description;
  }

  get scale(): Scale {
    return this.#source.scale;
  }

  get value(): number {
    return this.#held ?? this.#source.value;
  }

  preview(value: number): void {
    this.#held = value;
  }

  commit(value: number): void {
    void Promise.resolve(this.#source.change(value)).then(() => this.cancel());
  }

  cancel(): void {
    this.#held = null;
  }
}
