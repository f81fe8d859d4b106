// The notes of Broadcast WAV: the bext chunk of EBU Tech 3285, and a recorder's iXML. Both become tags.
import { i16le, i64le, joinFields, readUint, u16le, zeros } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import type { AudioMetadata, Tags } from '../types.ts';
import { tagsFrom } from './names.ts';

const ORIGINATOR = 'Wavedesk';
const TEXT_FIELDS: Readonly<Record<string, readonly [start: number, length: number]>> = {
  description: [0, 256],
  originator: [256, 32],
  originator_reference: [288, 32],
  origination_date: [320, 10],
  origination_time: [330, 8],
  coding_history: [602, Infinity],
};
const [TIME_AT, VERSION_AT, UMID_AT, LOUDNESS_AT, FIXED_BYTES] = [338, 346, 348, 412, 602];
/** In hundredths, from version 2 on. */
const LOUDNESS_FIELDS = [
  'loudness_value',
  'loudness_range',
  'max_true_peak_level',
  'max_momentary_loudness',
  'max_short_term_loudness',
];
const UNUSED_LOUDNESS = 0x7fff;

/** Whether the chunk gives a tag back as it is. */
export function fitsBext(name: string, value: string): boolean {
  if (name === 'umid') return /^([\dA-F]{64}){1,2}$/.test(value) && !/0{64}$/.test(value);
  if (LOUDNESS_FIELDS.includes(name)) return /^-?[1-9]?\d\.\d\d$/.test(value);
  const isPlain = value === value.trim() && !/[^\n\r -~]/.test(value) && value !== ORIGINATOR;
  return Object.hasOwn(TEXT_FIELDS, name) && value.length <= TEXT_FIELDS[name][1] && isPlain;
}

export function readBext(chunk: Buffer, isBigEndian: boolean): Partial<AudioMetadata> {
  const body = Buffer.concat([chunk], Math.max(chunk.length, FIXED_BYTES));
  const field = (at: number, length: 2 | 4): number => readUint(body, at, length, isBigEndian);
  const texts = Object.entries(TEXT_FIELDS)
    .map(
      ([name, [start, length]]) => [name, decodeText(body.subarray(start, start + length)).trim()] as const,
    )
    .filter(([name, value]) => name !== 'originator' || value !== ORIGINATOR);
  const umid = body
    .toString('hex', UMID_AT, LOUDNESS_AT)
    .toUpperCase()
    .replace(/(0{64})+$/, '');
  const levels = LOUDNESS_FIELDS.map((_, index) => (field(LOUDNESS_AT + 2 * index, 2) << 16) >> 16);
  const hasLevels = field(VERSION_AT, 2) >= 2 && levels.some((level) => level !== 0);
  const loudness = LOUDNESS_FIELDS.map(
    (name, index) =>
      [name, hasLevels && levels[index] !== UNUSED_LOUDNESS ? (levels[index] / 100).toFixed(2) : ''] as const,
  );
  return {
    tags: tagsFrom([...texts, ['umid', umid], ...loudness]),
    timeReferenceFrames: field(TIME_AT + 4, 4) * 2 ** 32 + field(TIME_AT, 4),
  };
}

export function bextBody(tags: Tags, timeReferenceFrames: number, madeAt?: Date): Buffer {
  const localTime = madeAt
    ? new Date(madeAt.getTime() - 60_000 * madeAt.getTimezoneOffset()).toISOString()
    : '';
  const all: Tags = {
    originator: ORIGINATOR,
    origination_date: localTime.slice(0, 10),
    origination_time: localTime.slice(11, 19),
    ...tags,
  };
  const ascii = (name: string): string => (all[name] ?? '').replace(/[^\n\r -~]/gu, '?');
  const fitting = (name: string): string => (fitsBext(name, all[name] ?? '') ? all[name] : '');
  const history = ascii('coding_history');
  const body = joinFields(zeros(FIXED_BYTES), history && `${history}\r\n`);
  for (const [name, [start, length]] of Object.entries(TEXT_FIELDS))
    if (start < FIXED_BYTES) body.write(ascii(name), start, length, 'latin1');
  const levels = LOUDNESS_FIELDS.map(fitting);
  const hasLevels = levels.some((level) => level !== '');
  joinFields(i64le(timeReferenceFrames), u16le(hasLevels ? 2 : 1)).copy(body, TIME_AT);
  body.write(fitting('umid'), UMID_AT, 'hex');
  if (hasLevels)
    joinFields(
      levels.map((level) => i16le(level === '' ? UNUSED_LOUDNESS : Math.round(100 * Number(level)))),
    ).copy(body, LOUDNESS_AT);
  return body;
}

/** The same notes, with the two fields that describe the file itself made true of the new one. */
export function updatedIxml(text: string, sampleRate: number, bits: number): string {
  return text
    .replace(/(?<=<FILE_SAMPLE_RATE>)\d+/, `${sampleRate}`)
    .replace(/(?<=<AUDIO_BIT_DEPTH>)\d+/, `${bits}`);
}
