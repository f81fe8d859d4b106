/** The kinds of MIDI channel message, which are the high half of a status byte. */
export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const KEY_PRESSURE = 0xa0;
export const CONTROLLER = 0xb0;
export const PROGRAM = 0xc0;
export const PRESSURE = 0xd0;
/** The first data byte is the low seven bits, and the second the high seven. 8192 is the centre. */
export const BEND = 0xe0;

/** Controller numbers. */
export const MOD_WHEEL = 1;
export const SUSTAIN = 64;
/** Fades every voice out within a few milliseconds, whatever holds it. */
export const ALL_SOUND_OFF = 120;
/** Centres the bend, lifts the pedals and zeroes the wheel and the pressure. */
export const RESET_CONTROLLERS = 121;
/** Lets go of every key. The sustain pedal still holds what it holds. */
export const ALL_NOTES_OFF = 123;

const FIRST_CAPACITY = 1024;

/** The MIDI channel messages of one block, in order of time. Processors only read it, so several can share one. */
export class NoteEvents {
  count = 0;
  /** For each event, its offset and then its three bytes. */
  #words = new Int32Array(2 * FIRST_CAPACITY);

  /** The frame of the block at which an event acts. */
  offset(index: number): number {
    return this.#words[2 * index];
  }

  /** The kind of message plus its channel, from 0 to 15. */
  status(index: number): number {
    return this.#words[2 * index + 1] >> 16;
  }

  /** The key, the controller's number, the program or the channel's pressure. */
  data1(index: number): number {
    return (this.#words[2 * index + 1] >> 8) & 0x7f;
  }

  /** The velocity, or the controller's value. */
  data2(index: number): number {
    return this.#words[2 * index + 1] & 0x7f;
  }

  clear(): void {
    this.count = 0;
  }

  /** Events may come in any order, and those of one frame stay in theirs. A full list grows, since a lost event hangs a note. */
  add(offset: number, status: number, data1: number, data2 = 0): void {
    if (2 * this.count === this.#words.length) {
      const larger = new Int32Array(2 * this.#words.length);
      larger.set(this.#words);
      this.#words = larger;
    }
    const words = this.#words;
    let at = 2 * this.count++;
    for (; at > 0 && words[at - 2] > offset; at -= 2) {
      words[at] = words[at - 2];
      words[at + 1] = words[at - 1];
    }
    words[at] = offset;
    words[at + 1] = (status << 16) | (data1 << 8) | data2;
  }

  /** Becomes the part of `whole` that falls in `frames` from `start`, counted from there. */
  takePart(whole: NoteEvents | null | undefined, start: number, frames: number): void {
    this.clear();
    for (let index = 0; whole && index < whole.count; index++) {
      const offset = whole.offset(index) - start;
      if (offset >= frames) return;
      if (offset >= 0) this.add(offset, whole.status(index), whole.data1(index), whole.data2(index));
    }
  }
}
