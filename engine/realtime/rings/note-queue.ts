import { NOTE_OFF, NOTE_ON, type NoteEvents } from '../../effects/note-events.ts';
import { KEYS, RESTING, SPRINGS_BACK, WIRES } from '../../graph/notes/wires.ts';
import { data1Of, data2Of, kindOf } from '../../session/notes/messages.ts';

const CAPACITY = 2048;
const [WRITTEN, READ, HAS_OVERFLOWED] = [0, 1, 2];
const HEADER_BYTES = 16;

/**
 * What is played live on one track, from the main thread to whichever thread renders it. The place of the reader is
 * shared too, so a track that changes threads misses nothing.
 */
export class NoteQueue {
  readonly memory: SharedArrayBuffer;
  readonly #counts: Int32Array;
  readonly #streamFrames: Float64Array;
  readonly #messages: Int32Array;

  constructor(memory = new SharedArrayBuffer(HEADER_BYTES + 12 * CAPACITY)) {
    this.memory = memory;
    this.#counts = new Int32Array(memory, 0, 3);
    this.#streamFrames = new Float64Array(memory, HEADER_BYTES, CAPACITY);
    this.#messages = new Int32Array(memory, HEADER_BYTES + 8 * CAPACITY, CAPACITY);
  }

  /** `streamFrame` is when it arrived, as the device's input counts. */
  write(streamFrame: number, message: number): void {
    const counts = this.#counts;
    const written = counts[WRITTEN];
    if (((written - Atomics.load(counts, READ)) | 0) >= CAPACITY)
      return void Atomics.store(counts, HAS_OVERFLOWED, 1);
    this.#streamFrames[written & (CAPACITY - 1)] = streamFrame;
    this.#messages[written & (CAPACITY - 1)] = message;
    Atomics.store(counts, WRITTEN, written + 1);
  }

  /**
   * Takes all that arrived before the end of a block, each at its place in it, or at the start if it is late. A key that
   * was struck before `staleFrame`, while nothing listened, is left out.
   */
  read(events: NoteEvents, streamFrame: number, frames: number, staleFrame: number): void {
    const counts = this.#counts;
    const written = Atomics.load(counts, WRITTEN);
    let read = Atomics.load(counts, READ);
    if (read === written) return;
    if (Atomics.exchange(counts, HAS_OVERFLOWED, 0) === 1) {
      read = written;
      letGoOfAll(events);
    }
    for (; read !== written; read = (read + 1) | 0) {
      const arrival = this.#streamFrames[read & (CAPACITY - 1)];
      const message = this.#messages[read & (CAPACITY - 1)];
      if (arrival >= streamFrame + frames) break;
      if (arrival >= staleFrame || kindOf(message) !== NOTE_ON)
        events.add(Math.max(0, arrival - streamFrame), kindOf(message), data1Of(message), data2Of(message));
    }
    Atomics.store(counts, READ, read);
  }
}

/** Any of the messages that found no room may have been the end of a note. */
function letGoOfAll(events: NoteEvents): void {
  for (let key = 0; key < KEYS; key++) events.add(0, NOTE_OFF, key);
  for (let wire = KEYS; wire < WIRES; wire++)
    if (SPRINGS_BACK[wire] === 1)
      events.add(0, kindOf(RESTING[wire]), data1Of(RESTING[wire]), data2Of(RESTING[wire]));
}
