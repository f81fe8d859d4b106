import { ALL_NOTES_OFF, CONTROLLER, SUSTAIN, type NoteEvents } from '../../effects/note-events.ts';
import { NotePlayer } from '../../graph/notes/note-player.ts';
import { scoreOf } from '../../graph/notes/score.ts';
import { fadersOver } from '../../session/folders.ts';
import { bytesOf, messageOf } from '../../session/notes/messages.ts';
import { valueAtFrame } from '../../session/params.ts';
import type { Fader, Track } from '../../session/types.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { passesOf } from '../recording/passes.ts';
import type { NotePort, Programme } from '../types.ts';
import type { NoteClock } from './note-clock.ts';

const TICK_MS = 1;

interface Outlet {
  readonly port: NotePort;
  readonly channel: number;
  readonly player: NotePlayer;
  readonly mutes: readonly Fader[];
  readonly isSoloedOut: boolean;
}

/** Plays tracks on MIDI ports, each message when the audio of its frame is heard. */
export class NoteSender {
  readonly #clock: NoteClock;
  readonly #isReplaced: (trackId: string, frame: number) => boolean;
  readonly #outlets = new Map<string, Outlet>();
  /** The stream frame up to which the clips have been sent. */
  #sentFrame = 0;
  #timer: NodeJS.Timeout | undefined;

  /** `isReplaced` says whether a take is being recorded in place of a track's clips. */
  constructor(clock: NoteClock, isReplaced: (trackId: string, frame: number) => boolean) {
    this.#clock = clock;
    this.#isReplaced = isReplaced;
  }

  load(programme: Programme | null, ports: ReadonlyMap<string, NotePort>): void {
    const tracks =
      programme?.session.tracks.filter(({ instrument, noteOutput }) => instrument && noteOutput) ?? [];
    const portOf = ({ noteOutput }: Track): NotePort | undefined => ports.get(noteOutput?.port ?? '');
    for (const [id, outlet] of this.#outlets) {
      const track = tracks.find((other) => other.id === id);
      if (track && portOf(track) === outlet.port && track.noteOutput?.channel === outlet.channel) continue;
      send(outlet, outlet.player.silence());
      this.#outlets.delete(id);
    }
    for (const track of tracks) {
      const port = portOf(track);
      if (programme && port) this.#connect(programme, track, port);
    }
    this.follow();
  }

  /** What is played live on a track goes out at once. */
  playLive(trackId: string, message: number): void {
    const outlet = this.#outlets.get(trackId);
    if (outlet) send(outlet, outlet.player.playLive(message));
  }

  /** Call it when the transport has started, stopped or jumped. */
  follow(): void {
    const isWanted = this.#clock.run !== null && this.#outlets.size > 0;
    if (isWanted && this.#timer === undefined) {
      this.#sentFrame = this.#clock.heardStreamFrame;
      this.#timer = setInterval(() => this.tick(), TICK_MS).unref();
    } else if (!isWanted) {
      clearInterval(this.#timer);
      this.#timer = undefined;
      this.tick();
    }
  }

  tick(): void {
    const [fromFrame, toFrame] = [this.#sentFrame, this.#clock.heardStreamFrame];
    const run = this.#clock.run?.run ?? null;
    if (run !== null && toFrame <= fromFrame) return;
    this.#sentFrame = toFrame;
    const legs = this.#clock.legsFrom(fromFrame).filter((leg) => leg.run === run);
    const passes = passesOf(legs, fromFrame, toFrame, 0);
    for (const [trackId, outlet] of this.#outlets) {
      if (passes.length === 0) send(outlet, outlet.player.play(0, 1, 0, null));
      for (const { start, length } of passes) {
        const isMuted = outlet.mutes.some(
          (fader) => valueAtFrame(fader, 'mute', Number(fader.mute), start) >= 0.5,
        );
        const isSilent = isMuted || outlet.isSoloedOut || this.#isReplaced(trackId, start);
        send(outlet, outlet.player.play(start, length, isSilent ? 0 : length, null));
      }
    }
  }

  #connect({ session, plan }: Programme, track: Track, port: NotePort): void {
    const score = scoreOf(track.noteClips, tempoMapOf(session));
    const channel = track.noteOutput?.channel ?? 1;
    const paths = plan.strips.flatMap(({ inputs }) => inputs.filter(({ from }) => from === track.id));
    const isNew = !this.#outlets.has(track.id);
    const outlet = {
      ...(this.#outlets.get(track.id) ?? { port, channel, player: new NotePlayer(score) }),
      mutes: fadersOver(session)(track).mutes,
      isSoloedOut: paths.length > 0 && paths.every(({ isOpen }) => !isOpen),
    };
    // The ends of notes may have been lost while its cable was out.
    if (
      isNew &&
      ![...this.#outlets.values()].some((other) => other.port === port && other.channel === channel)
    )
      for (const controller of [SUSTAIN, ALL_NOTES_OFF])
        port.send(bytesOf(messageOf(CONTROLLER, controller), channel));
    outlet.player.set(score);
    this.#outlets.set(track.id, outlet);
  }
}

function send({ port, channel }: Outlet, events: NoteEvents): void {
  for (let index = 0; index < events.count; index++)
    port.send(bytesOf(messageOf(events.status(index), events.data1(index), events.data2(index)), channel));
}
