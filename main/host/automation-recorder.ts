import type { Edit, EditOf } from '../../engine/session/edits/types.ts';
import { findParam, rangeOf, valueAtFrame } from '../../engine/session/params.ts';
import { fadersOf, findFader } from '../../engine/session/queries.ts';
import type { AutomationMode, ParamRef, Session } from '../../engine/session/types.ts';
import { AutomationPass } from './automation-pass.ts';

/** In touch mode a control counts as held this long after its last move, so that key presses and MIDI make one pass. */
const RELEASE_SECONDS = 0.3;
/** An unfinished pass holds its value this far ahead of the playhead, where the engine is rendering. */
const LOOK_AHEAD_SECONDS = 2;

interface Recording {
  pass: AutomationPass;
  readonly mode: AutomationMode;
  /** Null while the control is held. */
  releasedAt: number | null;
}

const keyOf = ({ strip, param }: ParamRef): string => JSON.stringify([strip, param]);

/** Turns the moves of controls during play into automation, for strips in touch, latch or write mode. */
export class AutomationRecorder {
  readonly #recordings = new Map<string, Recording>();
  readonly #commit: (edit: Edit) => void;
  /** Null while the transport is stopped. */
  #frame: number | null = null;

  constructor(commit: (edit: Edit) => void) {
    this.#commit = commit;
  }

  get isRecording(): boolean {
    return this.#recordings.size > 0;
  }

  /** The unfinished passes, to be laid over the session so that they are seen and heard. */
  overlay({ sampleRate }: Session): Edit[] {
    const until = (this.#frame ?? 0) + LOOK_AHEAD_SECONDS * sampleRate;
    return [...this.#recordings.values()].map(({ pass }) => pass.editUntil(until));
  }

  /** Write mode overwrites every lane of its strip from the start, whether touched or not. */
  start(session: Session, frame: number): void {
    this.#frame = frame;
    for (const fader of fadersOf(session).filter(({ automationMode }) => automationMode === 'write')) {
      for (const { param } of fader.automation) {
        const value = valueAtFrame(fader, param, findParam(session, fader, param)?.value ?? 0, frame);
        this.take(session, { type: 'setParam', strip: fader.id, param, value }, frame, false);
      }
    }
  }

  /** Returns false if the move is an ordinary edit, because nothing is recording it. */
  take(
    session: Session,
    { strip, param, value }: EditOf<'setParam'>,
    frame: number,
    isHeld: boolean,
  ): boolean {
    const fader = findFader(session, strip);
    const info = fader && findParam(session, fader, param);
    if (this.#frame === null || !fader || !info || ['off', 'read'].includes(fader.automationMode))
      return false;
    const { min, max } = rangeOf(info.spec);
    if (value < min || value > max) return false;
    this.advance(session, frame);
    const key = keyOf({ strip, param });
    const recording = this.#recordings.get(key) ?? {
      pass: new AutomationPass(
        { strip, param },
        frame,
        value,
        session.sampleRate,
        info.spec.kind === 'toggle',
      ),
      mode: fader.automationMode,
      releasedAt: null,
    };
    recording.pass.move(frame, value);
    recording.releasedAt = isHeld ? null : frame;
    this.#recordings.set(key, recording);
    return true;
  }

  /** Drops the passes of controls that are being held, for a gesture that was cancelled. */
  cancelHeld(): void {
    for (const [key, { releasedAt }] of this.#recordings)
      if (releasedAt === null) this.#recordings.delete(key);
  }

  /** Follows the playhead. Where it has jumped, at the end of a loop or by a locate, each pass ends and starts again. */
  advance(session: Session, frame: number): void {
    const { sampleRate, loop } = session;
    const before = this.#frame;
    if (before === null) return;
    const hasJumped = frame < before - 0.05 * sampleRate || frame > before + LOOK_AHEAD_SECONDS * sampleRate;
    const hasLooped = hasJumped && loop.enabled && frame < before && loop.end - before < 0.5 * sampleRate;
    this.#frame = frame;
    for (const [key, recording] of this.#recordings) {
      const { pass, mode, releasedAt } = recording;
      const isLetGo =
        mode === 'touch' &&
        releasedAt !== null &&
        (hasJumped || frame > releasedAt + RELEASE_SECONDS * sampleRate);
      if (!isLetGo && !hasJumped) continue;
      const fader = findFader(session, pass.ref.strip);
      const isSwitch = fader && findParam(session, fader, pass.ref.param)?.spec.kind === 'toggle';
      if (isLetGo) this.#recordings.delete(key);
      else
        recording.pass = new AutomationPass(
          pass.ref,
          hasLooped ? loop.start : frame,
          pass.value,
          sampleRate,
          isSwitch ?? false,
        );
      this.#commit(pass.editUntil(hasLooped ? loop.end : hasJumped ? before : frame));
    }
  }

  stop(frame: number): void {
    const edits = [...this.#recordings.values()].map(({ pass }) => pass.editUntil(frame));
    this.#recordings.clear();
    this.#frame = null;
    if (edits.length > 0)
      this.#commit(edits.length === 1 ? edits[0] : { type: 'batch', label: 'Record automation', edits });
  }
}
