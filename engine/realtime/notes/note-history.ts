import { NOTE_ON } from '../../effects/note-events.ts';
import { isHeld, wireOf } from '../../graph/notes/wires.ts';
import { areEqual } from '../../session/diff.ts';
import type { Edit } from '../../session/edits/types.ts';
import { kindOf } from '../../session/notes/messages.ts';
import type { Session, Track } from '../../session/types.ts';
import type { LogLine } from '../../store/note-log.ts';
import { recordingEdits } from '../../store/pending-notes.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { stretchesOf } from '../recording/capture.ts';
import { passesOf } from '../recording/passes.ts';
import { HISTORY_SECONDS } from '../rings/input-history.ts';
import type { NoteClock } from './note-clock.ts';

interface Played {
  /** The stream frame that was being heard. */
  readonly frame: number;
  readonly message: number;
}

const notesOf = ({ noteClips, noteTakes }: Track): object => [noteClips, noteTakes];

/** What has been played on one track of late, from which a capture is made after the fact. */
export class NoteHistory {
  readonly #clock: NoteClock;
  readonly #keptFrames: number;
  #played: Played[] = [];
  /** By wire. */
  readonly #held = new Map<number, number>();
  /** Each recording or capture, with what the track held before it. */
  #takes: { readonly toFrame: number; readonly before: object }[] = [];

  constructor(clock: NoteClock, sampleRate: number) {
    this.#clock = clock;
    this.#keptFrames = HISTORY_SECONDS * sampleRate;
  }

  /** The messages of the keys and pedals that are down. */
  get held(): number[] {
    return [...this.#held.values()];
  }

  add(message: number, heardFrame: number): void {
    const frame = Math.max(heardFrame, this.#played.at(-1)?.frame ?? -Infinity);
    const wire = wireOf(message);
    if (isHeld(message)) this.#held.set(wire, message);
    else this.#held.delete(wire);
    this.#played.push({ frame, message });
    if (this.#played[0].frame < frame - 2 * this.#keptFrames)
      this.#played = this.#played.filter((played) => played.frame >= frame - this.#keptFrames);
  }

  /** All until now has gone onto the track, which was `before`. An undo frees it again. */
  noteKept(before: Track): void {
    const toFrame = Math.max(this.#clock.heardStreamFrame, this.#played.at(-1)?.frame ?? 0) + 1;
    const recent = this.#takes.filter((take) => take.toFrame > toFrame - this.#keptFrames);
    this.#takes = [...recent, { toFrame, before: notesOf(before) }];
  }

  /**
   * What was played along with the song lands where it was played, and the latest idea from a standstill begins at
   * `restFrame`. Earlier ideas are spare.
   */
  capture(session: Session, track: Track, restFrame: number): Edit[] {
    const toFrame = Math.max(this.#clock.heardStreamFrame, this.#played.at(-1)?.frame ?? 0) + 1;
    const undone = this.#takes.findIndex(({ before }) => areEqual(before, notesOf(track)));
    const keptFrame = (undone < 0 ? this.#takes.at(-1) : this.#takes[undone - 1])?.toFrame ?? -Infinity;
    const fromFrame = Math.max(keptFrame, toFrame - this.#keptFrames);
    const played = passesOf(this.#clock.legsFrom(fromFrame), fromFrame, toFrame, 0);
    const struck = this.#played.filter(({ message }) => kindOf(message) === NOTE_ON);
    const map = tempoMapOf(session);
    const lines: LogLine[] = [];
    for (const { start, offset, length, isRest } of stretchesOf({ played, restFrame, fromFrame, toFrame })) {
      const endFrame = fromFrame + offset + length;
      const isWithin = ({ frame }: Played): boolean => frame >= fromFrame + offset && frame < endFrame;
      const [within, first] = [this.#played.filter(isWithin), struck.find(isWithin)];
      const origin = isRest ? (first?.frame ?? endFrame) : fromFrame + offset;
      const beatOf = (frame: number): number => map.beatNear(start + Math.max(0, frame - origin));
      lines.push({ pass: beatOf(origin), spare: isRest && (struck.at(-1)?.frame ?? 0) >= endFrame });
      for (const { frame, message } of within) lines.push({ track: track.id, beat: beatOf(frame), message });
      if (!isRest || this.#held.size > 0) lines.push({ reached: beatOf(endFrame) });
    }
    const tracks = [{ id: track.id, name: track.name, mode: track.noteRecordMode }];
    return recordingEdits(
      session,
      { punch: null, loop: null, tracks, lines },
      ({ notes }) => notes.length > 0,
    );
  }
}
