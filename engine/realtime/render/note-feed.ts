import { NOTE_OFF, NOTE_ON, type NoteEvents } from '../../effects/note-events.ts';
import type { NoteFeed } from '../../graph/notes/performer.ts';
import type { NoteTrack } from '../protocol.ts';
import type { MonitorClock } from '../rings/monitor-clock.ts';
import { NoteQueue } from '../rings/note-queue.ts';
import type { SpanLog } from '../rings/span-log.ts';

/** Longer than any wait in a working engine. */
const STALE_FRAMES = 48_000;
const REHEARSED_KEYS = [36, 60, 64];

/** Tells a thread's note tracks when their clips play, and gives them what is played live. */
export class LiveNoteFeed implements Required<NoteFeed> {
  readonly #spans: SpanLog;
  readonly #monitorClock: MonitorClock;
  #tracks = new Map<string, NoteTrack & { readonly queue: NoteQueue }>();

  constructor(spans: SpanLog, monitorClock: MonitorClock) {
    this.#spans = spans;
    this.#monitorClock = monitorClock;
  }

  set(tracks: readonly NoteTrack[]): void {
    this.#tracks = new Map(
      tracks.map((track) => [track.id, { ...track, queue: new NoteQueue(track.memory) }]),
    );
  }

  /** A track that is ready to be played waits for each block's time to pass, as a monitored one waits for its input. */
  framesReady(trackId: string, frame: number): number {
    if (this.#tracks.get(trackId)?.isReady !== true) return Infinity;
    const arrivalFrame = this.#arrivalFrameOf(frame);
    return arrivalFrame === null ? Infinity : this.#monitorClock.endFrame.load() - arrivalFrame;
  }

  /** No note begins in the fade after a stop, or in the silence that leads up to a start. */
  scoredFrames(trackId: string, frame: number, lateFrames: number, frames: number): number {
    const entryFrame = frame - lateFrames;
    if (entryFrame < this.#spans.spanAt(frame).resetFrame) return 0;
    const { phase, isInPunch } = this.#spans.spanAt(entryFrame);
    if (isInPunch && this.#tracks.get(trackId)?.isReplaced) return 0;
    return phase === 'rolling' || phase === 'preRolling' ? frames : 0;
  }

  addNotes(trackId: string, events: NoteEvents, frame: number, frames: number): void {
    const arrivalFrame = this.#arrivalFrameOf(frame);
    const staleFrame = this.#monitorClock.endFrame.load() - STALE_FRAMES;
    if (arrivalFrame !== null)
      return this.#tracks.get(trackId)?.queue.read(events, arrivalFrame, frames, staleFrame);
    if (this.#spans.spanAt(frame).phase !== 'rehearsing') return;
    for (const key of REHEARSED_KEYS) {
      events.add(0, NOTE_ON, key, 100);
      events.add(frames - 1, NOTE_OFF, key);
    }
  }

  /** When a message must have arrived to be played on a frame. Null for a frame that nobody hears. */
  #arrivalFrameOf(frame: number): number | null {
    const span = this.#spans.spanAt(frame);
    return span.streamFrame === null
      ? null
      : span.streamFrame + (frame - span.frame) - this.#monitorClock.delayFrames;
  }
}
