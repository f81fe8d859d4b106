import { universalMessage } from './messages.ts';
import type { MidiMessage } from './parser.ts';

/** A quarter frame is then 10 ms, a whole number of samples at 44.1 and 48 kHz. */
const FRAMES_PER_SECOND = 25;
const RATE_CODE = 1;
const QUARTERS_PER_SECOND = 4 * FRAMES_PER_SECOND;
const QUARTER_FRAME = 0xf1;
/** It takes this many quarter frames to spell one time. */
const PIECES = 8;
/** A move beyond these is a jump, such as a loop's end, and not the clock's jitter. */
const MAX_QUARTERS_BACK = 2;
const MAX_QUARTERS_ON = 25;
const POLL_MS = 2;

/** Frames, seconds, minutes, and the hours with the rate above them. */
function fieldsAt(quarter: number): number[] {
  const frames = Math.floor(quarter / 4);
  const seconds = Math.floor(frames / FRAMES_PER_SECOND);
  const hours = Math.floor(seconds / 3600) % 24;
  return [frames % FRAMES_PER_SECOND, seconds % 60, Math.floor(seconds / 60) % 60, (RATE_CODE << 5) | hours];
}

/** The small term keeps a time such as 0.29 s from rounding down into the quarter before. */
const quarterAt = (seconds: number): number => Math.floor(Math.max(0, seconds) * QUARTERS_PER_SECOND + 1e-6);

/** Sends MIDI Time Code. It follows the audio's position and not the system's clock, so it cannot drift. */
export class TimecodeSender {
  readonly #send: (message: MidiMessage) => void;
  #latestQuarter = 0;
  #nextQuarter = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(send: (message: MidiMessage) => void) {
    this.#send = send;
  }

  /** Sends a full frame message, which makes receivers jump there. */
  locate(seconds: number): void {
    this.#latestQuarter = quarterAt(seconds);
    this.#nextQuarter = Math.ceil(this.#latestQuarter / PIECES) * PIECES;
    this.#send(universalMessage(0x01, 0x01, ...fieldsAt(this.#latestQuarter).reverse()));
  }

  /** Sends the quarter frames that have fallen due. */
  advance(seconds: number): void {
    const quarter = quarterAt(seconds);
    const step = quarter - this.#latestQuarter;
    if (step < -MAX_QUARTERS_BACK || step > MAX_QUARTERS_ON) this.locate(seconds);
    this.#latestQuarter = Math.max(quarter, this.#latestQuarter);
    for (; this.#nextQuarter <= quarter; this.#nextQuarter++) {
      const piece = this.#nextQuarter % PIECES;
      const field = fieldsAt(this.#nextQuarter - piece)[piece >> 1];
      this.#send([QUARTER_FRAME, (piece << 4) | (piece & 1 ? field >> 4 : field & 0x0f)]);
    }
  }

  /** Keeps advancing to the time that `secondsNow` gives, until `stop`. */
  follow(secondsNow: () => number): void {
    this.#timer ??= setInterval(() => this.advance(secondsNow()), POLL_MS).unref();
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }
}
