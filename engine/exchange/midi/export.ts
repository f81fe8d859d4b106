import { resolve } from 'node:path';
import { CONTROLLER, NOTE_OFF, NOTE_ON, PROGRAM } from '../../effects/note-events.ts';
import { WavedeskError } from '../../errors.ts';
import { keyNamesOf } from '../../instruments/key-names.ts';
import { BANK } from '../../instruments/voices/controllers.ts';
import { filesOf } from '../../session/files.ts';
import { fadersOver } from '../../session/folders.ts';
import { data1Of, data2Of, kindOf, messageOfControl } from '../../session/notes/messages.ts';
import { SLACK_BEATS, endBeatOf } from '../../session/notes/parts.ts';
import { playedControls, playedNotes, type PlayedNote } from '../../session/notes/played.ts';
import { LEAST_BEATS, type NoteControl } from '../../session/notes/types.ts';
import { soloRouting } from '../../session/solo.ts';
import type { Session, Track } from '../../session/types.ts';
import { writeFileAtomically } from '../../store/atomic.ts';
import { SESSION_FILE } from '../../store/folders.ts';
import { resolveTarget, type SessionTarget } from '../../store/load.ts';
import { TICKS_PER_QUARTER } from '../../tempo/types.ts';
import { checkDestination } from '../destination.ts';
import { Report } from '../report.ts';
import { conductorEvents } from './conductor.ts';
import { encodeMidi, metaEvent } from './encode.ts';
import { DRUM_CHANNEL, META_TYPES, type MidiEvent } from './file.ts';

const MOST_TICKS_PER_QUARTER = 0x7fff;
/** For notes that were played freely, and so lie on no grid. A tick is then 0.13 ms at 120 bpm. */
const FREE_TICKS_PER_QUARTER = 3840;
const USUAL_RELEASE_VELOCITY = 64;

export interface MidiExportOptions {
  /** Type 1, the default, has a track for each of ours. Type 0 has one for all. */
  readonly type?: 0 | 1;
  readonly overwrite?: boolean;
}

export interface ExportedMidi {
  /** What could not be carried, a sentence for each kind. */
  readonly report: readonly string[];
}

interface Part {
  readonly track: Track;
  readonly notes: readonly PlayedNote[];
  readonly controls: readonly NoteControl[];
}

function heardParts(session: Session, report: Report): Part[] {
  const { isHeard } = soloRouting(session);
  const over = fadersOver(session);
  return session.tracks.flatMap((track) => {
    if (track.clips.length > 0) report.add('A MIDI file holds no audio', track.name);
    const notes = playedNotes(track.noteClips);
    if (notes.length === 0) return [];
    if (over(track).mutes.some(({ mute }) => mute) || !isHeard(track.id, track.output)) {
      report.add('Tracks that a mute or a solo silences were left out', track.name);
      return [];
    }
    return { track, notes, controls: playedControls(track.noteClips) };
  });
}

/** The usual division if every beat lies on it, or else one that they all do, so that an imported file keeps its times. */
function divisionFor(beats: readonly number[]): number {
  let least = 1;
  for (const beat of beats) {
    let ticks = least;
    for (; Math.abs(beat * ticks - Math.round(beat * ticks)) > SLACK_BEATS * ticks; ticks += least)
      if (ticks + least > MOST_TICKS_PER_QUARTER) return FREE_TICKS_PER_QUARTER;
    least = ticks;
  }
  return least * Math.ceil(TICKS_PER_QUARTER / least);
}

/** Each is 16 times a port plus a channel. Kits get channel 10, and a track that plays a MIDI port keeps its channel. */
function addressesOf(parts: readonly Part[]): number[] {
  const wanted = parts.map(({ track: { instrument, noteOutput } }) => {
    if (noteOutput) return noteOutput.channel - 1;
    return instrument && keyNamesOf(instrument).size > 0 ? DRUM_CHANNEL : null;
  });
  let next = 0;
  return wanted.map((address) => {
    while (wanted.includes(next) || next % 16 === DRUM_CHANNEL) next++;
    return address ?? next++;
  });
}

/** On one tick, once sorted: notes end, controls move, notes begin, and those that have no length end. */
function eventsOf({ track, notes, controls }: Part, channel: number, ticksPerQuarter: number): MidiEvent[] {
  const tickOf = (beat: number): number => Math.round(beat * ticksPerQuarter);
  const event = (beat: number, kind: number, data1: number, data2 = 0): MidiEvent => ({
    tick: tickOf(beat),
    status: kind | channel,
    data1,
    data2,
  });
  const ends = (hasLength: boolean): MidiEvent[] =>
    notes
      .filter(({ start, end }) => tickOf(end) > tickOf(start) === hasLength)
      .map(({ end, note }) => event(end, NOTE_OFF, note.key, USUAL_RELEASE_VELOCITY));
  const sound = track.instrument?.type === 'soundfont' ? track.instrument.params : null;
  return [
    ...(sound?.bank && !sound.drums ? [event(0, CONTROLLER, BANK, Number(sound.bank))] : []),
    ...(sound ? [event(0, PROGRAM, Number(sound.program))] : []),
    ...ends(true),
    ...controls.map((control) => {
      const message = messageOfControl(control);
      return event(control.beat, kindOf(message), data1Of(message), data2Of(message));
    }),
    ...notes.map(({ start, note }) => event(start, NOTE_ON, note.key, note.velocity)),
    ...ends(false),
  ];
}

function midiOf(session: Session, type: 0 | 1, report: Report): Buffer {
  const parts = heardParts(session, report);
  if (parts.length === 0 && !session.tempo.changes && session.markers.length === 0)
    throw new WavedeskError('No notes are heard in this session, so a MIDI file would be empty.');
  if (parts.length === 0) report.add('No notes are heard, so it holds only the tempo and the markers');
  const addresses = addressesOf(parts);
  const hasPorts = addresses.some((address) => address >= 16);
  const crowded = parts.find((_, index) => addresses[index] >= (type === 0 ? 16 : 16 * 128));
  if (crowded)
    throw new WavedeskError(`A MIDI file of type ${type} has no channel left for "${crowded.track.name}".`);
  if (hasPorts)
    report.add('Some tracks share a channel and are told apart by ports, which some players ignore');
  const ticksPerQuarter = divisionFor([
    ...(session.tempo.changes ?? []).map(({ beat }) => beat),
    ...parts.flatMap(({ notes, controls }) => [
      ...notes.flatMap(({ start, end }) => (end - start > 2 * LEAST_BEATS ? [start, end] : [start])),
      ...controls.map(({ beat }) => beat),
    ]),
  ]);
  const tracks = parts.map((part, index) => {
    const { name, instrument, noteOutput } = part.track;
    if (!noteOutput && (instrument?.type !== 'soundfont' || instrument.params.file))
      report.add('A MIDI file can name only the sounds of General MIDI, so others will play', name);
    return [
      ...(type === 1 ? [metaEvent(0, META_TYPES.trackName, name)] : []),
      ...(hasPorts ? [metaEvent(0, META_TYPES.port, [addresses[index] >> 4])] : []),
      ...eventsOf(part, addresses[index] % 16, ticksPerQuarter),
    ];
  });
  const all = [conductorEvents(session, ticksPerQuarter, report), ...tracks];
  const endBeat = parts
    .flatMap(({ track }) => track.noteClips)
    .reduce((latest, clip) => Math.max(latest, clip.mute ? 0 : endBeatOf(clip)), 0);
  return encodeMidi(
    type,
    ticksPerQuarter,
    (type === 0 ? [all.flat()] : all).map((events) =>
      events.sort((first, second) => first.tick - second.tick),
    ),
    Math.round(endBeat * ticksPerQuarter),
  );
}

/** Writes the notes that are heard as a Standard MIDI File, with the tempo map and the markers. */
export function exportMidi(
  target: SessionTarget,
  path: string,
  { type = 1, overwrite = false }: MidiExportOptions = {},
): ExportedMidi {
  const report = new Report();
  const { session, folder } = resolveTarget(target);
  const ownPaths = [SESSION_FILE, ...filesOf(session)].map((file) => resolve(folder, file));
  checkDestination(path, ownPaths, overwrite);
  writeFileAtomically(path, [midiOf(session, type, report)]);
  return { report: report.lines };
}
