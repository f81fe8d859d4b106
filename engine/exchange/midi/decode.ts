// Reads the bytes of a MIDI file. It is our own because files in use break the standard in ways that libraries refuse.
import { WavedeskError } from '../../errors.ts';
import type { Report } from '../report.ts';
import {
  ESCAPE,
  META,
  META_TYPES,
  MIDI_LIMITS,
  SYSTEM_EXCLUSIVE,
  hasTwoDataBytes,
  type MidiEvent,
  type MidiFile,
} from './file.ts';

const CHUNK_HEAD_BYTES = 8;
const MAC_BINARY_BYTES = 128;
/** The data bytes of the messages from 0xf1 on, which belong on a cable but are found in files. */
const SYSTEM_DATA_BYTES = [1, 2, 1];

class Damage extends Error {}

/** Where the file proper begins, behind any RIFF or MacBinary wrapping, or -1. */
export function midiStartIn(bytes: Buffer): number {
  const has = (at: number, word: string): boolean => bytes.toString('latin1', at, at + 4) === word;
  if (has(0, 'RIFF')) return has(8, 'RMID') ? bytes.indexOf('MThd', 12, 'latin1') : -1;
  return has(0, 'MThd') ? 0 : bytes[0] === 0 && has(MAC_BINARY_BYTES, 'MThd') ? MAC_BINARY_BYTES : -1;
}

/** Fills `events`, so that what came before any damage is kept. */
function readTrack(bytes: Buffer, events: MidiEvent[], mostEvents: number): void {
  let [at, tick, running] = [0, 0, 0];
  const take = (count: number): number => {
    if (at + count > bytes.length) throw new Damage();
    return (at += count) - count;
  };
  const quantity = (): number => {
    for (let value = 0, count = 0; count < 4; count++) {
      const byte = bytes[take(1)];
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80) return value;
    }
    throw new Damage();
  };
  // Some programs write a velocity past 127.
  const data = (): number => Math.min(127, bytes[take(1)]);
  while (at < bytes.length) {
    if (events.length >= mostEvents)
      throw new WavedeskError(`it is over the limit of ${MIDI_LIMITS.events} events`);
    tick += quantity();
    // By the standard a meta event ends running status, but many files go on with it.
    const status = bytes[at] >= 0x80 ? bytes[take(1)] : running;
    if (status === 0) throw new Damage();
    if (status < SYSTEM_EXCLUSIVE) {
      running = status;
      events.push({ tick, status, data1: data(), data2: hasTwoDataBytes(status) ? data() : 0 });
    } else if (status === META && bytes[at] === META_TYPES.endOfTrack) {
      events.push({ tick, status, data1: META_TYPES.endOfTrack, data2: 0 });
      return;
    } else if (status === META || status === SYSTEM_EXCLUSIVE || status === ESCAPE) {
      const data1 = status === META ? bytes[take(1)] : 0;
      events.push({ tick, status, data1, data2: 0, bytes: bytes.subarray(take(quantity()), at) });
    } else take(SYSTEM_DATA_BYTES[status - SYSTEM_EXCLUSIVE - 1] ?? 0);
  }
}

/** Whether a chunk could begin there, or too little is left for one. */
function isChunkEdge(bytes: Buffer, at: number): boolean {
  if (at + CHUNK_HEAD_BYTES > bytes.length) return at === bytes.length;
  const name = bytes.toString('latin1', at, at + 4);
  const fits = at + CHUNK_HEAD_BYTES + bytes.readUInt32BE(at + 4) <= bytes.length;
  return name === 'MTrk' || (/^[ -~]{4}$/.test(name) && fits);
}

/** A chunk whose stated length leads nowhere runs up to the next track. */
function* trackChunksIn(bytes: Buffer): Generator<Buffer> {
  for (let at = 0; at + CHUNK_HEAD_BYTES <= bytes.length;) {
    const start = at + CHUNK_HEAD_BYTES;
    const stated = start + bytes.readUInt32BE(at + 4);
    const next = isChunkEdge(bytes, stated) ? stated : bytes.indexOf('MTrk', start, 'latin1');
    const end = next < 0 ? bytes.length : next;
    if (bytes.toString('latin1', at, at + 4) === 'MTrk') yield bytes.subarray(start, end);
    at = end;
  }
}

function divisionOf(header: Buffer): MidiFile['division'] {
  const framesPerSecond = -header.readInt8(12);
  const ticks = framesPerSecond > 0 ? header[13] : header.readUInt16BE(12);
  if (ticks === 0) throw new WavedeskError('its header gives its ticks no length');
  if (framesPerSecond <= 0) return { ticksPerQuarter: ticks };
  return { ticksPerSecond: ticks * (framesPerSecond === 29 ? 30_000 / 1001 : framesPerSecond) };
}

/** A refusal's message goes on from the file's name. */
export function decodeMidi(wrapped: Buffer, report: Report): MidiFile {
  const start = midiStartIn(wrapped);
  if (start < 0)
    throw new WavedeskError(wrapped.length === 0 ? 'it is empty' : 'it does not begin as a MIDI file does');
  const bytes = wrapped.subarray(start);
  if (bytes.length < CHUNK_HEAD_BYTES + 6) throw new WavedeskError('it ends within its header');
  const [type, statedTracks] = [bytes.readUInt16BE(8), bytes.readUInt16BE(10)];
  if (type > 2) throw new WavedeskError(`it is of type ${type}, and MIDI files have the types 0 to 2`);
  const division = divisionOf(bytes);
  const tracks: MidiEvent[][] = [];
  let [room, isDamaged]: [number, boolean] = [MIDI_LIMITS.events, false];
  for (const chunk of trackChunksIn(bytes)) {
    const events: MidiEvent[] = [];
    tracks.push(events);
    try {
      readTrack(chunk, events, --room);
    } catch (error) {
      if (!(error instanceof Damage)) throw error;
      isDamaged = true;
      report.add('A track is damaged or cut short, and was read as far as it could be', `${tracks.length}`);
    }
    room -= events.length;
  }
  if (tracks.length === 0) throw new WavedeskError('it holds no tracks');
  if (isDamaged && !tracks.some((events) => events.some(({ status }) => status < SYSTEM_EXCLUSIVE)))
    throw new WavedeskError('it is damaged or cut short before its first note');
  if (tracks.length < statedTracks)
    report.add(`It holds only ${tracks.length} of its ${statedTracks} tracks`);
  return { type, division, tracks };
}
