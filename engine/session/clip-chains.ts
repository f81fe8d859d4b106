// A clip's own effects. Edits and editors reach them as the chain of a strip whose id is `clip:ID`.
import { isHardware } from '../effects/hardware-insert.ts';
import { everyEffect, keysOf } from '../effects/nesting.ts';
import { WavedeskError } from '../errors.ts';
import { clipName } from './clips.ts';
import { defaultStrip } from './defaults.ts';
import { findStrip } from './queries.ts';
import { LIMITS } from './schema.ts';
import type { Clip, Session, Strip, Track } from './types.ts';

const PREFIX = 'clip:';

export const clipChainId = (clipId: string): string => PREFIX + clipId;

/** The clip that such an id names, and its track. */
export function findChainClip(session: Session, id: string): { track: Track; clip: Clip } | undefined {
  if (!id.startsWith(PREFIX) || findStrip(session, id)) return undefined;
  const clipId = id.slice(PREFIX.length);
  for (const track of session.tracks) {
    const clip = track.clips.find(({ id }) => id === clipId);
    if (clip) return { track, clip };
  }
  return undefined;
}

/** A strip with nothing but the clip's effects. */
export const clipStripOf = (clip: Clip): Strip => ({
  ...defaultStrip(clipChainId(clip.id), clipName(clip)),
  effects: clip.effects,
});

/** A strip, or a clip seen as one. */
export function findChain(session: Session, id: string): Strip | undefined {
  const placed = findChainClip(session, id);
  return placed ? clipStripOf(placed.clip) : findStrip(session, id);
}

const leadersByList = new WeakMap<readonly Clip[], ReadonlyMap<string, Clip>>();

/**
 * For each clip that has effects, the first of the track with the same ones. Such clips pass through one running chain
 * together, so a split changes nothing, not even in a compressor.
 */
export function chainLeaders(clips: readonly Clip[]): ReadonlyMap<string, Clip> {
  const known = leadersByList.get(clips);
  if (known) return known;
  const leaders = new Map<string, Clip>();
  const byChain = new Map<string, Clip>();
  for (const clip of clips) {
    if (clip.effects.length === 0) continue;
    const chain = JSON.stringify(clip.effects);
    if (!byChain.has(chain)) byChain.set(chain, clip);
    leaders.set(clip.id, byChain.get(chain) ?? clip);
  }
  leadersByList.set(clips, leaders);
  return leaders;
}

/** One clip for each different chain among these. */
export const distinctChains = (clips: readonly Clip[]): Clip[] => [...new Set(chainLeaders(clips).values())];

/** The id under which a strip's or a clip's chain runs in the plan. */
export function runningChainId(session: Session, id: string): string {
  const placed = findChainClip(session, id);
  const leader = placed && chainLeaders(placed.track.clips).get(placed.clip.id);
  return leader ? clipChainId(leader.id) : id;
}

export function checkClipChains({ name, clips }: Track): void {
  const chains = distinctChains(clips);
  if (chains.length > LIMITS.clipChainsOnTrack) {
    throw new WavedeskError(
      `The clips of a track can have at most ${LIMITS.clipChainsOnTrack} different chains of effects, and those of ${name} have ${chains.length}.`,
    );
  }
  const keyed = chains.find(({ effects }) => keysOf(effects).length > 0);
  if (keyed)
    throw new WavedeskError(
      `A clip's effects take no sidechain, but "${clipName(keyed)}" on ${name} would have one.`,
    );
  const wired = chains.find(({ effects }) => everyEffect(effects).some(isHardware));
  if (wired)
    throw new WavedeskError(
      `A hardware insert goes on a track or a bus, and not on the clip "${clipName(wired)}".`,
    );
}
