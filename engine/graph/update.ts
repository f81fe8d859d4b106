import { areEqual } from '../session/diff.ts';
import type { FeedPlan, GraphUpdate, Plan } from './plan-types.ts';

/** What a graph that runs `previous` needs in order to run `next`, or null if it needs nothing. */
export function graphUpdate(previous: Plan | null, next: Plan): GraphUpdate | null {
  const known = new Map(previous?.strips.map((strip) => [strip.id, strip]));
  const strips = next.strips.filter((strip) => !areEqual(known.get(strip.id), strip));
  const order = next.strips.map(({ id }) => id);
  const hasSameOrder = previous !== null && areEqual([...known.keys()], order);
  if (hasSameOrder && strips.length === 0 && previous.tempoBpm === next.tempoBpm) return null;
  return { tempoBpm: next.tempoBpm, order: hasSameOrder ? null : order, strips };
}

/** The feeds that are new, or whose clips have changed. */
export function changedFeeds(previous: Plan | null, next: Plan): FeedPlan[] {
  const known = new Map(previous?.feeds.map((feed) => [feed.trackId, feed]));
  return next.feeds.filter((feed) => !areEqual(known.get(feed.trackId), feed));
}
