import { findEffect } from '../effects/registry.ts';
import { MAX_STRIP_CHANNELS } from './meters.ts';
import { findStrip, isTrack } from './queries.ts';
import { plainSource } from './sources.ts';
import { MASTER_ID, type Session, type SourceLookup, type Strip, type Track } from './types.ts';

export interface ChannelCounts {
  readonly input: number;
  /** After the effects, which may widen mono. */
  readonly chain: number;
  /** After the panner: what the meters show. */
  readonly output: number;
}

const summingChannels = (bus: Strip | undefined): number => bus?.channels ?? 2;

function trackChannels(track: Track, lookup: SourceLookup): number {
  const frozen = track.frozen === null ? undefined : lookup(plainSource(track.frozen));
  if (frozen) return frozen.channelCount;
  if (track.channels !== null) return track.channels;
  let widest = 0;
  for (const clip of track.clips)
    widest = Math.max(widest, clip.channel === null ? (lookup(clip)?.channelCount ?? 0) : 1);
  return Math.min(MAX_STRIP_CHANNELS, widest || track.inputs.length || 2);
}

export function channelsOf(session: Session, strip: Strip, lookup: SourceLookup): ChannelCounts {
  const input = isTrack(strip) ? trackChannels(strip, lookup) : summingChannels(strip);
  const chain = input === 1 && strip.effects.some(({ type }) => findEffect(type)?.widens) ? 2 : input;
  if (strip.id === MASTER_ID) return { input, chain, output: input };
  if (strip.output === null) return { input, chain, output: strip.deviceOutputs?.length || 2 };
  const destination = strip.output === MASTER_ID ? session.master : findStrip(session, strip.output);
  return { input, chain, output: summingChannels(destination) };
}
