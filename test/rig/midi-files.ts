// MIDI files as Debian's midicsv reads and writes them, and as bare bytes for what it would not write.
import { execFileSync } from 'node:child_process';

/** Each track is a list of rows such as `0, Note_on_c, 0, 60, 100`, in order. */
export function writeMidi(path, tracks, { type = 1, division = 480 } = {}) {
  const rows = tracks.flatMap((events, index) =>
    ['0, Start_track', ...events, `${parseInt(events.at(-1))}, End_track`].map(
      (row) => `${index + 1}, ${row}`,
    ),
  );
  const input = [`0, 0, Header, ${type}, ${tracks.length}, ${division}`, ...rows, '0, 0, End_of_file\n'];
  execFileSync('csvmidi', ['-z', '-', path], { input: input.join('\n') });
  return path;
}

/** Rows in order for notes given as [tick, ticks, key, velocity, channel], and any other rows. */
export function rowsOf(notes, ...others) {
  const offs = notes.map(
    ([tick, ticks, key, , channel = 0]) => `${tick + ticks}, Note_off_c, ${channel}, ${key}, 0`,
  );
  const ons = notes.map(
    ([tick, , key, velocity, channel = 0]) => `${tick}, Note_on_c, ${channel}, ${key}, ${velocity}`,
  );
  return [...others, ...offs, ...ons].sort((first, second) => parseInt(first) - parseInt(second));
}

/** The header's fields, and every event with its place in beats. */
export function readMidi(path) {
  const rows = execFileSync('midicsv', [path], { encoding: 'latin1', maxBuffer: 2 ** 28 })
    .trim()
    .split('\n');
  const [[, , , type, trackCount, division], ...events] = rows.map((row) =>
    row.split(', ').map((field) => (Number.isNaN(Number(field)) ? field : Number(field))),
  );
  return {
    type,
    trackCount,
    division,
    events: events.map(([track, tick, kind, ...values]) => ({ track, beat: tick / division, kind, values })),
  };
}

export function chunk(name, bytes, statedLength = bytes.length) {
  const head = Buffer.from(`${name}....`);
  head.writeUInt32BE(statedLength, 4);
  return Buffer.concat([head, Buffer.from(bytes)]);
}

export const header = (type, trackCount, division = 96) =>
  chunk('MThd', [0, type, trackCount >> 8, trackCount & 0xff, division >> 8, division & 0xff]);
