// The tags of an M4A file, as iTunes has them.
import { box, fullBox } from '../containers/boxes.ts';
import { u16be, u32be, u8, utf8, zeros, type Field } from '../io/bytes.ts';
import type { AudioMetadata } from '../types.ts';
import { textEntries, type TextEntry } from './text-entries.ts';

const TEXT_BOXES = new Map(
  Object.entries({
    title: '©nam',
    artist: '©ART',
    album: '©alb',
    albumartist: 'aART',
    composer: '©wrt',
    date: '©day',
    genre: '©gen',
    comment: '©cmt',
    grouping: '©grp',
    lyrics: '©lyr',
    software: '©too',
    copyright: 'cprt',
    description: 'desc',
    titlesort: 'sonm',
    artistsort: 'soar',
    albumsort: 'soal',
    albumartistsort: 'soaa',
    composersort: 'soco',
  }),
);
const DATA_TYPES = { binary: 0, text: 1, integer: 21 };
const PICTURE_TYPES: Readonly<Record<string, number>> = {
  'image/jpeg': 13,
  'image/png': 14,
  'image/bmp': 27,
};

const data = (type: number, ...fields: Field[]): Buffer => fullBox('data', type, u32be(0), fields);

/** A name that iTunes lacks, or a value that its box cannot hold, such as the track "A1", goes into a free-form box. */
function item([name, value]: TextEntry): Buffer {
  const type = TEXT_BOXES.get(name);
  if (type) return box(type, data(DATA_TYPES.text, utf8(value)));
  const [isCount, number, total = '0'] = /^([1-9]\d{0,3})(?:\/([1-9]\d{0,3}))?$/.exec(value) ?? [];
  const place = [zeros(2), u16be(Number(number ?? 0)), u16be(Number(total))];
  if (isCount && name === 'track') return box('trkn', data(DATA_TYPES.binary, place, zeros(2)));
  if (isCount && name === 'discnumber') return box('disk', data(DATA_TYPES.binary, place));
  if (name === 'compilation' && value === '1') return box('cpil', data(DATA_TYPES.integer, u8(1)));
  return box(
    '----',
    fullBox('mean', 0, 'com.apple.iTunes'),
    fullBox('name', 0, utf8(name)),
    data(DATA_TYPES.text, utf8(value)),
  );
}

/** `gapless` is the frames before the audio, those after it, and its own. */
export function itunesTags(metadata: AudioMetadata, gapless: readonly [number, number, number]): Buffer {
  const { pictures = [] } = metadata;
  const counts = [0, ...gapless, ...Array<number>(8).fill(0)].map(
    (count, index) =>
      ` ${count
        .toString(16)
        .toUpperCase()
        .padStart(index === 3 ? 16 : 8, '0')}`,
  );
  const covers = pictures.map(({ mimeType, bytes }) => data(PICTURE_TYPES[mimeType], bytes));
  return fullBox(
    'meta',
    0,
    fullBox('hdlr', 0, zeros(4), 'mdirappl', zeros(9)),
    box(
      'ilst',
      textEntries(metadata).map(item),
      item(['iTunSMPB', counts.join('')]),
      covers.length > 0 ? box('covr', covers) : [],
    ),
  );
}
