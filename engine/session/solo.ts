import { stripsOf } from './queries.ts';
import { destinationsOf, reachable } from './routing.ts';
import type { Session } from './types.ts';

/**
 * Tells whether the path from one strip to another, or to the device for null, is heard. Solo follows the
 * routing: all that feeds a soloed strip is heard through it, and so is all that it feeds. A solo-safe strip
 * always passes on what it gets, and a solo-safe bus makes its members safe: those whose output it is, and not those
 * that only send to it. Sidechains are never cut, so a soloed track ducks as it does in the mix.
 */
export function soloRouting(session: Session): (from: string, to: string | null) => boolean {
  const strips = stripsOf(session);
  const soloedVcas = new Set(session.vcas.filter(({ solo }) => solo).map(({ id }) => id));
  const soloed = strips
    .filter(({ solo, vca }) => solo || (vca !== null && soloedVcas.has(vca)))
    .map(({ id }) => id);
  if (soloed.length === 0) return () => true;

  const downstream = new Map(strips.map((strip) => [strip.id, destinationsOf(strip)]));
  const upstream = new Map(strips.map(({ id }) => [id, [] as string[]]));
  for (const [from, destinations] of downstream) for (const to of destinations) upstream.get(to)?.push(from);

  const members = new Map(session.buses.map(({ id }) => [id, [] as string[]]));
  for (const { id, output } of strips) if (output !== null) members.get(output)?.push(id);
  const safe = reachable(
    strips.filter(({ soloSafe }) => soloSafe).map(({ id }) => id),
    members,
  );
  const carriesSolo = reachable([...soloed, ...safe], downstream);
  const feedsSolo = reachable(soloed, upstream);
  return (from, to) => carriesSolo.has(from) || (to !== null && feedsSolo.has(to));
}
