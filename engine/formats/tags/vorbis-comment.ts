// The tags of FLAC, Vorbis and Opus. Markers travel as chapters, and a loop as LOOPSTART and LOOPLENGTH.
import { joinFields, u32le, utf8 } from '../io/bytes.ts';
import { FILE_LIMITS } from '../limits.ts';
import type { AudioMetadata } from '../types.ts';
import { renamedTags, tagsFrom, type TagKeys } from './names.ts';

const KEYS: TagKeys = { track: 'tracknumber', software: 'encoder' };
const MASK_KEY = 'waveformatextensible_channel_mask';
const NOT_TEXT =
  /^(metadata_block_picture|coverart|chapter\d+(name)?|loopstart|looplength|time_reference|waveformatextensible_channel_mask)$/i;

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
      entries.push([entry.toString('latin1', 0, split).toLowerCase(), entry.toString('utf8', split + 1)]);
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
  const whole = (key: string): number | undefined =>
    /^\d{1,15}$/.test(values.get(key) ?? '') ? Number(values.get(key)) : undefined;
  const markers = entries.flatMap(([key, value]) => {
    if (!/^chapter\d+$/.test(key) || !/^\d{1,4}:\d\d:\d\d(\.\d+)?$/.test(value)) return [];
    const seconds = value.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
    return [
      { name: values.get(`${key}name`) ?? '', frame: Math.round(seconds * sampleRate), lengthFrames: 0 },
    ];
  });
  const [startFrame, loopFrames] = [whole('loopstart'), whole('looplength')];
  return {
    tags: tagsFrom(
      entries.filter(([key]) => !NOT_TEXT.test(key)),
      { ...KEYS, comment: 'description' },
    ),
    markers,
    loops: startFrame !== undefined && loopFrames ? [{ startFrame, endFrame: startFrame + loopFrames }] : [],
    timeReferenceFrames: whole('time_reference'),
  };
}

/** Chapters are timed in milliseconds. */
function clockTime(seconds: number): string {
  const milliseconds = Math.round(seconds * 1000);
  const hours = String(Math.floor(milliseconds / 3_600_000)).padStart(2, '0');
  return `${hours}${new Date(milliseconds).toISOString().slice(13, 23)}`;
}

export function vorbisComment(
  { tags, markers, loops, timeReferenceFrames, speakerMask }: AudioMetadata,
  sampleRate: number,
): Buffer {
  const entries = renamedTags(tags, KEYS).filter(([key]) => /^[ -<>-}]+$/.test(key));
  markers.forEach(({ name, frame }, index) => {
    const key = `chapter${String(index + 1).padStart(3, '0')}`;
    entries.push([key, clockTime(frame / sampleRate)], [`${key}name`, name]);
  });
  for (const { startFrame, endFrame } of loops.slice(0, 1))
    entries.push(['loopstart', `${startFrame}`], ['looplength', `${endFrame - startFrame}`]);
  if (timeReferenceFrames !== undefined) entries.push(['time_reference', `${timeReferenceFrames}`]);
  if (speakerMask !== undefined) entries.push([MASK_KEY, `0x${speakerMask.toString(16).toUpperCase()}`]);
  const sized = (text: string): Buffer => joinFields(u32le(utf8(text).length), utf8(text));
  return joinFields(
    sized('Wavedesk'),
    u32le(entries.length),
    entries.map(([key, value]) => sized(`${key.toUpperCase()}=${value}`)),
  );
}
