import type { Edit } from '../../engine/session/edits/types.ts';
import { activePoints, findParam, recordsMoves, valueAtFrame } from '../../engine/session/params.ts';
import { fadersOf, findFader } from '../../engine/session/queries.ts';
import type { AutomationMode, ParamRef, Session } from '../../engine/session/types.ts';
import { mapMoves, targetOf, type Move } from './automation-moves.ts';
import { AutomationPass } from './automation-pass.ts';

/** In touch mode a control counts as held this long after its last move, so that key presses and MIDI make one pass. */
const RELEASE_SECONDS = 0.3;
/** An unfinished pass holds its value this far ahead of the playhead, where the engine is rendering. */
const LOOK_AHEAD_SECONDS = 2;
/** The playhead is an estimate, which may step back by less than this without having jumped. */
const JITTER_SECONDS = 0.05;
/** A crash loses no more of a pass than this. */
const NOTE_SECONDS = 1;

export interface PassKeeper {
  /** The stored session, without the unfinished passes. */
  session(): Session;
  commit(edit: Edit): void;
  /** The unfinished passes so far, to be kept against a crash. */
  note(edits: readonly Edit[]): void;
}

interface Recording {
  readonly pass: AutomationPass;
  /** Null while the control is held. */
  readonly releasedAt: number | null;
}

const keyOf = ({ strip, param }: ParamRef): string => JSON.stringify([strip, param]);

/** Turns the moves of controls during play into automation, for strips in touch, latch or write mode. */
export class AutomationRecorder {
  readonly #keeper: PassKeeper;
  readonly #recordings = new Map<string, Recording>();
  /** Controls that were still held at the stop. Letting go of one is no further move. */
  readonly #spent = new Set<string>();
  /** Null while the transport is stopped. */
  #frame: number | null = null;
  #notedAt = 0;

  constructor(keeper: PassKeeper) {
    this.#keeper = keeper;
  }

  get isRecording(): boolean {
    return this.#recordings.size > 0;
  }

  /** The unfinished passes, to be laid over the session so that they are seen and heard. */
  overlay(): Edit[] {
    const until = (this.#frame ?? 0) + this.#framesIn(LOOK_AHEAD_SECONDS);
    return this.#editsOf([...this.#recordings.values()], until);
  }

  start(frame: number): void {
    if (this.#frame !== null) return;
    this.#frame = this.#notedAt = frame;
    this.#spent.clear();
    this.#startWriting(frame);
  }

  /** Records the moves in an edit that can be recorded, and returns what is left of it. */
  take(edit: Edit, frame: number, isHeld: boolean): Edit | null {
    return mapMoves(edit, (move) => {
      if (isHeld ? this.#spent.has(keyOf(move)) : this.#spent.delete(keyOf(move))) return null;
      this.advance(frame);
      return this.#record(move, frame, isHeld) ? null : move;
    });
  }

  /** For a gesture that was cancelled. A touch is that gesture alone, and is dropped. A longer pass ends and is kept. */
  cancelHeld(): void {
    for (const [key, { pass, releasedAt }] of this.#recordings)
      if (releasedAt === null && this.#modeOf(pass) === 'touch') this.#recordings.delete(key);
    this.endHeld();
    this.#note();
  }

  /** Ends and keeps the passes of the controls that are held. */
  endHeld(): void {
    this.#spent.clear();
    this.#finish(({ releasedAt }) => releasedAt === null);
  }

  /** Follows the playhead, and the modes of the strips. */
  advance(frame: number): void {
    const before = this.#frame;
    if (before === null) return;
    const moved = frame - before;
    if (moved < -this.#framesIn(JITTER_SECONDS) || moved > this.#framesIn(LOOK_AHEAD_SECONDS))
      this.#jump(before, frame);
    this.#frame = frame;
    this.#finish((recording) => this.#isOver(recording, frame));
    this.#startWriting(frame);
    if (Math.abs(frame - this.#notedAt) >= this.#framesIn(NOTE_SECONDS) && this.isRecording) this.#note();
  }

  stop(frame: number): void {
    this.advance(frame);
    for (const [key, { releasedAt }] of this.#recordings) if (releasedAt === null) this.#spent.add(key);
    this.#finish(() => true);
    this.#frame = null;
  }

  #framesIn(seconds: number): number {
    return seconds * this.#keeper.session().sampleRate;
  }

  #modeOf({ ref }: AutomationPass): AutomationMode {
    return findFader(this.#keeper.session(), ref.strip)?.automationMode ?? 'off';
  }

  #record(move: Move, frame: number, isHeld: boolean): boolean {
    const session = this.#keeper.session();
    const target = this.#frame === null ? null : targetOf(session, move);
    if (!target || !recordsMoves(target.fader.automationMode)) return false;
    const { strip, param, value } = move;
    const pass =
      this.#recordings.get(keyOf(move))?.pass ??
      new AutomationPass({ strip, param }, target.info.spec, frame, value, session.sampleRate);
    pass.move(frame, value);
    this.#recordings.set(keyOf(move), { pass, releasedAt: isHeld ? null : frame });
    return true;
  }

  /** Write mode overwrites every lane of its strip, whether touched or not. */
  #startWriting(frame: number): void {
    const session = this.#keeper.session();
    for (const fader of fadersOf(session).filter(({ automationMode }) => automationMode === 'write')) {
      for (const { param } of fader.automation) {
        const ref = { strip: fader.id, param };
        if (this.#recordings.has(keyOf(ref))) continue;
        const value = valueAtFrame(fader, param, findParam(session, fader, param)?.value ?? 0, frame);
        this.#record({ type: 'setParam', ...ref, value }, frame, false);
      }
    }
  }

  /** What the session would play for a pass's parameter without the pass. Null if the parameter has gone. */
  #beneath({ ref }: AutomationPass, frame: number): { value: number; hasLane: boolean } | null {
    const session = this.#keeper.session();
    const fader = findFader(session, ref.strip);
    const info = fader && findParam(session, fader, ref.param);
    if (!info) return null;
    const hasLane = activePoints(fader, ref.param) !== null;
    return { value: valueAtFrame(fader, ref.param, info.value, frame), hasLane };
  }

  #isOver({ pass, releasedAt }: Recording, frame: number): boolean {
    const [mode, beneath] = [this.#modeOf(pass), this.#beneath(pass, frame)];
    if (!recordsMoves(mode) || !beneath) return true;
    if (mode !== 'touch' || releasedAt === null) return false;
    // A switch cannot be held, so it counts as touched for as long as it differs from the lane.
    if (pass.spec.kind === 'toggle') return pass.value === beneath.value;
    return frame > releasedAt + this.#framesIn(RELEASE_SECONDS);
  }

  /** At the end of a loop or a locate, every pass ends. Only a held control goes on, or a ride would erase itself. */
  #jump(from: number, to: number): void {
    const { loop } = this.#keeper.session();
    const hasLooped = loop.enabled && to < from && Math.abs(loop.end - from) < this.#framesIn(0.5);
    const held = [...this.#recordings.values()].filter(({ releasedAt }) => releasedAt === null);
    if (hasLooped) this.#frame = loop.end;
    this.#finish(() => true);
    for (const { pass } of held)
      this.#record({ type: 'setParam', ...pass.ref, value: pass.value }, hasLooped ? loop.start : to, true);
  }

  /** A touch that moved nothing must not put a lane on a parameter that has none. */
  #editsOf(recordings: readonly Recording[], endFrame: number): Edit[] {
    return recordings.flatMap(({ pass }) => {
      const beneath = this.#beneath(pass, endFrame);
      const isWorthKeeping = beneath && (beneath.hasLane || pass.hasMoved || pass.value !== beneath.value);
      return isWorthKeeping ? [pass.editUntil(endFrame)] : [];
    });
  }

  /** Keeps some passes as one undo step. Write gives way to Touch, or the next play would erase what it wrote. */
  #finish(isEnding: (recording: Recording) => boolean): void {
    const ending = [...this.#recordings.values()].filter(isEnding);
    if (ending.length === 0) return;
    for (const { pass } of ending) this.#recordings.delete(keyOf(pass.ref));
    const edits = this.#editsOf(ending, this.#frame ?? 0);
    const written = ending
      .filter(({ pass }) => this.#modeOf(pass) === 'write')
      .map(({ pass }) => pass.ref.strip);
    for (const strip of new Set(written))
      edits.push({ type: 'setStrip', strip, changes: { automationMode: 'touch' } });
    if (edits.length > 0)
      this.#keeper.commit(
        edits.length === 1 ? edits[0] : { type: 'batch', label: 'Record automation', edits },
      );
    this.#note();
  }

  #note(): void {
    this.#notedAt = this.#frame ?? 0;
    this.#keeper.note(this.#editsOf([...this.#recordings.values()], this.#notedAt));
  }
}
