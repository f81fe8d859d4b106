import { clamp } from '../dsp/units.ts';

const PLACES_NAMED = 6;

/** What could not be carried from one program to the other: each kind of loss once, with where it happened. */
export class Report {
  readonly #places = new Map<string, Set<string>>();

  /** `loss` is a sentence without its full stop. */
  add(loss: string, place?: string): void {
    const places = this.#places.get(loss) ?? new Set();
    this.#places.set(loss, place === undefined ? places : places.add(place));
  }

  /** The nearest value that a session can hold. */
  within(value: number, { min, max }: { min: number; max: number }, subject: string, place: string): number {
    if (value < min || value > max) this.add(`${subject} was brought within ${min} to ${max}`, place);
    return clamp(value, min, max);
  }

  /** As much of a text as a session can hold. */
  shortened(text: string, maxLength: number): string {
    if (text.length <= maxLength) return text;
    this.add(`A text was cut to ${maxLength} characters`, `${text.slice(0, 30)}…`);
    return text.slice(0, maxLength);
  }

  /** Forgets what another report says too. */
  subtract(other: Report): void {
    for (const [loss, places] of other.#places) {
      for (const place of places) this.#places.get(loss)?.delete(place);
      if (this.#places.get(loss)?.size === 0) this.#places.delete(loss);
    }
  }

  get lines(): string[] {
    return [...this.#places].map(([loss, places]) => {
      const named = [...places].slice(0, PLACES_NAMED).join(', ');
      const more = places.size > PLACES_NAMED ? ` and ${places.size - PLACES_NAMED} more` : '';
      return places.size === 0 ? `${loss}.` : `${loss}: ${named}${more}.`;
    });
  }
}
