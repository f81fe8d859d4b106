import type { Outboard } from '../effects/outboard.ts';
import { steadyTempo, type TempoMap } from '../tempo/tempo-map.ts';

/** From `frame` until the next span, the audio that enters a graph follows the timeline from `timelineFrame`. */
export interface Span {
  readonly frame: number;
  readonly timelineFrame: number;
  /** While the transport is stopped, automation rests here. */
  readonly heldFrame: number | null;
  /** Where the graph last forgot all audio, at or before this span. */
  readonly resetFrame: number;
}

/** Says where on the timeline each frame lies. Its frames count up without a break, through loops and jumps. */
export interface Course {
  spanAt(frame: number): Span;
  /** Where the first span after `frame` begins, or Infinity. */
  nextSpanAfter(frame: number): number;
}

/** A running modulator, as what it moves sees it. Frames are those of the timeline, in the span last sought. */
export interface ModulatorOutput {
  /** Where `seek` leaves it. */
  readonly output: number;
  seek(frame: number): void;
  isFlat(start: number, end: number): boolean;
}

const WHOLE_TIMELINE: Span = { frame: 0, timelineFrame: 0, heldFrame: null, resetFrame: -Infinity };

/** Each frame is the timeline's frame of that number. */
export const STRAIGHT_COURSE: Course = { spanAt: () => WHOLE_TIMELINE, nextSpanAfter: () => Infinity };

/**
 * What all the parts of one graph share. A span is delayed with its audio: behind an effect with latency, the end of
 * a loop is still passing while the effect's input has begun the next turn.
 */
export class Clock {
  readonly sampleRate: number;
  tempo: TempoMap;
  /** Where automation rests for the audio that was last sought, if it does. */
  heldFrame: number | null = null;
  /** The frame of the course that was last sought, which chains within a chain go by. */
  soughtFrame = 0;
  /** What to add to a timeline frame of that audio to get its frame on the course, which never repeats. */
  courseOffset = 0;
  /** Those of the strip that is being rendered, by their keys. */
  modulators: ReadonlyMap<string, ModulatorOutput> = new Map();
  outboard: Outboard | undefined;
  #soughtTimelineFrame = 0;
  readonly #course: Course;
  #heldTempo: TempoMap;

  constructor(sampleRate: number, course: Course = STRAIGHT_COURSE) {
    this.sampleRate = sampleRate;
    this.#course = course;
    this.tempo = this.#heldTempo = steadyTempo(120, sampleRate);
  }

  /** The tempo of the audio that was last sought. While the transport is stopped it stays as it is at the playhead. */
  get runningTempo(): TempoMap {
    if (this.heldFrame === null || this.tempo.isSteady) return this.tempo;
    const bpm = this.tempo.bpmAt(this.heldFrame);
    if (bpm !== this.#heldTempo.slowestBpm) this.#heldTempo = steadyTempo(bpm, this.sampleRate);
    return this.#heldTempo;
  }

  isResetAt(frame: number): boolean {
    return this.#course.spanAt(frame).resetFrame === frame;
  }

  /** Turns to the audio that is `lateFrames` late at `frame`, and returns its place on the timeline. */
  seek(frame: number, lateFrames: number): number {
    const span = this.#course.spanAt(this.#entryOf(frame, lateFrames));
    this.soughtFrame = frame;
    this.heldFrame = span.heldFrame;
    this.courseOffset = span.frame - span.timelineFrame;
    return (this.#soughtTimelineFrame = span.timelineFrame + (frame - lateFrames - span.frame));
  }

  /** The frame of the course at which a frame of the audio that was last sought is rendered. */
  courseFrameOf(timelineFrame: number): number {
    return this.soughtFrame + (timelineFrame - this.#soughtTimelineFrame);
  }

  /** For how many frames from `frame`, up to `most`, that audio stays in one span. V8 would box an Infinity. */
  unbrokenFrames(frame: number, lateFrames: number, most: number): number {
    const entry = this.#entryOf(frame, lateFrames);
    if (entry > frame - lateFrames) return Math.min(most, entry - (frame - lateFrames));
    return Math.min(most, this.#course.nextSpanAfter(entry) - entry);
  }

  /** What entered before a reset is gone. The silence in its place leads up to the reset, as at an export's start. */
  #entryOf(frame: number, lateFrames: number): number {
    return lateFrames === 0 ? frame : Math.max(frame - lateFrames, this.#course.spanAt(frame).resetFrame);
  }
}
