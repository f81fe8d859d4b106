// The tags that lie around a file of any kind: ID3v2 in front, and APE, ID3v1 or ID3v2 behind.
import type { Parse } from '../containers/header.ts';
import { hasText } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import { mergeMetadata } from '../metadata.ts';
import type { AudioMetadata, Picture, Tags } from '../types.ts';
import { GENRES } from './id3-names.ts';
import { readId3 } from './id3.ts';
import { tagsFrom, type TagKeys } from './names.ts';
import { pictureOf } from './pictures.ts';
import type { TextEntry } from './text-entries.ts';

const ID3V1_BYTES = 128;
const APE_FOOTER_BYTES = 32;
const APE_KEYS: TagKeys = { date: 'year', albumartist: 'album artist', discnumber: 'disc' };
const APE_BINARY = 2;

function readId3v1(tag: Buffer): Tags {
  if (tag.length < ID3V1_BYTES || !hasText(tag, 0, 'TAG')) return {};
  const text = (start: number, end: number): string => decodeText(tag.subarray(start, end)).trimEnd();
  return tagsFrom(
    Object.entries({
      title: text(3, 33),
      artist: text(33, 63),
      album: text(63, 93),
      date: text(93, 97),
      comment: text(97, 127),
      track: tag[125] === 0 && tag[126] > 0 ? `${tag[126]}` : '',
      genre: GENRES.at(tag[127]) ?? '',
    }),
  );
}

function readApe(parse: Parse, back: Buffer): Partial<AudioMetadata> {
  const footerAt = back.lastIndexOf('APETAGEX');
  if (footerAt < 0 || footerAt + APE_FOOTER_BYTES > back.length) return {};
  const items = back.subarray(
    Math.max(0, footerAt + APE_FOOTER_BYTES - back.readUInt32LE(footerAt + 12)),
    footerAt,
  );
  const entries: TextEntry[] = [];
  const pictures: Picture[] = [];
  for (let at = 0, keyEnd, count = 1; (keyEnd = items.indexOf(0, at + 8)) > 0; count++) {
    parse.checkCount(count, 'chunks');
    const [key, isBinary] = [items.toString('latin1', at + 8, keyEnd), items[at + 4] & APE_BINARY];
    const value = items.subarray(keyEnd + 1, (at = keyEnd + 1 + items.readUInt32LE(at)));
    if (!isBinary) entries.push([key, value.toString().replaceAll('\0', '; ')]);
    // The picture's file name comes first.
    else if (/^cover art/i.test(key)) pictures.push(pictureOf(value.subarray(value.indexOf(0) + 1)));
  }
  return { tags: tagsFrom(entries, APE_KEYS), pictures };
}

export function readOuterTags(parse: Parse, front: Buffer, back: Buffer, sampleRate: number): AudioMetadata {
  return mergeMetadata(
    { tags: readId3v1(back.subarray(-ID3V1_BYTES)) },
    readApe(parse, back),
    readId3(parse, back, sampleRate),
    readId3(parse, front, sampleRate),
  );
}
