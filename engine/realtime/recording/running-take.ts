import { setTimeout as sleep } from 'node:timers/promises';
import { notePass } from '../../store/pending-takes.ts';
import type { Pass } from '../../store/take-clips.ts';
import type { RecordOrder, RecorderReport } from '../protocol.ts';
import type { Leg, SharedClock } from '../rings/shared-clock.ts';
import { GrowingPeaks } from './growing-peaks.ts';
import { continues, passesOf } from './passes.ts';
import { TakeWriter, type TakeListener } from './take-writer.ts';

const TICK_MS = 25;
const FLUSH_MS = 1000;
/** How long a take that has been stopped waits for an audio thread that may be down. */
const FINISH_MS = 2000;

/** Follows one run of the transport, and writes what the inputs hear to disk as it comes. */
export class RunningTake implements TakeListener {
  readonly #order: RecordOrder;
  readonly #sampleRate: number;
  readonly #clock: SharedClock;
  readonly #report: (report: RecorderReport) => void;
  #toFrame = Infinity;
  #deadlineMs = Infinity;
  #pass: Pass | null = null;
  #peaks: GrowingPeaks[] = [];

  constructor(
    order: RecordOrder,
    sampleRate: number,
    clock: SharedClock,
    report: (report: RecorderReport) => void,
  ) {
    this.#order = order;
    this.#sampleRate = sampleRate;
    this.#clock = clock;
    this.#report = report;
  }

  finishAt(streamFrame: number): void {
    this.#toFrame = Math.min(this.#toFrame, streamFrame);
    this.#deadlineMs = performance.now() + FINISH_MS;
  }

  /** Resolves when the take is over. Even if it rejects, the files are closed and hold all that could be written. */
  async record(): Promise<void> {
    const { roundTripFrames } = this.#order;
    const leg = await this.#firstLeg();
    if (leg === null) return;
    const fromFrame = Math.max(this.#order.fromFrame, leg.streamFrame + roundTripFrames);
    const writer = new TakeWriter({ ...this.#order, fromFrame }, this.#sampleRate, this.#clock);
    try {
      const start = this.#clock.timelineAt(leg.run, fromFrame - roundTripFrames);
      await writer.open(start ?? leg.timelineFrame);
      await this.#follow(writer, fromFrame);
    } finally {
      await writer.close();
    }
  }

  onChunk(takeIndex: number, channels: readonly Float32Array[], frames: number): void {
    this.#peaks.at(takeIndex)?.add(channels, frames);
  }

  onOverrun(streamFrame: number, frames: number): void {
    this.#report({ type: 'overrun', streamFrame, frames });
  }

  #legsAt(inputFrame: number): Leg[] {
    const { run, roundTripFrames } = this.#order;
    return this.#clock.legsFrom(inputFrame - roundTripFrames).filter((leg) => leg.run === run);
  }

  /** Null if the take is stopped before the transport rolls. */
  async #firstLeg(): Promise<Leg | null> {
    for (;;) {
      const isStopped = this.#toFrame !== Infinity;
      const leg = this.#legsAt(this.#order.fromFrame).at(0);
      if (leg || isStopped) return leg ?? null;
      await sleep(TICK_MS);
    }
  }

  async #follow(writer: TakeWriter, fromFrame: number): Promise<void> {
    let flushMs = 0;
    for (;;) {
      this.#catchUp(writer, fromFrame);
      const nowMs = performance.now();
      if (writer.cursor >= this.#toFrame || nowMs > this.#deadlineMs) return;
      if (nowMs - flushMs >= FLUSH_MS) {
        flushMs = nowMs;
        void writer.flush();
      }
      await sleep(TICK_MS);
    }
  }

  #catchUp(writer: TakeWriter, fromFrame: number): void {
    const { roundTripFrames, notePath, takes } = this.#order;
    // A negative offset puts input ahead of the output, so it has to wait until that has been played.
    const knownFrame = this.#clock.read().streamFrame + Math.min(0, roundTripFrames);
    const legs = this.#legsAt(writer.cursor);
    const halt = legs.find(({ isRolling }) => !isRolling);
    if (halt) this.#toFrame = Math.min(this.#toFrame, halt.streamFrame + roundTripFrames);
    const toFrame = Math.min(knownFrame, this.#toFrame);
    const writtenFrames = writer.cursor - fromFrame;
    for (const { start, offset, length } of passesOf(legs, writer.cursor, toFrame, roundTripFrames)) {
      const pass = { start, offset: writtenFrames + offset };
      if (this.#pass === null || !continues(this.#pass, pass)) {
        notePass(notePath, (this.#pass = pass));
        this.#peaks = takes.map(({ id }) => new GrowingPeaks(id, start));
      }
      writer.writeUntil(fromFrame + pass.offset + length, this);
      this.#report({ type: 'growth', takes: this.#peaks.map((peaks) => peaks.drain()) });
    }
  }
}
