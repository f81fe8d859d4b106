import { keysOf } from '../effects/nesting.ts';
import { WavedeskError } from '../errors.ts';
import { followedBy } from './modulators.ts';
import { checkClipChains } from './clip-chains.ts';
import { stripsOf } from './queries.ts';
import { MASTER_ID, type EffectSlot, type Session, type Strip } from './types.ts';

/** Where a strip's sound goes: its output, then its sends. */
export function destinationsOf(strip: Strip): string[] {
  return [...(strip.output === null ? [] : [strip.output]), ...strip.sends.map(({ to }) => to)];
}

export function reachable(
  starts: Iterable<string>,
  neighbours: ReadonlyMap<string, readonly string[]>,
): Set<string> {
  const found = new Set(starts);
  for (const id of found) for (const next of neighbours.get(id) ?? []) found.add(next);
  return found;
}

/** For each strip, the strips that must be rendered before it: those that feed or key it. */
function suppliersOf(session: Session): Map<string, string[]> {
  const strips = stripsOf(session);
  const suppliers = new Map(strips.map(({ id, effects }) => [id, keysOf(effects)]));
  for (const strip of strips) suppliers.get(strip.id)?.push(...followedBy(strip));
  for (const strip of strips) for (const to of destinationsOf(strip)) suppliers.get(to)?.push(strip.id);
  return suppliers;
}

/** These strips, and all that feed or key them, however indirectly. */
export function withSuppliers(session: Session, ids: Iterable<string>): Set<string> {
  return reachable(ids, suppliersOf(session));
}

/** Ids with every supplier before its listeners, or the members of a loop in the order of the signal. */
function sortBySupply(suppliers: ReadonlyMap<string, string[]>): { order: string[] } | { loop: string[] } {
  const done = new Set<string>();
  const trail: string[] = [];
  const visit = (id: string): string[] | null => {
    if (done.has(id)) return null;
    if (trail.includes(id)) return [id, ...trail.slice(trail.indexOf(id)).reverse()];
    trail.push(id);
    for (const supplier of suppliers.get(id) ?? []) {
      const loop = visit(supplier);
      if (loop) return loop;
    }
    trail.pop();
    done.add(id);
    return null;
  };
  for (const id of suppliers.keys()) {
    const loop = visit(id);
    if (loop) return { loop };
  }
  return { order: [...done] };
}

function namesOf(session: Session, ids: readonly string[]): string[] {
  const names = new Map(stripsOf(session).map(({ id, name }) => [id, name]));
  return ids.map((id) => names.get(id) ?? id);
}

/** The names around the loop that would form if `from` fed or keyed `to`, or null if none would. */
export function routingLoopIf(session: Session, from: string, to: string): string[] | null {
  const suppliers = suppliersOf(session);
  suppliers.get(to)?.push(from);
  const sorted = sortBySupply(suppliers);
  return 'loop' in sorted ? namesOf(session, sorted.loop) : null;
}

/** The strips' ids, each after all that it listens to. A loop is refused, naming its members. */
export function renderOrder(session: Session): string[] {
  const sorted = sortBySupply(suppliersOf(session));
  if ('order' in sorted) return sorted.order;
  throw new WavedeskError(`The routing makes a loop: ${namesOf(session, sorted.loop).join(' → ')}.`);
}

/** Checks that every output, send, sidechain and VCA leads somewhere, and that none makes a loop. */
export function checkRouting(session: Session): void {
  const buses = new Set(session.buses.map(({ id }) => id));
  const outputs = new Set([MASTER_ID, ...buses]);
  const keys = new Set(stripsOf(session).map(({ id }) => id));
  const vcas = new Set(session.vcas.map(({ id }) => id));
  const check = (id: string | null, allowed: Set<string>, where: string, kind: string): void => {
    if (id === null || allowed.has(id)) return;
    const known =
      [...allowed]
        .slice(0, 20)
        .map((other) => JSON.stringify(other))
        .join(', ') || 'there is none';
    throw new WavedeskError(`${where} must be the id of ${kind} (${known}), not "${id}".`);
  };
  const checkKeys = (effects: readonly EffectSlot[], where: string): void =>
    effects.forEach(({ sidechain, branches }, index) => {
      check(sidechain, keys, `${where}.effects[${index}].sidechain`, 'a track or bus');
      branches?.forEach((branch, at) =>
        checkKeys(branch.effects, `${where}.effects[${index}].branches[${at}]`),
      );
    });
  const checkStrip = (strip: Strip, where: string): void => {
    check(strip.output, outputs, `${where}.output`, 'a bus or the master');
    check(strip.vca, vcas, `${where}.vca`, 'a VCA');
    checkKeys(strip.effects, where);
    strip.modulators.forEach(({ sidechain }, index) =>
      check(sidechain, keys, `${where}.modulators[${index}].sidechain`, 'a track or bus'),
    );
    strip.sends.forEach(({ to }, index) => {
      check(to, buses, `${where}.sends[${index}].to`, 'a bus');
      if (strip.sends.findIndex((send) => send.to === to) < index) {
        throw new WavedeskError(
          `${where}.sends[${index}].to must be unique, but there is already a send to "${to}".`,
        );
      }
    });
  };
  session.tracks.forEach((track, index) => checkStrip(track, `tracks[${index}]`));
  session.tracks.forEach(checkClipChains);
  session.buses.forEach((bus, index) => checkStrip(bus, `buses[${index}]`));
  checkStrip(session.master, 'master');
  if (session.master.output !== null || session.master.sends.length > 0) {
    throw new WavedeskError('The master goes only to the device: it can have no output or send.');
  }
  renderOrder(session);
}
