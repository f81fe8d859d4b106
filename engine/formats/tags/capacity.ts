// What each container has a place for. A writer is handed only that, and the rest is named in a warning.
import { speakersIn, usualMask } from '../../dsp/speakers.ts';
import { WRITABLE_CONTAINERS, type WritableContainer } from '../catalogue.ts';
import type { AudioMetadata, Extra, Picture, SampleLoop } from '../types.ts';

interface Capacity {
  /** The names that a tag may have. */
  readonly tagNames: RegExp;
  readonly markers?: number;
  /** Positions lie below this. */
  readonly frames?: number;
  readonly hasRegions?: boolean;
  readonly loops: number;
  readonly holdsPlayOf?: (loop: SampleLoop) => boolean;
  readonly holdsPicture?: (picture: Picture) => boolean;
  readonly hasSampler?: boolean;
  readonly hasSpeakers?: boolean;
  readonly extras?: readonly Extra['kind'][];
}

const ANY_NAME = /^[^\0]+$/;
const always = (): boolean => true;
const ID3 = { tagNames: ANY_NAME, holdsPicture: always, extras: ['id3'] } as const;
const CHUNKS = { hasSampler: true, hasSpeakers: true };
/** Its marker numbers are positive 16-bit integers, of which the loops take four. */
const AIFF: Capacity = {
  ...ID3,
  ...CHUNKS,
  markers: 32_763,
  frames: 2 ** 32,
  loops: 2,
  holdsPlayOf: ({ direction, playCount }) => direction !== 'backward' && playCount === undefined,
};
const VORBIS: Capacity = {
  tagNames: /^[ -<>-}]+$/,
  markers: Infinity,
  loops: 1,
  holdsPicture: always,
  hasSpeakers: true,
};

const NOTHING: Capacity = { tagNames: /^$/, loops: 0 };

const CAPACITIES: Readonly<Record<WritableContainer, Capacity>> = {
  wav: {
    ...ID3,
    ...CHUNKS,
    markers: Infinity,
    frames: 2 ** 32,
    hasRegions: true,
    loops: Infinity,
    holdsPlayOf: always,
    extras: ['id3', 'riff'],
  },
  aiff: AIFF,
  aifc: AIFF,
  caf: { ...CHUNKS, tagNames: ANY_NAME, markers: Infinity, loops: Infinity },
  au: { tagNames: /^[^\s=][^\n=]*$/, loops: 1 },
  raw: NOTHING,
  nist: NOTHING,
  ircam: NOTHING,
  voc: NOTHING,
  '8svx': { tagNames: /^(title|artist|copyright|comment)$/, loops: 0 },
  flac: { ...VORBIS, holdsPicture: ({ bytes }) => bytes.length < 2 ** 24 - 2 ** 16 },
  vorbis: VORBIS,
  opus: VORBIS,
  // A table of contents has 255 entries, and ours has at most two levels.
  mp3: { ...ID3, markers: 255 * 255, loops: 1 },
  aac: {
    tagNames: ANY_NAME,
    markers: Infinity,
    loops: 1,
    holdsPicture: ({ mimeType }) => /^image\/(jpeg|png|bmp)$/.test(mimeType),
    hasSpeakers: true,
  },
};

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The part of the metadata that a container can hold, and a warning about the rest. */
export function fitMetadata(
  container: WritableContainer,
  wanted: AudioMetadata,
): { metadata: AudioMetadata; losses: string[] } {
  const capacity = CAPACITIES[container];
  const { frames = Infinity, markers: mostMarkers = 0 } = capacity;
  const lost: string[] = [];
  function keep<Item>(
    items: readonly Item[],
    fits: (item: Item, index: number) => unknown,
    describe: (rest: Item[]) => string,
  ): Item[] {
    const rest = items.filter((item, index) => !fits(item, index));
    if (rest.length > 0) lost.push(describe(rest));
    return items.filter(fits);
  }
  const tags = keep(
    Object.entries(wanted.tags),
    ([name]) => capacity.tagNames.test(name),
    (rest) => `the ${rest.length === 1 ? 'tag' : 'tags'} ${rest.map(([name]) => `"${name}"`).join(', ')}`,
  );
  const markers = keep(
    wanted.markers,
    ({ frame }, index) => index < mostMarkers && frame < frames,
    (rest) => counted(rest.length, 'marker'),
  );
  keep(
    markers,
    ({ lengthFrames }) => capacity.hasRegions || lengthFrames === 0,
    (rest) => `the end of ${counted(rest.length, 'region')}`,
  );
  keep(
    markers,
    ({ extras }) => container === 'mp3' || !extras,
    (rest) => `the links or pictures of ${counted(rest.length, 'chapter')}`,
  );
  const loops = keep(
    wanted.loops,
    ({ endFrame }, index) => index < capacity.loops && endFrame < frames,
    (rest) => counted(rest.length, 'loop'),
  );
  const holdsPlayOf = capacity.holdsPlayOf ?? (({ direction, playCount }) => !direction && !playCount);
  keep(loops, holdsPlayOf, (rest) => `the direction or count of ${counted(rest.length, 'loop')}`);
  const pictures = keep(
    wanted.pictures ?? [],
    (picture) => capacity.holdsPicture?.(picture),
    (rest) => counted(rest.length, 'picture'),
  );
  const extras = keep(
    wanted.extras ?? [],
    ({ kind }) => capacity.extras?.includes(kind),
    (rest) => `the ${[...new Set(rest.map(({ id }) => id.trim()))].join(', ')} data`,
  );
  if (wanted.sampler && !capacity.hasSampler) lost.push('the root note and key range');
  const { speakerMask } = wanted;
  if (speakerMask && !capacity.hasSpeakers && speakerMask !== usualMask(speakersIn(speakerMask).length))
    lost.push('the speaker layout');
  const plainLoops = loops.map((loop) =>
    holdsPlayOf(loop) ? loop : { startFrame: loop.startFrame, endFrame: loop.endFrame },
  );
  // Whoever asks for bare samples knows that there is nothing else.
  const isSaid = lost.length > 0 && container !== 'raw';
  return {
    metadata: { ...wanted, tags: Object.fromEntries(tags), markers, loops: plainLoops, pictures, extras },
    losses: isSaid
      ? [`${WRITABLE_CONTAINERS[container].label} has no place for ${lost.join(', or for ')}.`]
      : [],
  };
}
