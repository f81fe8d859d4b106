// A strip's modulators: how they are made and checked, and which of them depend on which.
import { paramProblem, resolveParams } from '../effects/definition.ts';
import { WavedeskError } from '../errors.ts';
import { modulatorDefinition } from '../modulators/registry.ts';
import type { NewModulator } from './edits/types.ts';
import { modulatorLabel, modulatorParam, paramsOf, pluginParamOf } from './params.ts';
import { unusedName } from './queries.ts';
import type { Modulator, Session, Strip } from './types.ts';

/** `where` goes before a field's name in a message. */
export function makeModulator(given: NewModulator, isTaken: (id: string) => boolean, where = ''): Modulator {
  const { type, name = '', params = {}, bypass = false, sidechain = null, targets = [] } = given;
  const definition = modulatorDefinition(type, where);
  for (const [param, value] of Object.entries(params)) {
    const problem = paramProblem(definition, param, value);
    if (problem !== null) throw new WavedeskError(`${where}params.${param} ${problem}.`);
  }
  if (sidechain !== null && !definition.listen)
    throw new WavedeskError(`${where}sidechain is not allowed, because ${type} takes none.`);
  const id = unusedName(given.id ?? type, isTaken, '-');
  return { id, type, name, params: resolveParams(definition, params), bypass, sidechain, targets };
}

export function makeModulators(
  given: readonly NewModulator[],
  isTaken: (id: string) => boolean = () => false,
  where = '',
): Modulator[] {
  const made: Modulator[] = [];
  for (const [index, modulator] of given.entries()) {
    const isUsed = (id: string): boolean =>
      isTaken(id) ||
      made.some((other) => other.id === id) ||
      (modulator.id !== id && given.some((other) => other.id === id));
    made.push(makeModulator(modulator, isUsed, `${where}modulators[${index}].`));
  }
  return made;
}

/** Every parameter is written, so that a later change of a default cannot change how a session sounds. */
export function modulatorAsGiven({
  id,
  type,
  name,
  params,
  bypass,
  sidechain,
  targets,
}: Modulator): NewModulator {
  return {
    id,
    type,
    name: name || undefined,
    params,
    bypass: bypass || undefined,
    sidechain: sidechain ?? undefined,
    targets,
  };
}

export const isParamOf = ({ id }: Pick<Modulator, 'id'>, param: string): boolean =>
  param === modulatorParam(id, param.slice(param.lastIndexOf('.') + 1));

/** Whether a parameter shapes the signal before the fader, and so is part of a frozen rendering. */
export const isBeforeFader = (param: string): boolean => /^(effects|instrument)\./.test(param);

export const isOn = ({ bypass }: Modulator): boolean => !bypass;

export const hearsOwnStrip = ({ type, sidechain }: Modulator): boolean =>
  sidechain === null && modulatorDefinition(type).listen !== undefined;

/** The strips that followers listen to. */
export const followedBy = ({ modulators }: Pick<Strip, 'modulators'>): string[] =>
  modulators.flatMap(({ sidechain }) => sidechain ?? []);

/** These modulators and all that move them, each after its movers. A loop is refused, naming its members. */
export function withMovers(modulators: readonly Modulator[], wanted: readonly Modulator[]): Modulator[] {
  const done = new Set<Modulator>();
  const trail: Modulator[] = [];
  const visit = (modulator: Modulator): void => {
    if (done.has(modulator)) return;
    if (trail.includes(modulator)) {
      const loop = [modulator, ...trail.slice(trail.indexOf(modulator)).reverse()];
      const names = loop.map((member) => modulatorLabel({ modulators }, member)).join(' → ');
      throw new WavedeskError(`A modulator cannot move itself, even through others: ${names}.`);
    }
    trail.push(modulator);
    for (const other of modulators)
      if (other.targets.some(({ param }) => isParamOf(modulator, param))) visit(other);
    trail.pop();
    done.add(modulator);
  };
  wanted.forEach(visit);
  return [...done];
}

/** The modulators that move some parameters, however indirectly, each after its own movers. */
export function moversOf(modulators: readonly Modulator[], isMoved: (param: string) => boolean): Modulator[] {
  return withMovers(
    modulators,
    modulators.filter(({ targets }) => targets.some(({ param }) => isMoved(param))),
  );
}

/** The same modulators in their own order, without what has no bearing on those parameters. */
export function onlyMoving(
  modulators: readonly Modulator[],
  isMoved: (param: string) => boolean,
): Modulator[] {
  const movers = moversOf(modulators, isMoved);
  const matters = (param: string): boolean =>
    isMoved(param) || movers.some((mover) => isParamOf(mover, param));
  return modulators
    .filter((modulator) => movers.includes(modulator))
    .map((modulator) => ({ ...modulator, targets: modulator.targets.filter(({ param }) => matters(param)) }));
}

/** Checks that each target is a number that can move, and that nothing moves itself. */
export function checkModulators(session: Session, strip: Strip, where = ''): void {
  const { modulators } = strip;
  if (modulators.length === 0) return;
  const known = new Set(
    paramsOf(session, strip).flatMap(({ param, spec }) => (spec.kind === 'number' ? param : [])),
  );
  for (const [index, { targets }] of modulators.entries()) {
    for (const [place, { param }] of targets.entries()) {
      const field = `${where}modulators[${index}].targets[${place}].param`;
      if (!known.has(param) && !pluginParamOf(strip, param))
        throw new WavedeskError(`${field} must be one of ${[...known].join(', ')}, not "${param}".`);
      if (targets.findIndex((other) => other.param === param) < place)
        throw new WavedeskError(`${field} must be unique, but it already moves "${param}".`);
    }
  }
  withMovers(modulators, modulators);
  const own = moversOf(modulators.filter(isOn), (param) => param.startsWith('instrument.')).find(
    hearsOwnStrip,
  );
  if (own) {
    throw new WavedeskError(
      `${modulatorLabel(strip, own)} listens to ${strip.name} itself, so it cannot move that track's instrument. Give it another track as its sidechain.`,
    );
  }
}
