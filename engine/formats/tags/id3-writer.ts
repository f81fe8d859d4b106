import { joinFields, u32be, u8, utf8, zeros, type Field } from '../io/bytes.ts';
import type { AudioMetadata, CueMarker, Extra } from '../types.ts';
import { DESCRIBED_FRAMES, ID3_FRAMES, genresIn } from './id3-names.ts';
import { textEntries, type TextEntry } from './text-entries.ts';

const UTF8 = u8(3);
const UNKNOWN_LANGUAGE = 'XXX';
const CONTENTS_FLAGS = { ordered: 1, topLevel: 2 };
const MOST_CONTENTS = 255;
const IDS = new Map(Object.entries(ID3_FRAMES));
const DESCRIBED_IDS = new Map(Object.entries(DESCRIBED_FRAMES));

/** What chapters are timed by. */
interface Duration {
  readonly sampleRate: number;
  readonly frames: number;
}

/** Seven bits to a byte, so that a size never looks like the start of a packet. */
const syncSafe = (size: number): Buffer => u8(...[21, 14, 7, 0].map((shift) => (size >> shift) & 0x7f));

function frame(id: string, ...fields: Field[]): Buffer {
  const body = joinFields(fields);
  return joinFields(id, syncSafe(body.length), zeros(2), body);
}

const extraFrames = (extras: readonly Extra[] = []): Buffer[] =>
  extras.filter(({ kind }) => kind === 'id3').map(({ id, bytes }) => frame(id, bytes));

/** A value that its own frame would change goes into a user's frame: a link beyond ASCII, or a genre like a number. */
function textFrame([name, value]: TextEntry): Buffer {
  const isAscii = /^[ -~]*$/.test(value);
  const [, kind, description = ''] = /^(\w+)(?::(.+))?$/s.exec(name) ?? [];
  const id = IDS.get(name) ?? DESCRIBED_IDS.get(kind);
  if (id === 'COMM' || id === 'USLT')
    return frame(id, UTF8, UNKNOWN_LANGUAGE, utf8(description), '\0', utf8(value));
  if (id === 'WXXX' && isAscii) return frame(id, UTF8, utf8(description), '\0', value);
  if (id?.startsWith('W') && isAscii) return frame(id, value);
  if (id === 'TIPL' || id === 'TMCL') return frame(id, UTF8, Buffer.from(value.replaceAll('; ', '\0')));
  if (id?.startsWith('T') && (id !== 'TCON' || genresIn(value).length === 1))
    return frame(id, UTF8, utf8(value));
  return frame('TXXX', UTF8, utf8(name), '\0', utf8(value));
}

function contentsFrames(ids: readonly string[]): Buffer[] {
  const table = (id: string, flags: number, entries: readonly string[]): Buffer =>
    frame(
      'CTOC',
      id,
      u8(0, flags | CONTENTS_FLAGS.ordered, entries.length),
      entries.map((entry) => `${entry}\0`),
    );
  if (ids.length <= MOST_CONTENTS) return [table('toc', CONTENTS_FLAGS.topLevel, ids)];
  const parts = Array.from({ length: Math.ceil(ids.length / MOST_CONTENTS) }, (_, index) => `toc${index}`);
  return [
    table('toc', CONTENTS_FLAGS.topLevel, parts),
    ...parts.map((id, index) => table(id, 0, ids.slice(index * MOST_CONTENTS, (index + 1) * MOST_CONTENTS))),
  ];
}

/** Each chapter runs to the next. */
function chapterFrames(markers: readonly CueMarker[], { sampleRate, frames }: Duration): Buffer[] {
  if (markers.length === 0) return [];
  const chapters = [...markers].sort((first, second) => first.frame - second.frame);
  const ids = chapters.map((_, index) => `ch${index}`);
  const time = (position: number): Buffer => u32be(Math.round((1000 * position) / sampleRate));
  return contentsFrames(ids).concat(
    chapters.map(({ name, frame: start, extras }, index) => {
      const end = Math.max(start, chapters[index + 1]?.frame ?? frames);
      const noOffsets = Buffer.alloc(8, 0xff);
      return frame(
        'CHAP',
        `${ids[index]}\0`,
        time(start),
        time(end),
        noOffsets,
        frame('TIT2', UTF8, utf8(name)),
        extraFrames(extras),
      );
    }),
  );
}

/** An ID3v2.4 tag, or nothing if there is nothing to say. With a duration, which does not change its size, it has chapters. */
export function id3Tag(metadata: AudioMetadata, duration?: Duration): Buffer {
  const { markers, pictures = [], extras } = metadata;
  const body = joinFields(
    textEntries(metadata).map(textFrame),
    duration ? chapterFrames(markers, duration) : [],
    extraFrames(extras),
    pictures.map(({ type, mimeType, description, bytes }) =>
      frame('APIC', UTF8, utf8(mimeType), u8(0, type), utf8(description), '\0', bytes),
    ),
  );
  return body.length === 0 ? body : joinFields('ID3', u8(4, 0, 0), syncSafe(body.length), body);
}

/** For a container with tags of its own: nothing, if `isHeld` is true of every text and there is no more than text. */
export function id3TagUnless(
  metadata: AudioMetadata,
  isHeld: (name: string, value: string) => boolean,
): Buffer {
  const isNeeded =
    textEntries(metadata).some((entry) => !isHeld(...entry)) ||
    extraFrames(metadata.extras).length > 0 ||
    metadata.pictures?.length;
  return isNeeded ? id3Tag(metadata) : zeros(0);
}
