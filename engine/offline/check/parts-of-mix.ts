// Follows the routing back from the master, for the rules that listen to a part of the mix.
import type { InputPlan, Plan, StripPlan } from '../../graph/plan-types.ts';
import { copyOfFader, stemId } from '../../graph/variants.ts';
import { SILENT_DB } from '../../session/params.ts';
import { byId } from '../../session/queries.ts';
import { reachable } from '../../session/routing.ts';
import { MASTER_ID } from '../../session/types.ts';

const openInputsOf = ({ inputs, idleInputs = inputs }: StripPlan): InputPlan[] =>
  idleInputs.filter(({ isOpen, onlyKeys }) => isOpen && !onlyKeys);

function upstream({ strips }: Plan, ids: readonly string[], inputsOf: typeof openInputsOf): Set<string> {
  return reachable(ids, new Map(strips.map((strip) => [strip.id, inputsOf(strip).map(({ from }) => from)])));
}

const isShut = ({ mutes, gainsDb }: StripPlan): boolean =>
  mutes.some(({ lane, value }) => !lane && value > 0) ||
  gainsDb.some(({ lane, value }) => !lane && value <= SILENT_DB);

/** The ids of the strips whose output has a way to the master. */
export const reachingMaster = (plan: Plan): Set<string> =>
  upstream(plan, [MASTER_ID], (strip) => (isShut(strip) ? [] : openInputsOf(strip)));

/**
 * Strips that sum what reaches the master from the chosen strips, or else from all the others. The last is the sum. A
 * bus that carries both counts with its fader alone, since its effects cannot be shared out.
 */
export function partOfMix(plan: Plan, ids: readonly string[], isOthers: boolean, name: string): StripPlan[] {
  const membersOf = (strip: StripPlan): InputPlan[] =>
    openInputsOf(strip).filter(({ kind }) => kind === 'output');
  const chosen = upstream(plan, ids, membersOf);
  const sides = new Map<string, Set<boolean>>();
  for (const strip of plan.strips) {
    const fed = openInputsOf(strip).flatMap(({ from }) => [...(sides.get(from) ?? [])]);
    sides.set(strip.id, new Set(chosen.has(strip.id) ? [false] : fed.length > 0 ? fed : [true]));
  }
  const copies: StripPlan[] = [];
  const copy = (strip: StripPlan): string => {
    const inputs = membersOf(strip).flatMap((input) => {
      const side = sides.get(input.from);
      if (!side?.has(isOthers)) return [];
      return side.size === 1 ? input : { ...input, from: copy(byId(plan.strips, input.from, 'strip')) };
    });
    const id = stemId(`${name} ${strip.id}`);
    copies.push({ ...copyOfFader(strip, id), inputs, isOutput: false });
    return id;
  };
  copy(byId(plan.strips, MASTER_ID, 'strip'));
  return copies;
}
