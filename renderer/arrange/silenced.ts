import { activePoints, SILENT_DB } from '../../engine/session/params.ts';
import { destinationsOf } from '../../engine/session/routing.ts';
import { soloRouting } from '../../engine/session/solo.ts';
import type { Fader, Session } from '../../engine/session/types.ts';

const isShut = (fader: Fader): boolean => fader.mute && !activePoints(fader, 'mute');
const isDown = (fader: Fader): boolean => fader.gainDb <= SILENT_DB && !activePoints(fader, 'gainDb');

/** The ids of the tracks and buses that a mute, their VCA or another strip's solo keeps from being heard. */
export function silencedStrips(session: Session): Set<string> {
  const isHeard = soloRouting(session);
  const silentVcas = new Set<string | null>(
    session.vcas.filter((vca) => isShut(vca) || isDown(vca)).map(({ id }) => id),
  );
  const silenced = [...session.tracks, ...session.buses].filter(
    (strip) =>
      isShut(strip) ||
      silentVcas.has(strip.vca) ||
      ![null, ...destinationsOf(strip)].some((to) => isHeard(strip.id, to)),
  );
  return new Set(silenced.map(({ id }) => id));
}
