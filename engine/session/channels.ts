import { NO_SPEAKERS, maskOfLayout, standingOf, usualMask } from '../dsp/speakers.ts';
import { everyEffect } from '../effects/nesting.ts';
import { definitionOf } from '../effects/registry.ts';
import { distinctChains } from './clip-chains.ts';
import { MAX_STRIP_CHANNELS } from './meters.ts';
import { chainOf, findStrip, isTrack } from './queries.ts';
import { plainSource } from './files.ts';
import {
  MASTER_ID,
  USUAL_LAYOUT,
  type EffectSlot,
  type Session,
  type SourceLookup,
  type Strip,
  type Track,
} from './types.ts';

export interface ChannelCounts {
  readonly input: number;
  /** After the effects, which may widen mono. */
  readonly chain: number;
  /** After the panner: what the meters show. */
  readonly output: number;
  /** The speakers before the panner and after it. There are none for mono, stereo or a ring. */
  readonly mask: number;
  readonly outputMask: number;
}

const namedMask = ({ layout }: Strip): number | undefined =>
  layout === null || layout === USUAL_LAYOUT ? undefined : maskOfLayout(layout);

function statedChannels(strip: Strip): number | undefined {
  const mask = namedMask(strip);
  return strip.channels ?? (mask === undefined ? undefined : standingOf(mask).length);
}

/** A layout that has been left with another number of channels gives way to the usual one. */
export function speakerMaskOf(strip: Strip | undefined, channelCount: number): number {
  if (strip === undefined || strip.layout === null || channelCount <= 2) return NO_SPEAKERS;
  const mask = namedMask(strip);
  return mask !== undefined && standingOf(mask).length === channelCount ? mask : usualMask(channelCount);
}

export const summingChannels = (bus: Strip | undefined): number => (bus && statedChannels(bus)) ?? 2;

function trackChannels(track: Track, lookup: SourceLookup): number {
  const frozen = track.frozen === null ? undefined : lookup(plainSource(track.frozen));
  if (frozen) return frozen.channelCount;
  const stated = statedChannels(track);
  if (stated !== undefined) return stated;
  let widest = 0;
  for (const clip of track.clips)
    widest = Math.max(widest, clip.channel === null ? (lookup(clip)?.channelCount ?? 0) : 1);
  if (widest === 1 && distinctChains(track.clips).some(({ effects }) => widens(effects))) return 2;
  return Math.min(MAX_STRIP_CHANNELS, widest || track.inputs.length || 2);
}

/** Whether these effects make a mono signal stereo. */
export const widens = (effects: readonly EffectSlot[]): boolean =>
  everyEffect(effects).some((effect) => definitionOf(effect).widens);

export function channelsOf(session: Session, strip: Strip, lookup: SourceLookup): ChannelCounts {
  const input = isTrack(strip) ? trackChannels(strip, lookup) : summingChannels(strip);
  const chain = input === 1 && widens(chainOf(strip)) ? 2 : input;
  const mask = speakerMaskOf(strip, input);
  if (strip.id === MASTER_ID) return { input, chain, output: input, mask, outputMask: mask };
  const destination =
    strip.output === null
      ? undefined
      : strip.output === MASTER_ID
        ? session.master
        : findStrip(session, strip.output);
  const output = strip.output === null ? strip.deviceOutputs?.length || 2 : summingChannels(destination);
  return { input, chain, output, mask, outputMask: speakerMaskOf(destination ?? strip, output) };
}
