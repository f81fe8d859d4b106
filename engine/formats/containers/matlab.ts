// MATLAB's and Octave's MAT-files, levels 4 and 5. They hold named matrices, among which we look for audio and its rate.
import { inflateSync } from 'node:zlib';
import { readUint } from '../io/bytes.ts';
import { interleavedSource } from '../io/planes.ts';
import { bufferSource, readBytes, type ByteSource } from '../io/source.ts';
import { FILE_LIMITS } from '../limits.ts';
import { packedFormat, parseEncoding, type SampleFormat } from '../samples/format.ts';
import { CUT_OFF, type Header, type Parse } from './header.ts';

/** Real numbers in two dimensions, stored column by column. */
interface Matrix {
  readonly name: string;
  readonly rows: number;
  readonly columns: number;
  readonly format: SampleFormat;
  readonly source: ByteSource;
  readonly start: number;
}

const RATE_NAME = /^(fs|sr|rate|srate|sampl(e|ing)_?rate)$/i;
/** What MATLAB plays at when it is given no rate. */
const USUAL_RATE = 8192;
const NAME_BYTES = 64;
const LEVEL_4_ENCODINGS = ['f64', 'f32', 's32', 's16', 'u16', 'u8'];
const LEVEL_5_FORMATS: Readonly<Record<number, SampleFormat | undefined>> = {
  1: packedFormat('signed', 1),
  2: packedFormat('unsigned', 1),
  3: packedFormat('signed', 2),
  4: packedFormat('unsigned', 2),
  5: packedFormat('signed', 4),
  6: packedFormat('unsigned', 4),
  7: packedFormat('float', 4),
  9: packedFormat('float', 8),
  12: packedFormat('signed', 8),
  13: packedFormat('unsigned', 8),
};
const ELEMENTS = { matrix: 14, compressed: 15 };
const FIRST_NUMERIC_CLASS = 6;
const COMPLEX_FLAG = 0x800;

const nameIn = (bytes: Buffer): string => bytes.toString('latin1').split('\0')[0];

function* level4Matrices(parse: Parse): Generator<Matrix> {
  const { source } = parse;
  for (let position = parse.start, count = 1; position + 20 <= source.size; count++) {
    parse.checkCount(count, 'chunks');
    const head = parse.need(position, 20);
    const isBigEndian = head.readUInt32LE(0) >= 1000;
    const [type, rows, columns, isComplex, nameBytes] = [0, 4, 8, 12, 16].map((at) =>
      readUint(head, at, 4, isBigEndian),
    );
    // The type's digits give the byte order, nothing, the precision, and whether it is text or sparse.
    const encoding = LEVEL_4_ENCODINGS.at(Math.floor((type % 1000) / 10));
    if (!encoding || type >= 2000) return;
    const format = { ...parseEncoding(encoding), isBigEndian };
    const name = nameIn(parse.peek(position + 20, Math.min(nameBytes, NAME_BYTES)));
    const start = position + 20 + nameBytes;
    if (type % 10 === 0 && !isComplex) yield { name, rows, columns, format, source, start };
    position = start + rows * columns * format.bytes * (isComplex ? 2 : 1);
  }
}

interface Element {
  readonly type: number;
  readonly start: number;
  readonly bytes: number;
  readonly next: number;
}

/** One of up to four bytes shares eight with its tag. Past the end, the type is 0. */
function elementAt(source: ByteSource, position: number, isBigEndian: boolean): Element {
  const tag = Buffer.concat([readBytes(source, position, 8)], 8);
  const [type, bytes] = [0, 4].map((at) => readUint(tag, at, 4, isBigEndian));
  if (type > 0xffff)
    return { type: type & 0xffff, start: position + 4, bytes: type >>> 16, next: position + 8 };
  const paddedBytes = type === ELEMENTS.compressed ? bytes : 8 * Math.ceil(bytes / 8);
  return { type, start: position + 8, bytes, next: position + 8 + paddedBytes };
}

function level5Matrix(source: ByteSource, position: number, isBigEndian: boolean): Matrix | undefined {
  const whole = elementAt(source, position, isBigEndian);
  const flags = elementAt(source, whole.start, isBigEndian);
  const sizes = elementAt(source, flags.next, isBigEndian);
  const name = elementAt(source, sizes.next, isBigEndian);
  const values = elementAt(source, name.next, isBigEndian);
  const format = LEVEL_5_FORMATS[values.type];
  if (whole.type !== ELEMENTS.matrix || sizes.bytes !== 8 || !format) return undefined;
  const [kind, rows, columns] = [flags.start, sizes.start, sizes.start + 4].map((at) =>
    readUint(readBytes(source, at, 4), 0, 4, isBigEndian),
  );
  if ((kind & 0xff) < FIRST_NUMERIC_CLASS || kind & COMPLEX_FLAG) return undefined;
  return {
    name: nameIn(readBytes(source, name.start, Math.min(name.bytes, NAME_BYTES))),
    rows,
    columns,
    format: { ...format, isBigEndian },
    source,
    start: values.start,
  };
}

function inflate(parse: Parse, { start, bytes }: Element, roomBytes: number): ByteSource {
  const tooLarge = `its compressed variables are over the limit of ${FILE_LIMITS.inflatedBytes / 2 ** 20} MiB. Save it with -v6`;
  if (Math.min(bytes, parse.source.size) > roomBytes) throw parse.refusal(tooLarge);
  try {
    return bufferSource(inflateSync(parse.peek(start, bytes), { maxOutputLength: Math.max(1, roomBytes) }));
  } catch (error) {
    throw parse.refusal(
      error instanceof RangeError ? tooLarge : 'it is damaged or cut off: a variable cannot be unpacked',
    );
  }
}

function* level5Matrices(parse: Parse): Generator<Matrix> {
  const head = parse.need(parse.start, 128);
  const isBigEndian = head.toString('latin1', 126) === 'MI';
  let roomBytes: number = FILE_LIMITS.inflatedBytes;
  for (let position = parse.start + 128, count = 1; position < parse.source.size; count++) {
    parse.checkCount(count, 'chunks');
    const element = elementAt(parse.source, position, isBigEndian);
    const inflated = element.type === ELEMENTS.compressed ? inflate(parse, element, roomBytes) : undefined;
    roomBytes -= inflated?.size ?? 0;
    const matrix = level5Matrix(inflated ?? parse.source, inflated ? 0 : position, isBigEndian);
    if (matrix) yield matrix;
    if (element.type === 0) return;
    position = element.next;
  }
}

function valueOf({ source, start, format: { kind, bytes, isBigEndian } }: Matrix): number {
  const stored = Buffer.concat([readBytes(source, start, bytes)], bytes);
  if (!isBigEndian) stored.reverse();
  if (kind === 'float') return bytes === 8 ? stored.readDoubleBE() : stored.readFloatBE();
  return stored.reduce((value, byte) => 256 * value + byte, 0);
}

function headerOf(parse: Parse, container: string, matrices: readonly Matrix[]): Header {
  for (const { name, rows, columns } of matrices) parse.log(`"${name}": ${rows} by ${columns}`);
  const sizeOf = ({ rows, columns }: Matrix): number => rows * columns;
  const rate = matrices.find((matrix) => sizeOf(matrix) === 1 && RATE_NAME.test(matrix.name));
  const [audio, second] = matrices
    .filter((matrix) => matrix !== rate)
    .sort((first, next) => sizeOf(next) - sizeOf(first));
  if (!audio) throw parse.refusal('it holds no matrix of real numbers that could be audio');
  if (second && sizeOf(second) > 1)
    parse.warn(`The file holds several matrices. The largest, "${audio.name}", was read.`);
  if (!rate) parse.warn(`The file has no variable such as "fs", so a rate of ${USUAL_RATE} Hz was taken.`);
  const { rows, columns, format, source, start } = audio;
  // MATLAB gives each channel a column, and libsndfile a row.
  const hasRows = audio.name === 'wavedata' || rows < columns;
  const shape = parse.shape(rate ? valueOf(rate) : USUAL_RATE, hasRows ? rows : columns);
  const statedBytes = sizeOf(audio) * format.bytes;
  const bytes = Math.max(0, Math.min(statedBytes, source.size - start));
  if (bytes < statedBytes) parse.warn(CUT_OFF);
  if (hasRows || columns === 1) return { container, ...shape, payload: { format, start, bytes, source } };
  // Only frames that the last channel reaches are whole.
  const frames = Math.max(0, Math.floor(bytes / format.bytes) - (columns - 1) * rows);
  const planes = { start, planeFrames: rows, channelCount: columns, sampleBytes: format.bytes };
  const woven = interleavedSource(source, planes, frames);
  return { container, ...shape, payload: { format, start: 0, bytes: woven.size, source: woven } };
}

export const readMatlab4 = (parse: Parse): Header => headerOf(parse, 'mat4', [...level4Matrices(parse)]);
export const readMatlab5 = (parse: Parse): Header => headerOf(parse, 'mat5', [...level5Matrices(parse)]);
