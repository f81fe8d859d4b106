// FFmpeg's names for tags and speakers, as ours.
import { FILE_LIMITS } from '../limits.ts';
import { BOOKKEEPING_NAME } from '../tags/id3.ts';
import type { TagKeys } from '../tags/names.ts';
import { pictureOf } from '../tags/pictures.ts';
import { fromTextEntries } from '../tags/text-entries.ts';
import type { AudioMetadata, Picture } from '../types.ts';
import { isCover, type Probe, type ProbedStream } from './probe.ts';
import { collect, inputArguments } from './program.ts';

const MOST_COVERS = 8;
const KEYS: TagKeys = {
  albumartist: 'album_artist',
  discnumber: 'disc',
  software: 'encoder',
  encodedby: 'encoded_by',
  titlesort: 'sort_name',
  artistsort: 'sort_artist',
  albumsort: 'sort_album',
  albumartistsort: 'sort_album_artist',
  composersort: 'sort_composer',
};
const CONTAINER_NAME = /^(major_brand|minor_version|compatible_brands|gapless_playback|duration)$/i;
const CHANNELS = 'FL FR FC LFE BL BR FLC FRC BC SL SR TC TFL TFC TFR TBL TBC TBR'.split(' ');
const LAYOUTS = new Map(
  Object.entries({
    ...{
      '2.1': 0xb,
      '3.0': 0x7,
      '3.0(back)': 0x103,
      '3.1': 0xf,
      '4.0': 0x107,
      quad: 0x33,
      'quad(side)': 0x603,
      '4.1': 0x10f,
    },
    ...{
      '5.0': 0x37,
      '5.0(side)': 0x607,
      '5.1': 0x3f,
      '5.1(side)': 0x60f,
      '6.0': 0x707,
      '6.0(front)': 0x6c3,
      hexagonal: 0x137,
    },
    ...{
      '6.1': 0x70f,
      '6.1(back)': 0x13f,
      '6.1(front)': 0x6cb,
      '7.0': 0x637,
      '7.0(front)': 0x6c7,
      '7.1': 0x63f,
      '7.1(wide)': 0xff,
    },
    ...{
      '7.1(wide-side)': 0x6cf,
      octagonal: 0x737,
      '5.1.2': 0x503f,
      '5.1.4': 0x2d03f,
      '7.1.2': 0x563f,
      '7.1.4': 0x2d63f,
    },
  }),
);

/** A layout has a name, or lists its speakers: `3 channels (FL+FR+TC)`. */
export function speakerMaskOf({ channel_layout: layout = '' }: ProbedStream): number | undefined {
  const listed = /\((\w+(?:\+\w+)+)\)/.exec(layout)?.[1].split('+');
  return listed
    ? CHANNELS.reduce((mask, name, bit) => (listed.includes(name) ? mask | (1 << bit) : mask), 0)
    : LAYOUTS.get(layout);
}

async function readCovers(path: string, { streams }: Probe, signal?: AbortSignal): Promise<Picture[]> {
  const pictures: Picture[] = [];
  for (const { index } of streams.filter(isCover).slice(0, MOST_COVERS)) {
    const args = [
      ...inputArguments(path),
      '-map',
      `0:${index}`,
      '-c',
      'copy',
      '-frames:v',
      '1',
      '-f',
      'image2pipe',
      'pipe:1',
    ];
    const { bytes } = await collect('ffmpeg', args, FILE_LIMITS.tagBytes / MOST_COVERS, signal);
    if (bytes.length > 0) pictures.push(pictureOf(bytes));
  }
  return pictures;
}

export async function readProbedMetadata(
  path: string,
  probed: Probe,
  sampleRate: number,
  signal?: AbortSignal,
): Promise<AudioMetadata> {
  const entries = Object.entries(probed.format.tags ?? {}).filter(
    ([name]) => !CONTAINER_NAME.test(name) && !BOOKKEEPING_NAME.test(name),
  );
  const markers = probed.chapters
    .slice(0, FILE_LIMITS.markers)
    .map(({ start_time, tags }) => ({
      name: tags?.title ?? '',
      frame: Math.max(0, Math.round(Number(start_time) * sampleRate)),
      lengthFrames: 0,
    }))
    // A first chapter with no name only leads up to the others.
    .filter(({ name, frame }) => name !== '' || frame > 0);
  return { ...fromTextEntries(entries, KEYS), markers, pictures: await readCovers(path, probed, signal) };
}
