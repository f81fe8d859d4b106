import { describeError } from '../../errors.ts';
import type { Edit } from '../../session/edits/types.ts';
import type { BeatRange, NewNoteClip } from '../../session/notes/types.ts';
import type { Session, SwitchedRange } from '../../session/types.ts';
import { clipOfPass, passesIn, type LogLine } from '../../store/note-log.ts';
import { NoteLogFile, passEdits, recordingEdits } from '../../store/pending-notes.ts';
import type { NoteRecording, RecordedTrack } from '../../store/pending-notes.ts';
import type { Pass } from '../../store/take-clips.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { rangeIfOn } from '../live-settings.ts';
import { continues, passesOf } from '../recording/passes.ts';
import type { EngineEvent, Programme } from '../types.ts';
import type { NoteClock } from './note-clock.ts';

/** How often the log is told how far the song has come, which is all that a kill can lose of a held note. */
export const TICK_MS = 25;
const TICKS_PER_FLUSH = 40;
/** The window is shown this much of a long pass. */
const SHOWN_LINES = 4000;

function beatsIfOn(session: Session, switched: SwitchedRange): BeatRange | null {
  const [range, map] = [rangeIfOn(switched), tempoMapOf(session)];
  return range && { start: map.beatNear(range.start), end: map.beatNear(range.end) };
}

/** One recording of notes. It follows a run of the transport, and logs each message at the beat that was being heard. */
export class NoteTake {
  session: Session;
  readonly #recording: NoteRecording;
  readonly #file: NoteLogFile;
  readonly #clock: NoteClock;
  readonly #emit: (event: EngineEvent) => void;
  #run: number | null = null;
  /** The stream frame that the log has reached, and its beat. */
  #frame: number;
  #beat = 0;
  /** With its offset in stream frames. */
  #pass: Pass | null = null;
  #passLine = 0;
  #keptTurnFrame = 0;
  #tickCount = 0;
  #hasWarned = false;

  /** Throws if there can be no log. */
  constructor({ folder, session }: Programme, clock: NoteClock, emit: (event: EngineEvent) => void) {
    const [punch, loop] = [beatsIfOn(session, session.punch), beatsIfOn(session, session.loop)];
    this.session = session;
    this.#recording = { punch, loop, tracks: [], lines: [] };
    this.#file = new NoteLogFile(folder, this.#recording);
    this.#clock = clock;
    this.#emit = emit;
    this.#frame = clock.heardStreamFrame;
  }

  get tracks(): readonly RecordedTrack[] {
    return this.#recording.tracks;
  }

  /** The present pass of each track, for the window to draw. */
  get growingClips(): Record<string, NewNoteClip> {
    const { lines, punch, loop } = this.#recording;
    if (this.#pass === null) return {};
    const recent = [
      lines[this.#passLine],
      ...lines.slice(Math.max(this.#passLine + 1, lines.length - SHOWN_LINES)),
    ];
    const { pass: start } = recent[0] as { pass: number };
    const clips = this.tracks.map(({ id }) => {
      const [pass] = passesIn(
        [...recent.filter((line) => !('kept' in line)), { reached: this.#beat }],
        id,
        'end',
      );
      const clip = pass && clipOfPass(pass, { mode: 'takes', punch, loop }, tempoMapOf(this.session));
      const beat = Math.max(start, punch?.start ?? 0);
      return [
        id,
        clip
          ? { ...clip, controls: [] }
          : { beat, beats: Math.min(this.#beat, punch?.end ?? Infinity) - beat },
      ] as const;
    });
    return Object.fromEntries(clips.filter(([, { beats = 0 }]) => beats > 0));
  }

  /** Whether a track's clips give way to this take, at a frame or anywhere. */
  replaces(trackId: string, frame?: number): boolean {
    const punch = rangeIfOn(this.session.punch);
    const isInPunch = frame === undefined || punch === null || (frame >= punch.start && frame < punch.end);
    return isInPunch && this.tracks.some(({ id, mode }) => id === trackId && mode === 'takes');
  }

  follow(run: number | null): void {
    this.#run = run;
  }

  /** `held` is what is down on it already. */
  admit(track: RecordedTrack, held: readonly number[]): void {
    this.#recording.tracks.push(track);
    this.#save(track);
    for (const message of held) this.add(track.id, message, this.#frame);
  }

  add(track: string, message: number, heardFrame: number): void {
    if (!this.tracks.some(({ id }) => id === track)) return;
    this.#advance(heardFrame);
    this.#log({ track, beat: this.#beat, message });
  }

  tick(): void {
    this.#advance();
    // Only the file needs these, so a long take does not fill memory with them.
    if (this.#pass) this.#save({ reached: this.#beat });
    if (++this.#tickCount % TICKS_PER_FLUSH === 0) this.#file.flush();
    const turn = this.#clock
      .legsFrom(this.#frame)
      .findLast(({ run, isRolling }) => run === this.#run && isRolling);
    if (this.#pass === null || !turn || turn.streamFrame <= this.#keptTurnFrame) return;
    // Once before the turn, so that its first note is in time, and once after, for what was played last.
    if (turn.streamFrame <= this.#frame) this.#keptTurnFrame = turn.streamFrame;
    this.#keepOverdubs();
  }

  /** Reports all that is left as one edit. */
  async end(): Promise<void> {
    this.#advance();
    this.#log({ reached: this.#beat });
    const closed = this.#file.close();
    const edits = recordingEdits(this.session, this.#recording);
    if (edits.length === 0) this.#file.remove();
    else this.#report(edits, () => this.#file.remove());
    if (edits.length > 0 && edits.every((edit) => edit.type === 'recordNotes' && edit.spare)) {
      const text =
        'Nothing was played within the punch range, so nothing changes. The notes are kept in a take lane.';
      this.#emit({ type: 'notice', level: 'warning', text });
    }
    await closed;
  }

  /** What was played in one turn of a loop is heard in the next. */
  #keepOverdubs(): void {
    for (const track of this.tracks) {
      if (
        track.mode !== 'overdub' ||
        !this.session.tracks.some(({ id, instrument }) => id === track.id && instrument)
      )
        continue;
      const passes = passesIn(this.#recording.lines, track.id, 'leave');
      const edits = passEdits(this.session, track, passes, this.#recording, { keepsMisses: false });
      if (edits.length > 0) this.#report(edits, () => this.#log({ kept: track.id }));
    }
  }

  #report(edits: Edit[], acknowledge: () => void): void {
    this.#emit({ type: 'recorded', edit: { type: 'batch', label: 'Record', edits }, acknowledge });
  }

  #advance(toFrame = this.#clock.heardStreamFrame): void {
    const legs = this.#clock.legsFrom(this.#frame).filter(({ run }) => run === this.#run);
    const map = tempoMapOf(this.session);
    for (const { start, offset, length } of passesOf(legs, this.#frame, toFrame, 0)) {
      const pass = { start, offset: this.#frame + offset };
      if (this.#pass === null || !continues(this.#pass, pass)) {
        if (this.#pass === null) this.#keptTurnFrame = pass.offset;
        else this.#log({ reached: this.#beat });
        this.#passLine = this.#recording.lines.length;
        this.#log({ pass: map.beatNear(start) });
        this.#pass = pass;
      }
      this.#beat = map.beatNear(start + length);
    }
    this.#frame = Math.max(this.#frame, toFrame);
  }

  #log(line: LogLine): void {
    this.#recording.lines.push(line);
    this.#save(line);
  }

  /** The notes are in memory too, so a full disk need not stop the player. */
  #save(line: LogLine | RecordedTrack): void {
    try {
      this.#file.append(line);
    } catch (error) {
      const text = `The notes are being recorded, but would not outlive a crash: ${describeError(error)}`;
      if (!this.#hasWarned) this.#emit({ type: 'notice', level: 'warning', text });
      this.#hasWarned = true;
    }
  }
}
