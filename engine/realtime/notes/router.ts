import {
  ALL_NOTES_OFF,
  ALL_SOUND_OFF,
  CONTROLLER,
  NOTE_ON,
  RESET_CONTROLLERS,
} from '../../effects/note-events.ts';
import { KEYS, isHeld, releaseOf, wireOf } from '../../graph/notes/wires.ts';
import { data1Of, kindOf, messageFrom, messageOf } from '../../session/notes/messages.ts';
import type { Session, Track } from '../../session/types.ts';

/** A port by name, or null for the computer's keyboard. */
export type NoteSource = string | null;

/** All that anything which makes MIDI input needs of the engine. */
export interface NoteListener {
  /** One whole message, from its status byte on. Any but a channel message is passed over. */
  receive(source: NoteSource, message: readonly number[]): void;
  /** The source has gone, so whatever it holds down is let go. */
  drop(source: NoteSource): void;
}

export interface RouterHost {
  /** `isPerformed` is false for an audition, which is never recorded. */
  play(trackId: string, message: number, isPerformed: boolean): void;
  /** `readyIds` has changed, and no edit is the cause. */
  onReady(): void;
}

const AUDITION = Symbol('audition');

/** A key or pedal that is down, or a wheel that is off its rest. */
interface Hold {
  readonly source: NoteSource | typeof AUDITION;
  readonly channel: number;
  readonly trackId: string;
  readonly wire: number;
}

/** Such a port gives back what is sent to it. */
const THRU_PORT = /thr(ough|u)|IAC|loop/i;
const isListening = ({ armed, monitor }: Track): boolean => armed || monitor === 'on';

/** Decides which tracks hear each message, and remembers all that is held, so that each can be let go on the track that has it. */
export class NoteRouter implements NoteListener {
  readonly #host: RouterHost;
  #tracks: readonly Track[] = [];
  #focus: { readonly trackId: string | null; readonly isReady: boolean } = { trackId: null, isReady: false };
  #holds: Hold[] = [];

  constructor(host: RouterHost) {
    this.#host = host;
  }

  /** The tracks that are rendered just in time, so that they answer at once. */
  get readyIds(): string[] {
    const { trackId, isReady } = this.#focus;
    return this.#tracks
      .filter((track) => isListening(track) || (isReady && track.id === trackId))
      .map(({ id }) => id);
  }

  load(session: Session | null): void {
    this.#tracks = session?.tracks.filter(({ instrument }) => instrument) ?? [];
    this.#releaseUnrouted();
  }

  /** The track that is played while none is armed or monitored. */
  focus(trackId: string | null, isReady: boolean): void {
    const before = String(this.readyIds);
    this.#focus = { trackId, isReady };
    this.#releaseUnrouted();
    if (String(this.readyIds) !== before) this.#host.onReady();
  }

  receive(source: NoteSource, bytes: readonly number[]): void {
    const message = messageFrom(bytes);
    if (message === null) return;
    const channel = (bytes[0] & 0x0f) + 1;
    const isOwn = (hold: Hold): boolean => hold.source === source && hold.channel === channel;
    const command = kindOf(message) === CONTROLLER ? data1Of(message) : 0;
    if (command === RESET_CONTROLLERS) return this.#release((hold) => isOwn(hold) && hold.wire >= KEYS);
    // The commands that change the mode end all notes too.
    if (command >= ALL_NOTES_OFF) return this.#release((hold) => isOwn(hold) && hold.wire < KEYS);
    if (command >= ALL_SOUND_OFF) return this.#release((hold) => command === ALL_SOUND_OFF && isOwn(hold));
    for (const { id } of this.#listeners(source, channel))
      this.#play({ source, channel, trackId: id }, message);
  }

  drop(source: NoteSource): void {
    this.#release((hold) => hold.source === source);
  }

  /** These keys sound on a track, in place of those that were auditioned before. */
  audition(trackId: string | null, notes: readonly { key: number; velocity: number }[]): void {
    const stays = (hold: Hold): boolean =>
      hold.trackId === trackId && notes.some(({ key }) => key === hold.wire);
    this.#release((hold) => hold.source === AUDITION && !stays(hold));
    if (trackId === null || !this.#tracks.some(({ id }) => id === trackId)) return;
    for (const { key, velocity } of notes)
      if (!this.#holds.some(({ source, wire }) => source === AUDITION && wire === key))
        this.#play({ source: AUDITION, channel: 1, trackId }, messageOf(NOTE_ON, key, velocity));
  }

  #listeners(source: NoteSource, channel: number): readonly Track[] {
    const tracks = this.#tracks;
    const chosen = tracks.some(isListening)
      ? tracks.filter(isListening)
      : tracks.filter(({ id }) => id === this.#focus.trackId);
    if (source === null) return chosen;
    const isEcho = THRU_PORT.test(source) && tracks.some(({ noteOutput }) => noteOutput?.port === source);
    return chosen.filter(
      ({ noteInput, noteOutput }) =>
        (noteInput.port === null
          ? !isEcho
          : noteInput.port === source && !(isEcho && noteOutput?.port === source)) &&
        (noteInput.channel ?? channel) === channel,
    );
  }

  #play(route: Omit<Hold, 'wire'>, message: number): void {
    const { source, channel, trackId } = route;
    const wire = wireOf(message);
    this.#holds = this.#holds.filter(
      (hold) =>
        hold.wire !== wire || hold.trackId !== trackId || hold.source !== source || hold.channel !== channel,
    );
    if (isHeld(message)) this.#holds.push({ ...route, wire });
    this.#host.play(trackId, message, source !== AUDITION);
  }

  #release(isOver: (hold: Hold) => boolean): void {
    for (const hold of this.#holds.filter(isOver)) this.#play(hold, releaseOf(hold.wire));
  }

  #releaseUnrouted(): void {
    this.#release(
      ({ source, channel, trackId }) =>
        !(source === AUDITION ? this.#tracks : this.#listeners(source, channel)).some(
          ({ id }) => id === trackId,
        ),
    );
  }
}
