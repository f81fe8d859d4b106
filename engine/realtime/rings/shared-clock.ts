import type { FrameRange } from '../../session/types.ts';

/** The audio thread's place, after its latest block. */
export interface ClockReading {
  /** Frames since the engine started, lost ones too. It counts both input and output. */
  readonly streamFrame: number;
  readonly wallMs: number;
  /** The timeline frame that the hindmost track will be asked for next. */
  readonly readFrame: number;
  readonly loop: FrameRange | null;
}

/**
 * From `streamFrame` until the next leg, the output follows the timeline from `timelineFrame`, or rests there.
 * Playback is laid out ahead, so the latest legs may be still to come.
 */
export interface Leg {
  /** Each start of the transport, and each jump, is a run. */
  readonly run: number;
  readonly streamFrame: number;
  readonly timelineFrame: number;
  readonly isRolling: boolean;
}

const READING_COUNT = 0;
const LEG_COUNT = 1;
const BELL = 2;
const DROPOUTS = 3;
const HEADER_BYTES = 16;
const READINGS = 8;
const READING_FIELDS = 5;
const LEGS = 4096;
const LEG_FIELDS = 4;
/** The writer may be at work on the oldest legs. */
const SPARE_LEGS = 256;

/** Comparable between threads, and never set back. */
export const wallClockMs = (): number => performance.timeOrigin + performance.now();

/** Written by the audio thread and read by all. It outlives an audio worker, so that the next can carry on. */
export class SharedClock {
  readonly memory: SharedArrayBuffer;
  readonly #counts: Int32Array;
  readonly #readings: Float64Array;
  readonly #legs: Float64Array;

  constructor(
    memory = new SharedArrayBuffer(HEADER_BYTES + 8 * (READINGS * READING_FIELDS + LEGS * LEG_FIELDS)),
  ) {
    this.memory = memory;
    this.#counts = new Int32Array(memory, 0, 4);
    this.#readings = new Float64Array(memory, HEADER_BYTES, READINGS * READING_FIELDS);
    this.#legs = new Float64Array(memory, HEADER_BYTES + this.#readings.byteLength);
  }

  publish(streamFrame: number, readFrame: number, loop: FrameRange | null): void {
    const count = (this.#counts[READING_COUNT] + 1) & 0xfffffff;
    const at = (count % READINGS) * READING_FIELDS;
    this.#readings[at] = streamFrame;
    this.#readings[at + 1] = wallClockMs();
    this.#readings[at + 2] = readFrame;
    this.#readings[at + 3] = loop ? loop.start : 0;
    this.#readings[at + 4] = loop ? loop.end : 0;
    Atomics.store(this.#counts, READING_COUNT, count);
  }

  read(): ClockReading {
    for (;;) {
      const count = Atomics.load(this.#counts, READING_COUNT);
      const at = (count % READINGS) * READING_FIELDS;
      const [streamFrame, wallMs, readFrame, start, end] = this.#readings.subarray(at, at + READING_FIELDS);
      if (Math.abs(Atomics.load(this.#counts, READING_COUNT) - count) >= READINGS - 1) continue;
      return { streamFrame, wallMs, readFrame, loop: end > start ? { start, end } : null };
    }
  }

  /** Legs stay in order: one that a fall in latency would put before the last is cut short at its start. */
  logLeg(run: number, streamFrame: number, timelineFrame: number, isRolling: boolean): void {
    const count = this.#counts[LEG_COUNT];
    const earliest = count === 0 ? 0 : this.#legs[((count - 1) % LEGS) * LEG_FIELDS + 1];
    const lateFrames = Math.max(0, earliest - streamFrame);
    const at = (count % LEGS) * LEG_FIELDS;
    this.#legs[at] = run;
    this.#legs[at + 1] = streamFrame + lateFrames;
    this.#legs[at + 2] = timelineFrame + (isRolling ? lateFrames : 0);
    this.#legs[at + 3] = isRolling ? 1 : 0;
    Atomics.store(this.#counts, LEG_COUNT, count + 1);
  }

  /** The leg in force at a stream frame, if there is one, and all after it. */
  legsFrom(fromFrame: number): Leg[] {
    const count = Atomics.load(this.#counts, LEG_COUNT);
    const legs: Leg[] = [];
    for (let index = count - 1; index >= Math.max(0, count - LEGS + SPARE_LEGS); index--) {
      const at = (index % LEGS) * LEG_FIELDS;
      const [run, streamFrame, timelineFrame, isRolling] = this.#legs.subarray(at, at + LEG_FIELDS);
      legs.push({ run, streamFrame, timelineFrame, isRolling: isRolling !== 0 });
      if (streamFrame <= fromFrame) break;
    }
    return legs.reverse();
  }

  /** Where a run was at a stream frame, or null if it had not begun. */
  timelineAt(run: number, streamFrame: number): number | null {
    const leg = this.legsFrom(streamFrame).at(0);
    if (leg?.run !== run || leg.streamFrame > streamFrame) return null;
    return leg.timelineFrame + (leg.isRolling ? streamFrame - leg.streamFrame : 0);
  }

  get dropouts(): number {
    return Atomics.load(this.#counts, DROPOUTS);
  }

  /** Any thread may call it. */
  countDropout(): void {
    Atomics.add(this.#counts, DROPOUTS, 1);
  }

  resetDropouts(): void {
    Atomics.store(this.#counts, DROPOUTS, 0);
  }

  /** Wakes the disk worker. */
  ringBell(): void {
    Atomics.store(this.#counts, BELL, 1);
    Atomics.notify(this.#counts, BELL);
  }

  /** Blocks until the bell has rung, or for `timeoutMs`. Returns whether it had. */
  waitForBell(timeoutMs: number): boolean {
    Atomics.wait(this.#counts, BELL, 0, timeoutMs);
    return Atomics.exchange(this.#counts, BELL, 0) === 1;
  }
}
