import { activePoints } from '../../engine/session/params.ts';
import { destinationsOf } from '../../engine/session/routing.ts';
import { soloRouting } from '../../engine/session/solo.ts';
import type { Session } from '../../engine/session/types.ts';

/** The ids of the tracks that their own mute, or another strip's solo, keeps from being heard. */
export function silencedTracks(session: Session): Set<string> {
  const isHeard = soloRouting(session);
  const silenced = session.tracks.filter(
    (track) =>
      (track.mute && !activePoints(track, 'mute')) ||
      ![null, ...destinationsOf(track)].some((to) => isHeard(track.id, to)),
  );
  return new Set(silenced.map(({ id }) => id));
}
