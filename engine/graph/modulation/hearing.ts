import { CONTROL_FRAMES, MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import type { Listener, Moment } from '../../modulators/definition.ts';
import { Aligner } from '../aligner.ts';
import type { Channels } from '../channels.ts';
import type { SignalSource } from '../signal.ts';

/** More than anything looks back from the audio that it is given. */
const MARGIN_FRAMES = 1024;

/**
 * What a follower has heard lately, by the frames of the course. An effect behind others with latency looks up the
 * level of that much earlier. A control is aimed one step ahead, so every level is given one step late.
 */
export class Hearing {
  readonly #listener: Listener;
  readonly #levels = new Float32Array(MAX_BLOCK_FRAMES);
  #history = new Float32Array(1);
  /** The frames that the history has had since the last reset. */
  #startFrame = Infinity;
  #endFrame = 0;
  #source: SignalSource | null = null;
  #aligner: Aligner | null = null;

  constructor(listener: Listener) {
    this.#listener = listener;
  }

  get keyLatencyFrames(): number {
    return this.#source?.latencyFrames ?? 0;
  }

  /** Null is the strip itself. */
  listenTo(source: SignalSource | null): void {
    this.#source = source;
    const channelCount = source?.signal('key').length;
    if (channelCount === this.#aligner?.channelCount) return;
    this.#aligner?.release();
    this.#aligner = channelCount === undefined ? null : new Aligner(channelCount);
  }

  /** It listens `lateFrames` late, and is asked about audio that is up to `latestFrames` late. */
  alignTo(lateFrames: number, latestFrames: number): void {
    this.#aligner?.setDelay(lateFrames - this.keyLatencyFrames);
    const length = 2 ** Math.ceil(Math.log2(latestFrames - lateFrames + MAX_BLOCK_FRAMES + MARGIN_FRAMES));
    const old = this.#history;
    if (length > old.length)
      this.#history = new Float32Array(length).map((_, index) => old[index % old.length]);
  }

  /** The block that it is to hear. */
  keyOr(own: Channels, frames: number): Channels {
    return this.#source && this.#aligner ? this.#aligner.process(this.#source.signal('key'), frames) : own;
  }

  /** Hears part of a block that begins at `courseFrame`. */
  hear(key: Channels, courseFrame: number, start: number, end: number, moment: Moment): void {
    const levels = this.#levels;
    const history = this.#history;
    const mask = history.length - 1;
    this.#listener.hear(key, levels, start, end, moment);
    for (let index = start, at = (courseFrame + start) & mask; index < end; index++, at = (at + 1) & mask)
      history[at] = levels[index];
    this.#startFrame = Math.min(this.#startFrame, courseFrame);
    this.#endFrame = courseFrame + end;
  }

  /** Sets the moment's level, which is 0 where nothing is remembered. */
  recall(courseFrame: number, moment: Moment): void {
    const history = this.#history;
    const frame = Math.min(courseFrame - CONTROL_FRAMES, this.#endFrame - 1);
    const isKept = frame >= this.#startFrame && frame >= this.#endFrame - history.length;
    moment.level = isKept ? history[frame & (history.length - 1)] : 0;
  }

  reset(): void {
    this.#listener.reset();
    this.#aligner?.reset();
    this.#startFrame = Infinity;
  }

  release(): void {
    this.#aligner?.release();
  }
}
