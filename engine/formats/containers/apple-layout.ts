// Core Audio's AudioChannelLayout, in CAF and AIFF. Unlike WAV's mask, it allows any order.
import { NO_SPEAKERS, SPEAKERS, usualMask } from '../../dsp/speakers.ts';
import { joinFields, u32be } from '../io/bytes.ts';
import type { Chunk } from './chunks.ts';
import type { Header, Parse } from './header.ts';

/** The top half of a layout's tag. The bottom half is the channel count. */
const TAGS = { descriptions: 0, bitmap: 1, mono: 100, stereo: 101, discrete: 147 };
const FIXED_BYTES = 12;
const DESCRIPTION_BYTES = 20;
/** Labels 1 to 18 are WAV's speakers in order. With the rear pair, the "surround" pair stands at the sides. */
const REAR_LEFT_LABEL = 33;
const NAMED_LAYOUTS: Readonly<Record<number, string>> = {
  108: 'L R Lb Rb',
  109: 'L R Lb Rb C',
  110: 'L R Lb Rb C Cb',
  111: 'L R Lb Rb C Cb Ls Rs',
  113: 'L R C',
  114: 'C L R',
  115: 'L R C Cb',
  116: 'C L R Cb',
  117: 'L R C Lb Rb',
  118: 'L R Lb Rb C',
  119: 'L C R Lb Rb',
  120: 'C L R Lb Rb',
  121: 'L R C LFE Lb Rb',
  122: 'L R Lb Rb C LFE',
  123: 'L C R Lb Rb LFE',
  124: 'C L R Lb Rb LFE',
  125: 'L R C LFE Ls Rs Cb',
  126: 'L R C LFE Lb Rb Lc Rc',
  127: 'C Lc Rc L R Lb Rb LFE',
  128: 'L R C LFE Ls Rs Lb Rb',
  129: 'L R Lb Rb C LFE Lc Rc',
  131: 'L R Cb',
  132: 'L R Lb Rb',
  133: 'L R LFE',
  134: 'L R LFE Cb',
  135: 'L R LFE Lb Rb',
  136: 'L R C LFE',
  137: 'L R C LFE Cb',
  138: 'L R Lb Rb LFE',
  139: 'L R Ls Rs C Cb',
  140: 'L R Ls Rs C Lb Rb',
  141: 'C L R Ls Rs Cb',
  142: 'C L R Ls Rs Cb LFE',
  143: 'C L R Ls Rs Lb Rb',
  144: 'C L R Ls Rs Lb Rb Cb',
};

function describedSpeakers(body: Buffer): (string | undefined)[] {
  const count = Math.min(body.readUInt32BE(8), Math.floor((body.length - FIXED_BYTES) / DESCRIPTION_BYTES));
  const labels = Array.from({ length: count }, (_, index) =>
    body.readUInt32BE(FIXED_BYTES + index * DESCRIPTION_BYTES),
  );
  const withRear: Readonly<Record<number, string>> = labels.includes(REAR_LEFT_LABEL)
    ? { 5: 'Ls', 6: 'Rs', 33: 'Lb', 34: 'Rb' }
    : {};
  return labels.map((label) => withRear[label] ?? SPEAKERS[label - 1]?.name);
}

/** A layout that we have no speakers for, such as Ambisonics, leaves the channels as they are, with no labels. */
export function readAppleLayout(
  parse: Parse,
  chunk: Chunk | undefined,
  channelCount: number,
): Pick<Header, 'speakerMask' | 'channelPlaces'> {
  if (chunk === undefined || channelCount <= 2) return {};
  const body = parse.peek(
    chunk.start,
    Math.min(chunk.size, FIXED_BYTES + SPEAKERS.length * DESCRIPTION_BYTES),
  );
  if (body.length < FIXED_BYTES) return {};
  const tag = body.readUInt16BE(0);
  if (tag === TAGS.bitmap) return { speakerMask: body.readUInt32BE(4) };
  const names = tag === TAGS.descriptions ? describedSpeakers(body) : (NAMED_LAYOUTS[tag]?.split(' ') ?? []);
  const speakers = SPEAKERS.filter(({ name }) => names.includes(name));
  if (names.length !== channelCount || speakers.length !== channelCount) return { speakerMask: NO_SPEAKERS };
  parse.log(`speakers ${names.join(' ')}`);
  return {
    speakerMask: speakers.reduce((mask, { bit }) => mask | bit, 0),
    channelPlaces: names.map((name) => speakers.findIndex((speaker) => speaker.name === name)),
  };
}

/** The body of the chunk. */
export function appleLayout(channelCount: number, mask = usualMask(channelCount)): Buffer {
  const named =
    [TAGS.mono, TAGS.stereo].at(channelCount - 1) ?? (mask === NO_SPEAKERS ? TAGS.discrete : undefined);
  return joinFields(
    (named ? [named * 2 ** 16 + channelCount, 0, 0] : [TAGS.bitmap * 2 ** 16, mask, 0]).map(u32be),
  );
}
