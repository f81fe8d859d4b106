// A MIDI file's notes and controls, as one part for each channel of each track.
import { CONTROLLER, NOTE_OFF, NOTE_ON, RESET_CONTROLLERS } from '../../effects/note-events.ts';
import { WavedeskError } from '../../errors.ts';
import { decodeText } from '../../formats/io/text.ts';
import { EXPRESSION } from '../../instruments/voices/controllers.ts';
import { controlsInForce, laneKeyOf, springsBack } from '../../session/notes/controls.ts';
import { controlOfMessage, messageOf } from '../../session/notes/messages.ts';
import { inOrderOfBeat } from '../../session/notes/parts.ts';
import { LEAST_BEATS, type NewNote, type NoteControl } from '../../session/notes/types.ts';
import type { Report } from '../report.ts';
import { META_TYPES, MIDI_LIMITS, SYSTEM_EXCLUSIVE, isMeta, type MidiEvent } from './file.ts';

const WHEEL = 1;
/** The one command to a channel that ends no notes and resets nothing. */
const LOCAL_CONTROL = 122;

export interface Part {
  /** The name of its track, or ''. */
  readonly name: string;
  /** Whether that track has other parts. */
  readonly isOneOfSeveral: boolean;
  readonly port: number;
  readonly channel: number;
  readonly notes: readonly NewNote[];
  readonly controls: readonly NoteControl[];
}

export const textOf = (event: MidiEvent | undefined): string =>
  event?.bytes
    ? decodeText(event.bytes)
        .replace(/\p{Cc}+/gu, ' ')
        .trim()
    : '';

/** One channel of one track, as it is read. */
class Channel {
  readonly notes: NewNote[] = [];
  readonly controls: NoteControl[] = [];
  /** For each key, the notes that are down. The oldest is the first to end. */
  readonly #down = new Map<number, { notes: NewNote[]; ended: number }>();
  /** The controls before this one have been reset. */
  #resetCount = 0;

  play({ status, data1, data2 }: MidiEvent, beat: number): void {
    const kind = status & 0xf0;
    const control = controlOfMessage(messageOf(kind, data1, data2));
    if (control) this.controls.push({ beat, ...control });
    else if (kind === NOTE_ON && data2 > 0) this.#strike({ beat, beats: 0, key: data1, velocity: data2 });
    else if (kind === NOTE_ON || kind === NOTE_OFF) this.#release(data1, beat);
    else if (kind === CONTROLLER && data1 === RESET_CONTROLLERS) this.#reset(beat);
    else if (data1 !== LOCAL_CONTROL) this.releaseAll(beat);
  }

  /** Returns whether any was down. */
  releaseAll(beat: number): boolean {
    const keys = [...this.#down.keys()];
    for (const key of keys) while (this.#down.has(key)) this.#release(key, beat);
    return keys.length > 0;
  }

  #strike(note: NewNote): void {
    this.notes.push(note);
    if (!this.#down.get(note.key)?.notes.push(note)) this.#down.set(note.key, { notes: [note], ended: 0 });
  }

  #release(key: number, beat: number): void {
    const down = this.#down.get(key);
    if (!down) return;
    const note = down.notes[down.ended++];
    note.beats = Math.max(LEAST_BEATS, beat - note.beat);
    if (down.ended === down.notes.length) this.#down.delete(key);
  }

  /** A clip has no such command, so each lane that it would move is moved. */
  #reset(beat: number): void {
    for (const control of controlsInForce(this.controls.slice(this.#resetCount))) {
      const controller = control.type === 'controller' ? control.number : -1;
      const value = controller === EXPRESSION ? 127 : controller === WHEEL || springsBack(control) ? 0 : null;
      if (value !== null && value !== control.value) this.controls.push({ ...control, beat, value });
    }
    this.#resetCount = this.controls.length;
  }
}

function partsOfTrack(
  events: readonly MidiEvent[],
  beatAt: (tick: number) => number,
  report: Report,
): Part[] {
  const name = textOf(events.find((event) => isMeta(event, META_TYPES.trackName)));
  const channels = new Map<number, Channel>();
  let port = 0;
  for (const event of events) {
    if (isMeta(event, META_TYPES.port)) port = event.bytes?.[0] ?? 0;
    if (event.status >= SYSTEM_EXCLUSIVE) continue;
    const address = 16 * port + (event.status & 0x0f);
    const channel = channels.get(address) ?? new Channel();
    channels.set(address, channel);
    channel.play(event, beatAt(event.tick));
  }
  const isOneOfSeveral = [...channels.values()].filter(({ notes }) => notes.length > 0).length > 1;
  return [...channels]
    .sort(([first], [second]) => first - second)
    .map(([address, channel]) => {
      if (channel.releaseAll(beatAt(events[events.length - 1].tick)))
        report.add('Notes that were never let go end with their track', name || undefined);
      const { notes, controls } = channel;
      return { name, isOneOfSeveral, port: address >> 4, channel: address & 0x0f, notes, controls };
    });
}

/**
 * Those that have notes. Tracks on one channel share its controls, as a piano's two hands do its pedal, so a part also
 * gets those of tracks without notes, and the lanes that it lacks from the others.
 */
export function partsOf(
  tracks: readonly (readonly MidiEvent[])[],
  beatAt: (tick: number) => number,
  report: Report,
): Part[] {
  const all = tracks.flatMap((events) => partsOfTrack(events, beatAt, report));
  const givers = all.filter(({ controls }) => controls.length > 0);
  let room: number = MIDI_LIMITS.events;
  return all
    .filter(({ notes }) => notes.length > 0)
    .map((part) => {
      const own = new Set(part.controls.map(laneKeyOf));
      const controls = givers.flatMap((other) => {
        if (other.port !== part.port || other.channel !== part.channel) return [];
        if ((room -= other.controls.length) < 0)
          throw new WavedeskError(`its tracks share more than ${MIDI_LIMITS.events} controls`);
        if (other === part || other.notes.length === 0) return other.controls;
        return other.controls.filter((control) => !own.has(laneKeyOf(control)));
      });
      return { ...part, controls: inOrderOfBeat(controls) };
    });
}
