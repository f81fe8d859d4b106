import type { MidiMessage } from '../../../engine/devices/midi/parser.ts';
import type { MappedControl } from './mapping.ts';

/** A motor must not pull against a hand, so a control gets nothing until it has been still this long. */
const HOLD_MS = 400;
/** How long a step that we sent may take to come back from a surface that echoes. */
const ECHO_MS = 250;

interface Knowledge {
  step: number;
  heldUntilMs: number;
  sent: { readonly step: number; readonly atMs: number }[];
}

/** Knows where each control of the surface stands, and moves those that are out of place. */
export class Feedback {
  readonly #send: (message: MidiMessage) => void;
  readonly #known = new Map<string, Knowledge>();

  constructor(send: (message: MidiMessage) => void) {
    this.#send = send;
  }

  /** Notes a step from the surface. False if it is only the echo of one that we sent. */
  receive(key: string, step: number): boolean {
    const nowMs = performance.now();
    const sent = this.#known.get(key)?.sent ?? [];
    const echoed = sent.findIndex((entry) => entry.step === step && nowMs - entry.atMs < ECHO_MS);
    if (echoed >= 0) sent.splice(0, echoed + 1);
    else this.#known.set(key, { step, heldUntilMs: nowMs + HOLD_MS, sent: [] });
    return echoed < 0;
  }

  /** Returns whether any control was passed over because a hand is on it. */
  update(controls: ReadonlyMap<string, MappedControl>, frame: number): boolean {
    const nowMs = performance.now();
    let isAnyHeld = false;
    for (const [key, control] of controls) {
      const known = this.#known.get(key);
      const value = control.valueAt(frame);
      const step = control.toStep(value);
      // Several steps may stand for one value, and then any of them is in place.
      if (known && (known.step === step || control.toValue(known.step) === value)) continue;
      if (known && nowMs < known.heldUntilMs) {
        isAnyHeld = true;
        continue;
      }
      const recent = known?.sent.filter(({ atMs }) => nowMs - atMs < ECHO_MS) ?? [];
      this.#known.set(key, { step, heldUntilMs: 0, sent: [...recent, { step, atMs: nowMs }] });
      this.#send(control.message(step));
    }
    return isAnyHeld;
  }

  /** For a surface that has just been connected, whose controls may stand anywhere. */
  forget(): void {
    this.#known.clear();
  }
}
