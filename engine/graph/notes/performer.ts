import { INSTRUMENT_ID } from '../../effects/definition.ts';
import { NoteEvents, PROGRAM } from '../../effects/note-events.ts';
import { messageOf } from '../../session/notes/messages.ts';
import type { Clock } from '../clock.ts';
import type { Slot } from '../slot.ts';
import { NotePlayer } from './note-player.ts';
import type { Score } from './score.ts';
import { NONE } from './wires.ts';

/** What a track's feed says about its notes. */
export interface NoteFeed {
  /** For how many frames of a block the clips' notes play, when they enter `lateFrames` late. Absent means all. */
  scoredFrames?(trackId: string, frame: number, lateFrames: number, frames: number): number;
  /** Adds what is played live, which no delay compensation holds back. */
  addNotes?(trackId: string, events: NoteEvents, frame: number, frames: number): void;
}

/** Gives a track's instrument its notes, block by block. */
export class Performer {
  readonly #trackId: string;
  readonly #feed: NoteFeed;
  readonly #clock: Clock;
  readonly #player: NotePlayer;
  readonly #live = new NoteEvents();
  #slot: Slot | undefined;
  /** The instrument that has heard all that was sent. */
  #listener: unknown = null;

  constructor(trackId: string, score: Score, feed: NoteFeed, clock: Clock) {
    this.#trackId = trackId;
    this.#feed = feed;
    this.#clock = clock;
    this.#player = new NotePlayer(score);
  }

  set(score: Score, slots: readonly Slot[]): void {
    this.#player.set(score);
    this.#slot = slots.find(({ id, stage }) => id === INSTRUMENT_ID && stage);
    const program = this.#slot?.stage?.plan.params.program;
    this.#player.restingProgram = typeof program === 'number' ? messageOf(PROGRAM, program) : NONE;
  }

  /** Follows a reset of the instrument. */
  reset(): void {
    this.#player.restart();
  }

  /** The notes are made late by starting them late, where audio would go through a delay. */
  play(frame: number, lateFrames: number, frames: number): NoteEvents {
    const listener = this.#slot?.newestStage ?? null;
    if (listener !== this.#listener) this.#player.restart();
    this.#listener = listener;
    this.#live.clear();
    this.#feed.addNotes?.(this.#trackId, this.#live, frame, frames);
    const scoredFrames = this.#feed.scoredFrames?.(this.#trackId, frame, lateFrames, frames) ?? frames;
    return this.#player.play(this.#clock.seek(frame, lateFrames), frames, scoredFrames, this.#live);
  }
}
