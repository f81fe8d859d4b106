// Speaker layouts, as WAV's channel mask: a bit for each speaker, with the channels in the order of the bits.
import { speakerDegrees, stereoPanGain } from './azimuth.ts';

/** The mask of channels that are meant for no particular speakers. */
export const NO_SPEAKERS = 0;
export const FRONT_PAIR = 0x3;
export const LOW_FREQUENCY = 0x8;
export const BACK_PAIR = 0x30;
export const SIDE_PAIR = 0x600;

export interface Speaker {
  readonly name: string;
  readonly bit: number;
  /** Clockwise from the front. */
  readonly degrees: number;
  /** Its share of the left and the right of a stereo fold-down. */
  readonly stereoGains: readonly [left: number, right: number];
}

const HALF_POWER = Math.SQRT1_2;
const [NEAR, FAR] = [stereoPanGain(-0.5, 0), stereoPanGain(-0.5, 1)];

/** The gains of the five main speakers are those of ITU-R BS.775, annex 4, which leaves the LFE out. */
export const SPEAKERS: readonly Speaker[] = (
  [
    ['L', -30, 1, 0],
    ['R', 30, 0, 1],
    ['C', 0, HALF_POWER, HALF_POWER],
    ['LFE', 0, 0, 0],
    ['Lb', -150, HALF_POWER, 0],
    ['Rb', 150, 0, HALF_POWER],
    ['Lc', -15, NEAR, FAR],
    ['Rc', 15, FAR, NEAR],
    ['Cb', 180, 0.5, 0.5],
    ['Ls', -90, HALF_POWER, 0],
    ['Rs', 90, 0, HALF_POWER],
    ['Tc', 0, 0.5, 0.5],
    ['Tfl', -30, HALF_POWER, 0],
    ['Tfc', 0, 0.5, 0.5],
    ['Tfr', 30, 0, HALF_POWER],
    ['Tbl', -150, HALF_POWER, 0],
    ['Tbc', 180, 0.5, 0.5],
    ['Tbr', 150, 0, HALF_POWER],
  ] as const
).map(([name, degrees, left, right], index) => ({
  name,
  bit: 1 << index,
  degrees,
  stereoGains: [left, right],
}));

/** The usual layout for each channel count, from 1. */
const USUAL_LAYOUTS = {
  mono: 0x4,
  stereo: 0x3,
  '3.0': 0x7,
  quad: 0x33,
  '5.0': 0x37,
  '5.1': 0x3f,
  '6.1': 0x70f,
  '7.1': 0x63f,
};

export const speakersIn = (mask: number): Speaker[] => SPEAKERS.filter(({ bit }) => mask & bit);

/** `NO_SPEAKERS` where no layout is usual. */
export const usualMask = (channelCount: number): number =>
  Object.values(USUAL_LAYOUTS)[channelCount - 1] ?? NO_SPEAKERS;

/** A usual layout's name, such as `5.1`, or else its speakers, such as `L R LFE`. */
export function layoutName(mask: number): string {
  const usual = Object.entries(USUAL_LAYOUTS).find(([, known]) => known === mask);
  return (
    usual?.[0] ??
    speakersIn(mask)
      .map(({ name }) => name)
      .join(' ')
  );
}

/** The reverse of `layoutName`. Undefined if a speaker is unknown, or out of order. */
export function maskOfLayout(layout: string): number | undefined {
  const usual = new Map(Object.entries(USUAL_LAYOUTS)).get(layout);
  if (usual !== undefined) return usual;
  const names = layout.split(' ');
  const speakers = SPEAKERS.filter(({ name }) => names.includes(name));
  const isInOrder = names.every((name, index) => speakers[index]?.name === name);
  return isInOrder ? speakers.reduce((mask, { bit }) => mask | bit, 0) : undefined;
}

/**
 * How much of each channel goes to mono or stereo, by output and then by input. Channels for no speakers count as an
 * even ring. Stereo becomes mono as the mean of its sides, and mono becomes stereo unchanged.
 */
export function foldDownGains(
  channelCount: number,
  outputCount: 1 | 2,
  mask = usualMask(channelCount),
): number[][] {
  const matrix = (gain: (input: number, output: number) => number): number[][] =>
    Array.from({ length: outputCount }, (_, output) =>
      Array.from({ length: channelCount }, (_, input) => gain(input, output)),
    );
  if (channelCount === outputCount) return matrix((input, output) => Number(input === output));
  if (channelCount <= 2 || (mask === NO_SPEAKERS && outputCount === 1)) return matrix(() => 1 / channelCount);
  if (mask === NO_SPEAKERS)
    return matrix((input, output) =>
      stereoPanGain(Math.sin((speakerDegrees(input, channelCount) * Math.PI) / 180), output),
    );
  const speakers = speakersIn(mask);
  return matrix((input, output) => foldedGain(speakers[input], output, outputCount));
}

/** One speaker's share of one channel of mono or stereo. */
export const foldedGain = ({ stereoGains }: Speaker, output: number, outputCount: number): number =>
  outputCount === 2 ? stereoGains[output] : HALF_POWER * (stereoGains[0] + stereoGains[1]);

/** A speaker where it stands in one layout. */
export interface Standing {
  readonly speaker: Speaker;
  readonly degrees: number;
  /** The angles to its neighbours, anticlockwise and clockwise. They are 0 for the LFE and for speakers overhead. */
  readonly toPrevious: number;
  readonly toNext: number;
}

/** The bits from here on are overhead. */
const FIRST_OVERHEAD = 0x800;
const standings = new Map<number, readonly Standing[]>();

/** Four speakers stand in a square. Otherwise a lone pair of surrounds is at 110 degrees, as in BS.775. */
function degreesIn(mask: number, { bit, degrees }: Speaker): number {
  const isSurround = bit & (BACK_PAIR | SIDE_PAIR);
  if (mask === USUAL_LAYOUTS.quad) return Math.sign(degrees) * (isSurround ? 135 : 45);
  return isSurround && !(mask & BACK_PAIR && mask & SIDE_PAIR) ? Math.sign(degrees) * 110 : degrees;
}

function arrange(mask: number): Standing[] {
  const placed = speakersIn(mask).map((speaker) => ({ speaker, degrees: degreesIn(mask, speaker) }));
  const ring = placed.filter(({ speaker: { bit } }) => bit !== LOW_FREQUENCY && bit < FIRST_OVERHEAD);
  return placed.map((own) => {
    const nearest = (sign: number): number =>
      ring.includes(own)
        ? Math.min(...ring.map(({ degrees }) => (sign * (degrees - own.degrees) + 360) % 360 || 360))
        : 0;
    return { ...own, toPrevious: nearest(-1), toNext: nearest(1) };
  });
}

/** For each channel of a layout. It allocates only the first time. */
export function standingOf(mask: number): readonly Standing[] {
  const known = standings.get(mask);
  if (known) return known;
  const standing = arrange(mask);
  standings.set(mask, standing);
  return standing;
}
