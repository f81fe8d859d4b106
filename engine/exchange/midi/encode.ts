// Writes the bytes of a MIDI file, strictly by the standard.
import { META, META_TYPES, hasTwoDataBytes, type MidiEvent } from './file.ts';

/** The most that the four bytes of a quantity hold. */
const LONGEST_WAIT_TICKS = 2 ** 28 - 1;

function quantity(value: number): number[] {
  const bytes = [value & 0x7f];
  for (let rest = value >> 7; rest > 0; rest >>= 7) bytes.unshift((rest & 0x7f) | 0x80);
  return bytes;
}

function chunk(name: string, body: readonly number[]): Buffer {
  const head = Buffer.from(`${name}\0\0\0\0`, 'latin1');
  head.writeUInt32BE(body.length, 4);
  return Buffer.concat([head, Buffer.from(body)]);
}

export const metaEvent = (tick: number, type: number, content: string | readonly number[]): MidiEvent => ({
  tick,
  status: META,
  data1: type,
  data2: 0,
  bytes: Buffer.from(content),
});

function trackChunk(events: readonly MidiEvent[], endTick: number): Buffer {
  const body: number[] = [];
  const end = metaEvent(Math.max(endTick, events.at(-1)?.tick ?? 0), META_TYPES.endOfTrack, []);
  let now = 0;
  for (const { tick, status, data1, data2, bytes } of [...events, end]) {
    for (; tick - now > LONGEST_WAIT_TICKS; now += LONGEST_WAIT_TICKS)
      body.push(...quantity(LONGEST_WAIT_TICKS), META, META_TYPES.text, 0);
    body.push(...quantity(tick - now), status, data1);
    if (bytes) body.push(...quantity(bytes.length), ...bytes);
    else if (hasTwoDataBytes(status)) body.push(data2);
    now = tick;
  }
  return chunk('MTrk', body);
}

/** Each track's events are in order. None ends before `endTick`. */
export function encodeMidi(
  type: 0 | 1,
  ticksPerQuarter: number,
  tracks: readonly (readonly MidiEvent[])[],
  endTick: number,
): Buffer {
  const header = [type, tracks.length, ticksPerQuarter].flatMap((word) => [word >> 8, word & 0xff]);
  return Buffer.concat([chunk('MThd', header), ...tracks.map((events) => trackChunk(events, endTick))]);
}
