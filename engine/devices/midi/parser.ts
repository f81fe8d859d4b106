export const SYSEX_START = 0xf0;
export const SYSEX_END = 0xf7;
const FIRST_REAL_TIME = 0xf8;

/** A longer system exclusive message is some instrument's memory dump, and is passed over. */
export const MAX_SYSEX_BYTES = 256;
/** For those who only pass messages on. */
export const MAX_DUMP_BYTES = 65_536;

/** A whole message, from its status byte on. */
export type MidiMessage = readonly number[];

function lengthOf(status: number): number {
  if (status === SYSEX_START) return Infinity;
  if (status > SYSEX_START) return status === 0xf2 ? 3 : status === 0xf1 || status === 0xf3 ? 2 : 1;
  return status >= 0xc0 && status < 0xe0 ? 2 : 3;
}

/** Cuts a MIDI 1.0 byte stream into messages. Unfinished messages and stray data bytes are dropped. */
export class MidiParser {
  readonly #onMessage: (message: MidiMessage) => void;
  readonly #maxBytes: number;
  /** Empty while no status is in force. */
  #pending: number[] = [];

  constructor(onMessage: (message: MidiMessage) => void, maxSysexBytes = MAX_SYSEX_BYTES) {
    this.#onMessage = onMessage;
    this.#maxBytes = maxSysexBytes;
  }

  push(bytes: Iterable<number>): void {
    for (const byte of bytes) this.#take(byte);
  }

  #take(byte: number): void {
    // A real-time byte may come in the middle of any message, and leaves it undisturbed.
    if (byte >= FIRST_REAL_TIME) return this.#onMessage([byte]);
    if (byte === SYSEX_END) {
      const sysex = this.#pending;
      this.#pending = [];
      if (sysex[0] === SYSEX_START) this.#onMessage([...sysex, byte]);
      return;
    }
    if (byte >= 0x80) this.#pending = [byte];
    else if (this.#pending.length > 0) this.#pending.push(byte);
    else return;

    const message = this.#pending;
    const status = message[0];
    if (message.length >= this.#maxBytes) this.#pending = [];
    else if (message.length === lengthOf(status)) {
      // Running status: a channel message's status stays in force, and a system message ends it.
      this.#pending = status < SYSEX_START ? [status] : [];
      this.#onMessage(message);
    }
  }
}
