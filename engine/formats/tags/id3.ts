// What the frames of ID3v2 mean.
import type { Parse } from '../containers/header.ts';
import { decodeText } from '../io/text.ts';
import { mergeMetadata } from '../metadata.ts';
import type { AudioMetadata, CueMarker, Extra, Picture } from '../types.ts';
import { framesIn, id3Tags, type Id3Frame } from './id3-frames.ts';
import { DESCRIBED_FRAMES, ID3_FRAMES, genresIn } from './id3-names.ts';
import { pictureOf } from './pictures.ts';
import { fromTextEntries, type TextEntry } from './text-entries.ts';

const ENCODINGS = { latin1: 0, utf16: 1, utf16be: 2 };
const NAMES = new Map(
  Object.entries({ ...ID3_FRAMES, ...DESCRIBED_FRAMES, recordingdates: 'TRDA' }).map(([name, id]) => [
    id,
    name,
  ]),
);
/** These describe one encoding of the audio or the tag's own layout, and would be wrong in any other file. */
const BOOKKEEPING_FRAME =
  /^(TLEN|TSIZ|MLLT|MLL|SEEK|ASPI|AENC|CRA|RBUF|BUF|POSS|ENCR|GRID|SIGN|CTOC|TYER|TDAT|TIME)$/;
export const BOOKKEEPING_NAME = /^(itunsmpb|itunpgap)$/i;

/** Reads a frame's fields in turn. */
class Fields {
  readonly #encoding: number;
  #rest: Buffer;
  #isBigEndian: boolean;

  constructor(body: Buffer) {
    this.#encoding = body[0];
    this.#isBigEndian = body[0] === ENCODINGS.utf16be;
    this.#rest = body.subarray(1);
  }

  bytes(length = Infinity): Buffer {
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }

  /** What claims to be Latin-1 is often in the character set of whoever wrote it. */
  text(encoding = this.#encoding): string {
    const width = encoding === ENCODINGS.utf16 || encoding === ENCODINGS.utf16be ? 2 : 1;
    let end = 0;
    while (end + width <= this.#rest.length && (this.#rest[end] | this.#rest[end + width - 1]) !== 0)
      end += width;
    const bytes = this.bytes(end + width).subarray(0, end);
    if (width === 1) return decodeText(bytes);
    if (end > 0 && [0xfeff, 0xfffe].includes(bytes.readUInt16BE(0))) this.#isBigEndian = bytes[0] === 0xfe;
    return (this.#isBigEndian ? Buffer.from(bytes).swap16() : bytes)
      .toString('utf16le')
      .replace(/^\ufeff/, '');
  }

  /** All that is left. Only a zero parts two values: a slash is as likely to belong to a name or an address. */
  texts(): string[] {
    const texts: string[] = [];
    while (this.#rest.length > 0 && texts.length < 1000) texts.push(this.text());
    return texts;
  }
}

/** Null for a frame that is not text. */
function entriesOf({ id, body }: Id3Frame): TextEntry[] | null {
  const fields = new Fields(body);
  const name = NAMES.get(id);
  if (id === 'TXXX') {
    const description = fields.text() || 'text';
    return fields.texts().map((text) => [description, text]);
  }
  if (name === undefined) return null;
  if (Object.hasOwn(DESCRIBED_FRAMES, name)) {
    if (id !== 'WXXX') fields.bytes(3);
    const description = fields.text();
    const key = /^iTun/.test(description) ? description : description ? `${name}:${description}` : name;
    return [[key, fields.text(id === 'WXXX' ? ENCODINGS.latin1 : undefined)]];
  }
  if (id.startsWith('W')) return [[name, decodeText(body)]];
  const texts = fields.texts();
  // These are pairs of a role and a person, in which a repeat means something.
  if (id === 'TIPL' || id === 'TMCL') return [[name, texts.join('; ')]];
  return (id === 'TCON' ? texts.flatMap(genresIn) : texts).map((text) => [name, text]);
}

/** Before version 2.4, the year, the day and the time each had a frame. */
function olderDate(frames: readonly Id3Frame[]): string {
  const [year, day, time] = ['TYER', 'TDAT', 'TIME'].map((wanted) => {
    const frame = frames.find(({ id }) => id === wanted);
    return frame ? new Fields(frame.body).text() : '';
  });
  if (!/^\d{4}$/.test(year) || !/^\d{4}$/.test(day)) return year;
  const date = `${year}-${day.slice(2)}-${day.slice(0, 2)}`;
  return /^\d{4}$/.test(time) ? `${date}T${time.slice(0, 2)}:${time.slice(2)}` : date;
}

function readPicture({ id, body }: Id3Frame): Picture {
  const fields = new Fields(body);
  const mimeType =
    id === 'PIC'
      ? `image/${fields.bytes(3).toString('latin1').toLowerCase()}`
      : fields.text(ENCODINGS.latin1);
  const [type] = fields.bytes(1);
  const description = fields.text();
  return pictureOf(fields.bytes(), { type, mimeType, description });
}

const extraOf = ({ id, body }: Id3Frame): Extra => ({ kind: 'id3', id, bytes: body });

function readChapter(parse: Parse, { body, version }: Id3Frame, sampleRate: number): CueMarker[] {
  const timesAt = body.indexOf(0) + 1;
  if (timesAt === 0 || timesAt + 16 > body.length) return [];
  const frames = framesIn(parse, body.subarray(timesAt + 16), version);
  const title = frames.find(({ id }) => id === 'TIT2');
  const extras = frames.filter((frame) => frame !== title && frame.id.length === 4).map(extraOf);
  const frame = Math.round((body.readUInt32BE(timesAt) * sampleRate) / 1000);
  return [
    {
      name: title ? new Fields(title.body).text() : '',
      frame,
      lengthFrames: 0,
      ...(extras.length > 0 && { extras }),
    },
  ];
}

function interpret(parse: Parse, frames: readonly Id3Frame[], sampleRate: number): AudioMetadata {
  const entries: TextEntry[] = frames.some(({ id }) => id === 'TDRC') ? [] : [['date', olderDate(frames)]];
  const markers: CueMarker[] = [];
  const pictures: Picture[] = [];
  const extras: Extra[] = [];
  for (const frame of frames.filter(({ id }) => !BOOKKEEPING_FRAME.test(id))) {
    const texts = entriesOf(frame);
    if (texts) entries.push(...texts.filter(([name]) => !BOOKKEEPING_NAME.test(name)));
    else if (frame.id === 'CHAP')
      parse.checkCount(markers.push(...readChapter(parse, frame, sampleRate)), 'markers');
    else if (frame.id === 'APIC' || frame.id === 'PIC') pictures.push(readPicture(frame));
    else if (frame.id.length === 4) extras.push(extraOf(frame));
    else parse.warn(`Its ID3 frame ${frame.id} is of no known kind, and was left out.`);
  }
  markers.sort((first, second) => first.frame - second.frame);
  return { ...fromTextEntries(entries), markers, pictures, extras };
}

/** Reads a row of ID3v2 tags, of which the first counts most. */
export function readId3(parse: Parse, bytes: Buffer, sampleRate: number): AudioMetadata {
  const tags = id3Tags(parse, bytes).map((frames) => interpret(parse, frames, sampleRate));
  return tags.reduce((all, tag) => mergeMetadata(tag, all), mergeMetadata());
}
