// NIST SPHERE, whose header is lines of text.
import { packedFormat } from '../samples/format.ts';
import { audioBytes } from './extent.ts';
import type { Header, HeaderWriter, Parse } from './header.ts';

/** Of the files that we write. */
const HEADER_BYTES = 1024;

export function readNist(parse: Parse): Header {
  const headerBytes = Number(parse.need(parse.start, 16).toString('latin1', 8));
  if (!(Number.isInteger(headerBytes) && headerBytes >= 16 && headerBytes <= 2 ** 20))
    throw parse.refusal('it is damaged: its header states no valid length');
  const text = parse.need(parse.start, headerBytes).toString('latin1').split('\nend_head')[0];
  const fields = new Map(
    [...text.matchAll(/^(\w+) -\w+ (.*)$/gm)].map(([, name, value]) => [name, value.trim()]),
  );
  for (const [name, value] of fields) parse.log(`${name}: ${value}`);
  const shape = parse.shape(Number(fields.get('sample_rate')), Number(fields.get('channel_count') ?? 1));
  const coding = fields.get('sample_coding') ?? 'pcm';
  const order = fields.get('sample_byte_format') ?? '';
  const kind = ({ pcm: 'signed', ulaw: 'ulaw', 'mu-law': 'ulaw', alaw: 'alaw' } as const)[coding];
  const bytes = Number(fields.get('sample_n_bytes') ?? (kind === 'signed' ? 2 : 1));
  if (typeof kind !== 'string' || order.startsWith('shortpack')) throw parse.unsupported(`"${coding}"`);
  if (![1, 2, 3, 4].includes(bytes)) throw parse.unsupported(`samples of ${bytes} bytes`);
  const format = packedFormat(kind, bytes, !order.startsWith('0'));
  const start = parse.start + headerBytes;
  const frames = Number(fields.get('sample_count'));
  const stated =
    Number.isSafeInteger(frames) && frames > 0 ? frames * format.bytes * shape.channelCount : null;
  return { container: 'nist', ...shape, payload: { format, start, bytes: audioBytes(parse, start, stated) } };
}

export const nistWriter: HeaderWriter = {
  build({ format, sampleRate, channelCount, frames }) {
    const fields = {
      ...(frames !== null && { sample_count: frames }),
      sample_rate: sampleRate,
      channel_count: channelCount,
      sample_n_bytes: format.bytes,
      // Readers take "01" for little-endian at any width, and libsndfile takes the text's length for the width.
      ...(format.bytes > 1 && { sample_byte_format: '01'.padEnd(format.bytes) }),
      sample_coding: format.kind === 'signed' ? 'pcm' : format.kind,
    };
    const lines = Object.entries(fields).map(
      ([name, value]) => `${name} -${typeof value === 'string' ? `s${value.length}` : 'i'} ${value}\n`,
    );
    return Buffer.from(`NIST_1A\n   ${HEADER_BYTES}\n${lines.join('')}end_head\n`.padEnd(HEADER_BYTES));
  },
};
