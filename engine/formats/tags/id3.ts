import { describeError } from '../../errors.ts';
import type { Parse } from '../containers/header.ts';
import { zeros } from '../io/bytes.ts';
import type { Tags } from '../types.ts';
import { tagsFrom } from './names.ts';

/** Reads ID3v2 tags in `front`, and APE and ID3v1 tags in `back`. A damaged tag never keeps a file from opening. */
export async function readId3(parse: Parse, front: Buffer, back: Buffer = zeros(0)): Promise<Tags> {
  if (front.length + back.length === 0) return {};
  const { parseBuffer } = await import('music-metadata');
  try {
    // The zeros stand for the audio, which the library expects between the two.
    const file = Buffer.concat([front, zeros(256), back]);
    const { common, native } = await parseBuffer(
      file,
      { mimeType: 'audio/mpeg' },
      { skipCovers: true, duration: false },
    );
    const custom = Object.values(native)
      .flat()
      .filter(({ id }) => id.startsWith('TXXX:'));
    const values = {
      title: common.title,
      artist: common.artist,
      album: common.album,
      date: common.date ?? common.year,
      genre: common.genre?.join('; '),
      comment: common.comment?.find(({ descriptor, text }) => text && !descriptor?.startsWith('iTun'))?.text,
      copyright: common.copyright,
      track: common.track.of ? `${common.track.no}/${common.track.of}` : common.track.no,
      software: common.encodersettings,
    };
    return {
      ...tagsFrom(custom.map(({ id, value }) => [id.slice('TXXX:'.length), String(value)])),
      ...tagsFrom(Object.entries(values).map(([name, value]) => [name, String(value ?? '')])),
    };
  } catch (error) {
    parse.log(`an ID3 tag could not be read: ${describeError(error)}`);
    return {};
  }
}
