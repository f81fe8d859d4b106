import { fadersOver } from '../../engine/session/folders.ts';
import { activePoints, SILENT_DB } from '../../engine/session/params.ts';
import { destinationsOf } from '../../engine/session/routing.ts';
import { soloRouting } from '../../engine/session/solo.ts';
import type { Fader, Session } from '../../engine/session/types.ts';

const isShut = (fader: Fader): boolean => fader.mute && !activePoints(fader, 'mute');
const isDown = (fader: Fader): boolean => fader.gainDb <= SILENT_DB && !activePoints(fader, 'gainDb');

/** The ids of the tracks and buses that a mute, their VCA, their folder or another strip's solo keeps from being heard. */
export function silencedStrips(session: Session): Set<string> {
  const { isHeard } = soloRouting(session);
  const over = fadersOver(session);
  const silenced = [...session.tracks, ...session.buses].filter(
    (strip) =>
      over(strip).mutes.some(isShut) ||
      over(strip).levels.slice(1).some(isDown) ||
      ![null, ...destinationsOf(strip)].some((to) => isHeard(strip.id, to)),
  );
  return new Set(silenced.map(({ id }) => id));
}
