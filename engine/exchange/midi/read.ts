// A MIDI file as a song of ours, played on the General MIDI font.
import { readFileSync, statSync } from 'node:fs';
import { NOTE_OFF } from '../../effects/note-events.ts';
import { WavedeskError } from '../../errors.ts';
import { FileSource, readBytes } from '../../formats/io/source.ts';
import { BANK } from '../../instruments/voices/controllers.ts';
import type { NewInstrument } from '../../session/edits/types.ts';
import { springsBack } from '../../session/notes/controls.ts';
import { endBeatOf, limitPassedBy, makeNoteClip } from '../../session/notes/parts.ts';
import { LEAST_BEATS, type NoteClip, type NoteControl } from '../../session/notes/types.ts';
import { LIMITS } from '../../session/schema.ts';
import { TempoMap } from '../../tempo/tempo-map.ts';
import type { Tempo } from '../../tempo/types.ts';
import { isMidiName } from '../kind.ts';
import { Report } from '../report.ts';
import { decodeMidi, midiStartIn } from './decode.ts';
import {
  DRUM_CHANNEL,
  META_TYPES,
  MIDI_LIMITS,
  SYSTEM_EXCLUSIVE,
  isMeta,
  type MidiEvent,
  type MidiFile,
} from './file.ts';
import { partsOf, textOf, type Part } from './parts.ts';
import { timingOf } from './timing.ts';

const MAX_NAME_LENGTH = 200;
/** General MIDI has eight programs of each. */
const FAMILIES = [
  ...['Piano', 'Mallets', 'Organ', 'Guitar', 'Bass', 'Strings', 'Ensemble', 'Brass', 'Reed', 'Pipe'],
  ...['Lead', 'Pad', 'Synth effects', 'Folk', 'Percussion', 'Sound effects'],
];
/** Those by which General MIDI 2 and Yamaha's XG ask for a kit. */
const DRUM_BANKS = [120, 127];
/** In hexadecimal: the resets of General MIDI, GS and XG, and GS's message that gives a part a kit. */
const RESET = /^(7e..09|41..4212(40007f|00007f)|431.4c00007e)/;
const GS_KIT = /^41..4212401(.)150[12]/;

export interface MidiSong {
  readonly tempo: Tempo;
  readonly markers: readonly { readonly name: string; readonly beat: number }[];
  /** Each clip begins at beat 0, and has its track's name. */
  readonly tracks: readonly { readonly instrument: NewInstrument; readonly clip: NoteClip }[];
  /** What was wrong with the file, or had to be changed. */
  readonly warnings: readonly string[];
  /** What it has that a session has no place for, such as "lyrics". */
  readonly extras: readonly string[];
}

/** By its first bytes. One that is only named so counts too, unless it could be audio, so that its refusal speaks of MIDI. */
export function isMidiFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const source = FileSource.open(path);
  try {
    const start = readBytes(source, 0, 4096);
    const isAudio = /^(RIFF|FORM|fLaC|OggS|ID3)/.test(start.toString('latin1', 0, 4));
    return midiStartIn(start) >= 0 || (isMidiName(path) && !isAudio);
  } finally {
    source.close();
  }
}

function oneAfterAnother({ tracks, ...file }: MidiFile): MidiFile {
  let end = 0;
  const later = tracks.map((events) => {
    const moved = events.map((event) => ({ ...event, tick: event.tick + end }));
    end = moved.at(-1)?.tick ?? end;
    return moved;
  });
  return { ...file, tracks: later };
}

const exclusiveOf = ({ status, bytes }: MidiEvent): string =>
  (status === SYSTEM_EXCLUSIVE && bytes?.toString('hex', 0, 16)) || '';

/** GS counts its parts from channel 10, and then from channel 1. */
function drumChannelsOf(events: readonly MidiEvent[]): Set<number> {
  const parts = events.flatMap((event) => GS_KIT.exec(exclusiveOf(event))?.[1] ?? []);
  const channels = parts.map((digit) => parseInt(digit, 16)).filter((part) => part > 0);
  return new Set([DRUM_CHANNEL, ...channels.map((part) => (part <= DRUM_CHANNEL ? part - 1 : part))]);
}

function extrasOf(events: readonly MidiEvent[]): string[] {
  const kinds: Record<string, (event: MidiEvent) => boolean> = {
    lyrics: (event) => isMeta(event, META_TYPES.lyric),
    texts: (event) =>
      (isMeta(event, META_TYPES.text) || isMeta(event, META_TYPES.copyright)) && !!textOf(event),
    'key signatures': (event) => isMeta(event, META_TYPES.keySignature),
    'release velocities': ({ status, data2 }) => (status & 0xf0) === NOTE_OFF && data2 % 64 !== 0,
    'system exclusive messages': (event) =>
      event.status === SYSTEM_EXCLUSIVE && ![RESET, GS_KIT].some((known) => known.test(exclusiveOf(event))),
  };
  return Object.keys(kinds).filter((kind) => events.some(kinds[kind]));
}

const isBank = ({ type, number }: NoteControl): boolean => type === 'controller' && number === BANK;

/** The sound that a part begins with becomes its instrument's own, where it can be changed. */
function trackOf(part: Part, isKit: boolean, map: TempoMap, report: Report): MidiSong['tracks'][number] {
  const isOpening = (control: NoteControl): boolean =>
    control.beat <= part.notes[0].beat && (control.type === 'program' || isBank(control));
  const opening = part.controls.filter(isOpening);
  const program = opening.findLast(({ type }) => type === 'program')?.value ?? 0;
  const bank = opening.findLast(isBank)?.value ?? 0;
  const drums = isKit || DRUM_BANKS.includes(bank);
  const family = drums ? 'Drums' : FAMILIES[program >> 3];
  const name = report.shortened(part.isOneOfSeveral ? family : part.name || family, MAX_NAME_LENGTH);
  const controls = part.controls.filter((control) => !isOpening(control));
  if (controls.some((control) => isBank(control) && control.value !== bank))
    report.add('A change of bank within the song is kept, but not played', name);
  // A clip lets go of its pedals as it ends, but any other control has to lie within it.
  const lastBeat = [
    ...part.notes.map((note) => endBeatOf(note) - LEAST_BEATS / 2),
    ...controls.map((control) => control.beat - (springsBack(control) && !control.value ? LEAST_BEATS : 0)),
  ].reduce((latest, beat) => Math.max(latest, beat));
  const beats = map.beatOfBar(map.barAt(lastBeat) + 1);
  const clip = makeNoteClip({ name, beats, notes: [...part.notes], controls }, '');
  const limit = limitPassedBy([clip]);
  if (limit !== null) throw new WavedeskError(`its part "${name}" is over the limit of ${limit}`);
  return { instrument: { type: 'soundfont', params: { program, drums, bank: drums ? 0 : bank } }, clip };
}

/** A refusal's message goes on from the file's name. */
export function readMidi(path: string): MidiSong {
  if (statSync(path).size > MIDI_LIMITS.fileBytes)
    throw new WavedeskError(`it is over the limit of ${MIDI_LIMITS.fileBytes / 2 ** 20} MiB for a MIDI file`);
  const report = new Report();
  const decoded = decodeMidi(readFileSync(path), report);
  const file = decoded.type === 2 ? oneAfterAnother(decoded) : decoded;
  if (file.tracks.length > LIMITS.tracks + 1)
    throw new WavedeskError(`it is over the limit of ${LIMITS.tracks} tracks`);
  const { tempo, beatAt } = timingOf(file, report);
  const events = file.tracks.flat();
  const drumChannels = drumChannelsOf(events);
  // Only its bars are asked for, so any rate will do.
  const map = new TempoMap(tempo, 1);
  const tracks = partsOf(file.tracks, beatAt, report).map((part) =>
    trackOf(part, drumChannels.has(part.channel), map, report),
  );
  if (tracks.length === 0) report.add('It holds no notes');
  const markers = events
    .filter((event) => isMeta(event, META_TYPES.marker) || isMeta(event, META_TYPES.cue))
    .map((event) => ({ name: report.shortened(textOf(event), MAX_NAME_LENGTH), beat: beatAt(event.tick) }));
  return { tempo, markers, tracks, warnings: report.lines, extras: extrasOf(events) };
}
