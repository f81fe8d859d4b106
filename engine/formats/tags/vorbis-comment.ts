// The tags of FLAC, Vorbis and Opus. Markers travel as chapters.
import { hasText, joinFields, u32le, utf8 } from '../io/bytes.ts';
import { decodeText } from '../io/text.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { AudioMetadata } from '../types.ts';
import type { TagKeys } from './names.ts';
import { pictureBlock, pictureOf, readPictureBlock } from './pictures.ts';
import { fromTextEntries, textEntries } from './text-entries.ts';

const VENDOR = 'Wavedesk';
const KEYS: TagKeys = { track: 'tracknumber', software: 'encoder' };
const MASK_KEY = 'waveformatextensible_channel_mask';
const PICTURE_KEY = 'metadata_block_picture';
const NOT_TEXT = new RegExp(`^(${PICTURE_KEY}|coverart(mime)?|chapter\\d+(name)?|${MASK_KEY})$`);

function entriesOf(block: Buffer): [string, string][] {
  const entries: [string, string][] = [];
  // The vendor's name and the count come first. The block's own length is the safer bound.
  let position = block.length < 4 ? Infinity : 8 + block.readUInt32LE(0);
  const count =
    position <= block.length ? Math.min(block.readUInt32LE(position - 4), 3 * FILE_LIMITS.markers) : 0;
  for (let index = 0; index < count && position + 4 <= block.length; index++) {
    const entry = block.subarray(position + 4, (position += 4 + block.readUInt32LE(position)));
    const split = entry.indexOf('=');
    if (split > 0)
      entries.push([entry.toString('latin1', 0, split).toLowerCase(), decodeText(entry.subarray(split + 1))]);
  }
  return entries;
}

export function speakerMaskIn(block: Buffer): number | undefined {
  const text = new Map(entriesOf(block)).get(MASK_KEY) ?? '';
  return /^0x[\da-f]{1,8}$/i.test(text) ? Number(text) : undefined;
}

export function readVorbisComment(block: Buffer, sampleRate: number): AudioMetadata {
  const entries = entriesOf(block);
  const values = new Map(entries);
  const markers = entries.flatMap(([key, value]) => {
    if (!/^chapter\d+$/.test(key) || !/^\d{1,4}:\d\d:\d\d(\.\d+)?$/.test(value)) return [];
    const seconds = value.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
    return [
      { name: values.get(`${key}name`) ?? '', frame: Math.round(seconds * sampleRate), lengthFrames: 0 },
    ];
  });
  const pictures = entries.flatMap(([key, value]) => {
    if (key === 'coverart') return [pictureOf(Buffer.from(value, 'base64'))];
    return key === PICTURE_KEY ? readPictureBlock(Buffer.from(value, 'base64')) : [];
  });
  // Other programs call the comment a description.
  const isDescribed = !values.has('comment') && !hasText(block, 4, VENDOR);
  const texts = entries.filter(([key]) => !NOT_TEXT.test(key));
  return {
    ...fromTextEntries(texts, isDescribed ? { ...KEYS, comment: 'description' } : KEYS),
    markers,
    pictures,
  };
}

/** Chapters are timed in milliseconds. */
function clockTime(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return `${hours}${new Date(milliseconds).toISOString().slice(13, 23)}`;
}

export function vorbisComment(metadata: AudioMetadata, sampleRate: number): Buffer {
  const { markers, pictures = [], speakerMask } = metadata;
  const entries = textEntries(metadata, KEYS);
  markers.forEach(({ name, frame }, index) => {
    const key = `chapter${String(index + 1).padStart(3, '0')}`;
    entries.push([key, clockTime(frame / sampleRate)], [`${key}name`, name]);
  });
  for (const picture of pictures) entries.push([PICTURE_KEY, pictureBlock(picture).toString('base64')]);
  if (speakerMask !== undefined) entries.push([MASK_KEY, `0x${speakerMask.toString(16).toUpperCase()}`]);
  const sized = (text: string): Buffer => joinFields(u32le(utf8(text).length), utf8(text));
  return joinFields(
    sized(VENDOR),
    u32le(entries.length),
    entries.map(([key, value]) => sized(`${key.toUpperCase()}=${value}`)),
  );
}
