import type { Course, Span } from '../../graph/clock.ts';

/**
 * A start passes through these in order. `ducking` fades out what still rings before the graphs are reset, and
 * `preRolling` plays up to the start unheard. A scrub goes from `cueing` to `scrubbing`. While nothing sounds,
 * `rehearsing` plays noise unheard, since code is many times slower until the compiler has seen it run.
 */
const PHASES = [
  'parked',
  'cueing',
  'ducking',
  'preRolling',
  'counting',
  'rolling',
  'scrubbing',
  'fading',
  'rehearsing',
] as const;
export type Phase = (typeof PHASES)[number];

/** A stretch within which the transport changes nothing. */
export interface LiveSpan extends Span {
  /** When it is played. Null is never: it takes none of the device's time. */
  readonly streamFrame: number | null;
  readonly phase: Phase;
  readonly isInPunch: boolean;
}

export type DraftSpan = { -readonly [Field in keyof LiveSpan]: LiveSpan[Field] };

export const readsClips = (phase: Phase): boolean =>
  phase === 'preRolling' || phase === 'rolling' || phase === 'scrubbing' || phase === 'fading';

export const isUnheard = (phase: Phase): boolean => phase === 'preRolling' || phase === 'rehearsing';

export const draftSpan = (): DraftSpan => ({
  frame: 0,
  timelineFrame: 0,
  heldFrame: 0,
  resetFrame: -1,
  streamFrame: 0,
  phase: 'parked',
  isInPunch: false,
});

/** Enough for the lead and the longest latency, around a loop of a millisecond. */
const SPANS = 4096;
const FIELDS = 7;
const HEADER_BYTES = 8;

/**
 * The course of playback. The audio thread writes each span before it moves the horizon past it, and every group reads
 * the same spans at its own pace. It outlives an audio worker, so that the next can carry on.
 */
export class SpanLog implements Course {
  readonly memory: SharedArrayBuffer;
  readonly #sharedCount: Uint32Array;
  readonly #figures: Float64Array;
  /** This thread's copies, by their number's remainder. Span 0 is the one that the log starts with. */
  readonly #spans = Array.from({ length: SPANS }, draftSpan);
  #newest = 0;

  constructor(memory = new SharedArrayBuffer(HEADER_BYTES + 8 * SPANS * FIELDS)) {
    this.memory = memory;
    this.#sharedCount = new Uint32Array(memory, 0, 1);
    this.#figures = new Float64Array(memory, HEADER_BYTES);
  }

  get latest(): LiveSpan {
    this.#refresh();
    return this.#spans[this.#newest % SPANS];
  }

  /** Writer: adds a span, unless it only continues the latest. */
  follow(span: LiveSpan): void {
    if (continues(this.latest, span)) return;
    const figures = this.#figures;
    let at = ((this.#newest + 1) % SPANS) * FIELDS;
    figures[at++] = span.frame;
    figures[at++] = span.timelineFrame;
    figures[at++] = span.heldFrame ?? NaN;
    figures[at++] = span.resetFrame;
    figures[at++] = span.streamFrame ?? NaN;
    figures[at++] = PHASES.indexOf(span.phase);
    figures[at] = Number(span.isInPunch);
    Atomics.store(this.#sharedCount, 0, this.#newest + 1);
  }

  spanAt(frame: number): LiveSpan {
    return this.#spans[this.#numberAt(frame) % SPANS];
  }

  nextSpanAfter(frame: number): number {
    const number = this.#numberAt(frame);
    return number === this.#newest ? Infinity : this.#spans[(number + 1) % SPANS].frame;
  }

  /** The last span that had begun to play by a stream frame. */
  spanPlayedAt(streamFrame: number): LiveSpan {
    this.#refresh();
    let number = this.#newest;
    while (number > this.#oldest && (this.#spans[number % SPANS].streamFrame ?? Infinity) > streamFrame)
      number--;
    return this.#spans[number % SPANS];
  }

  get #oldest(): number {
    return Math.max(0, this.#newest - SPANS + 1);
  }

  #numberAt(frame: number): number {
    this.#refresh();
    let high = this.#newest;
    let low = this.#spans[high % SPANS].frame <= frame ? high : this.#oldest;
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.#spans[middle % SPANS].frame <= frame) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** A plain read will do, as the caller has just loaded the horizon. */
  #refresh(): void {
    const figures = this.#figures;
    const newest = this.#sharedCount[0];
    for (let number = Math.max(this.#newest, newest - SPANS) + 1; number <= newest; number++) {
      const span = this.#spans[number % SPANS];
      const at = (number % SPANS) * FIELDS;
      span.frame = whole(figures[at]);
      span.timelineFrame = whole(figures[at + 1]);
      span.heldFrame = Number.isNaN(figures[at + 2]) ? null : whole(figures[at + 2]);
      span.resetFrame = whole(figures[at + 3]);
      span.streamFrame = Number.isNaN(figures[at + 4]) ? null : whole(figures[at + 4]);
      span.phase = PHASES[figures[at + 5]];
      span.isInPunch = figures[at + 6] === 1;
    }
    this.#newest = newest;
  }
}

/** The same number, held as an integer where it fits one, so that V8 does not box what is computed from it. */
const whole = (frame: number): number => ((frame | 0) === frame ? frame | 0 : frame);

function continues(before: LiveSpan, span: LiveSpan): boolean {
  const frames = span.frame - before.frame;
  return (
    span.phase === before.phase &&
    span.isInPunch === before.isInPunch &&
    span.heldFrame === before.heldFrame &&
    span.resetFrame === before.resetFrame &&
    span.timelineFrame === before.timelineFrame + frames &&
    span.streamFrame === (before.streamFrame === null ? null : before.streamFrame + frames)
  );
}
