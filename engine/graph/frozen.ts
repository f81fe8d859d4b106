import { defaultClip } from '../session/defaults.ts';
import { plainSource } from '../session/files.ts';
import { isTrack, stripsOf } from '../session/queries.ts';
import { destinationsOf, withSuppliers } from '../session/routing.ts';
import type { SoloRouting } from '../session/solo.ts';
import type { Clip, Session, SourceLookup, Strip } from '../session/types.ts';

/** A bus's rendering holds all that feeds it, so it cannot stand in while a solo or a live input changes that. */
function hasOtherInput(session: Session, bus: Strip, solo: SoloRouting): boolean {
  const within = withSuppliers(session, [bus.id]);
  return stripsOf(session).some(
    (strip) =>
      within.has(strip.id) &&
      ((isTrack(strip) && (strip.monitor === 'on' || (strip.monitor === 'auto' && strip.armed))) ||
        destinationsOf(strip).some((to) => within.has(to) && !solo.isHeard(strip.id, to))),
  );
}

/** The renderings that play in place of strips' inputs and effects. Any other frozen strip plays live, and sounds the same. */
export function frozenClipsOf(session: Session, lookup: SourceLookup, solo: SoloRouting): Map<string, Clip> {
  const clips = new Map<string, Clip>();
  for (const strip of stripsOf(session)) {
    if (strip.frozen === null || !lookup(plainSource(strip.frozen))) continue;
    if (isTrack(strip) || !hasOtherInput(session, strip, solo))
      clips.set(strip.id, defaultClip('', strip.frozen));
  }
  return clips;
}
