import { NOTE_OFF, NOTE_ON, NoteEvents } from '../../effects/note-events.ts';
import { data1Of, data2Of, kindOf, messageOf } from '../../session/notes/messages.ts';
import { countBefore, findLatest, type Score } from './score.ts';
import {
  KEYS,
  NONE,
  PROGRAM_WIRE,
  RESTING,
  SETS_PARAMETER,
  SPRINGS_BACK,
  SUSTAIN_WIRE,
  WIRES,
  isHeld,
  releaseOf,
  wireOf,
} from './wires.ts';

const RELEASE_VELOCITY = 64;
const PEDAL_DOWN = 64;
/** Of a longer run of controllers that set parameters, only the latest are chased. */
const MOST_CHASED_PARAMETERS = 512;

/**
 * Plays a score and a live player on one instrument. It remembers all that it has sent, and whenever the timeline jumps or
 * stops or the score changes, it sends the difference from what should be. So no note hangs, whatever the cause, and a
 * start in mid-note is chased by the same step. No method allocates.
 */
export class NotePlayer {
  /** What the latest `play` sent. */
  readonly events = new NoteEvents();
  /** The message for the instrument's own program, which holds until the score changes it. */
  restingProgram = NONE;
  #score: Score;
  /** The next event of the score, and the timeline frame that it goes on from. That is NaN while it rests. */
  #cursor = 0;
  #nextFrame = NaN;
  #hasNewScore = false;
  #hasNewListener = false;
  /** For each wire, the latest message of the score and of the live player. A key that is up has NONE. */
  readonly #scored = new Int32Array(WIRES).fill(NONE);
  readonly #live = new Int32Array(WIRES).fill(NONE);
  readonly #isDown = new Uint8Array(KEYS);
  readonly #latest = new Int32Array(WIRES);

  constructor(score: Score) {
    this.#score = score;
  }

  /** Notes that both scores have at the playhead go on sounding. */
  set(score: Score): void {
    this.#hasNewScore ||= score.serial !== this.#score.serial;
    this.#score = score;
  }

  /** For an instrument that has been reset or replaced. It is told everything again. */
  restart(): void {
    this.#hasNewListener = true;
  }

  /**
   * Sends a block that begins at `timelineFrame`. The score plays for `scoredFrames` of it, and rests if those are
   * fewer than `frames`.
   */
  play(timelineFrame: number, frames: number, scoredFrames: number, live: NoteEvents | null): NoteEvents {
    this.events.clear();
    if (this.#hasNewListener) this.#greet();
    const isJump = timelineFrame !== this.#nextFrame;
    if (isJump) this.#rest(0);
    if (scoredFrames > 0 && (isJump || this.#hasNewScore)) this.#chase(timelineFrame, isJump);
    let liveIndex = 0;
    const { frames: places, messages } = this.#score;
    for (; scoredFrames > 0 && this.#cursor < places.length; this.#cursor++) {
      const offset = places[this.#cursor] - timelineFrame;
      if (offset >= scoredFrames) break;
      liveIndex = this.#playLive(live, liveIndex, offset);
      this.#send(this.#scored, offset, messages[this.#cursor]);
    }
    if (scoredFrames > 0) this.#nextFrame = timelineFrame + frames;
    liveIndex = this.#playLive(live, liveIndex, scoredFrames);
    if (scoredFrames < frames) this.#rest(scoredFrames);
    this.#playLive(live, liveIndex, frames);
    return this.events;
  }

  /** Sends one message of the live player, between blocks. */
  playLive(message: number): NoteEvents {
    this.events.clear();
    this.#send(this.#live, 0, message);
    return this.events;
  }

  /** Lets go of all that the score and the live player hold. */
  silence(): NoteEvents {
    this.events.clear();
    this.#rest(0);
    this.#letGo(this.#live, 0);
    return this.events;
  }

  /** Sends the live events from `index` that come before `endOffset`, and returns the index of the next. */
  #playLive(live: NoteEvents | null, index: number, endOffset: number): number {
    for (; live !== null && index < live.count && live.offset(index) < endOffset; index++)
      this.#send(
        this.#live,
        live.offset(index),
        messageOf(live.status(index), live.data1(index), live.data2(index)),
      );
    return index;
  }

  /** A key comes up only once neither holds it, and a pedal that the live player holds stays down. */
  #send(sender: Int32Array, offset: number, message: number): void {
    const wire = wireOf(message);
    if (wire >= KEYS) {
      sender[wire] = message;
      const other = (sender === this.#live ? this.#scored : this.#live)[wire];
      const isLetGo = SPRINGS_BACK[wire] === 1 && message === RESTING[wire];
      return this.#emit(offset, isLetGo && other !== NONE ? other : message);
    }
    const isOn = kindOf(message) === NOTE_ON;
    sender[wire] = isOn ? message : NONE;
    if (isOn || (this.#scored[wire] === NONE && this.#live[wire] === NONE)) this.#lift(offset, wire);
    if (!isOn) return;
    this.#isDown[wire] = 1;
    this.#emit(offset, message);
  }

  #lift(offset: number, key: number): void {
    if (this.#isDown[key] === 1) this.events.add(offset, NOTE_OFF, key, RELEASE_VELOCITY);
    this.#isDown[key] = 0;
  }

  #emit(offset: number, message: number): void {
    this.events.add(offset, kindOf(message), data1Of(message), data2Of(message));
  }

  /** Lets go of all that the score holds. */
  #rest(offset: number): void {
    if (Number.isNaN(this.#nextFrame)) return;
    this.#nextFrame = NaN;
    this.#letGo(this.#scored, offset);
  }

  #letGo(sender: Int32Array, offset: number): void {
    for (let wire = 0; wire < WIRES; wire++)
      if (sender[wire] !== NONE && isHeld(sender[wire])) this.#send(sender, offset, releaseOf(wire));
  }

  #greet(): void {
    this.#hasNewListener = false;
    this.#rest(0);
    this.#scored.fill(NONE);
    const live = this.#live;
    for (let wire = KEYS; wire < WIRES; wire++)
      if (live[wire] !== NONE && SETS_PARAMETER[wire] === 0) this.#emit(0, live[wire]);
    for (let key = 0; key < KEYS; key++) if (live[key] !== NONE) this.#send(live, 0, live[key]);
  }

  /** Brings the instrument to the score's state at a frame. What happens on that very frame is left to be played. */
  #chase(frame: number, isJump: boolean): void {
    const score = this.#score;
    const { messages, parameters } = score;
    const scored = this.#scored;
    const latest = this.#latest;
    this.#hasNewScore = false;
    this.#cursor = countBefore(score, frame);
    // A note that ends here is not begun for no time at all.
    while (score.frames[this.#cursor] === frame && kindOf(messages[this.#cursor]) === NOTE_OFF)
      this.#cursor++;
    findLatest(score, this.#cursor, latest);
    for (let key = 0; key < KEYS; key++)
      if (scored[key] !== NONE && !this.#isOn(latest[key])) this.#send(scored, 0, messageOf(NOTE_OFF, key));

    let count = parameters.length;
    while (count > 0 && parameters[count - 1] >= this.#cursor) count--;
    for (let index = Math.max(0, count - MOST_CHASED_PARAMETERS); index < count; index++)
      this.#emit(0, messages[parameters[index]]);
    for (let wire = KEYS; wire < WIRES; wire++) {
      if (SETS_PARAMETER[wire] === 1 || (latest[wire] === NONE && scored[wire] === NONE)) continue;
      const resting = wire === PROGRAM_WIRE ? this.restingProgram : RESTING[wire];
      const wanted = latest[wire] === NONE ? resting : messages[latest[wire]];
      if (wanted !== NONE && wanted !== scored[wire]) this.#send(scored, 0, wanted);
    }

    const pedal = latest[SUSTAIN_WIRE];
    const heldFrom = isJump && pedal !== NONE && data2Of(messages[pedal]) >= PEDAL_DOWN ? pedal : Infinity;
    for (let key = 0; key < KEYS; key++) {
      const index = latest[key];
      if (scored[key] !== NONE || !(this.#isOn(index) || index > heldFrom)) continue;
      this.#send(scored, 0, messageOf(NOTE_ON, key, data2Of(messages[index])));
      // It was let go under the pedal, which holds it still.
      if (!this.#isOn(index)) this.#send(scored, 0, messages[index]);
    }
  }

  #isOn(index: number): boolean {
    return index !== NONE && kindOf(this.#score.messages[index]) === NOTE_ON;
  }
}
