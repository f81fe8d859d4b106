import { keysOf } from '../effects/nesting.ts';
import { folderFinder } from './folders.ts';
import { stripsOf } from './queries.ts';
import { destinationsOf, reachable } from './routing.ts';
import type { Session } from './types.ts';

export interface SoloRouting {
  /** Whether the path from one strip to another, or to the device for null, is heard. */
  isHeard(from: string, to: string | null): boolean;
  /** Whether a bus that is not heard still needs all its inputs, because it keys an effect or feeds a bus that does. */
  onlyKeys(bus: string): boolean;
}

/**
 * Solo follows the routing: all that feeds a soloed strip is heard through it, and so is all that it feeds. A soloed
 * folder or VCA solos its members. A solo-safe strip always passes on what it gets, and a solo-safe bus makes its members
 * safe: those whose output it is, and not those that only send to it. Sidechains are not cut, so a soloed track ducks as
 * it does in the mix. Only a bus that is itself heard keys with less: with what is heard of it.
 */
export function soloRouting(session: Session): SoloRouting {
  const strips = stripsOf(session);
  const foldersAround = folderFinder(session);
  const soloedVcas = new Set<string | null>(session.vcas.filter(({ solo }) => solo).map(({ id }) => id));
  const soloed = strips
    .filter(
      (strip) => strip.solo || soloedVcas.has(strip.vca) || foldersAround(strip).some(({ solo }) => solo),
    )
    .map(({ id }) => id);
  if (soloed.length === 0) return { isHeard: () => true, onlyKeys: () => false };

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
  const feedsKey = reachable(
    strips.flatMap(({ effects }) => keysOf(effects)).filter((key) => !carriesSolo.has(key)),
    upstream,
  );
  return {
    isHeard: (from, to) => carriesSolo.has(from) || (to !== null && feedsSolo.has(to)),
    onlyKeys: (bus) => feedsKey.has(bus) && !feedsSolo.has(bus),
  };
}
