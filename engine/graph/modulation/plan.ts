// Turns a strip's automation and modulators into lanes, and into the modulators that must run for them.
import { isLive, type NumberParam, type Param } from '../../effects/parameters.ts';
import { isPlainValue } from '../../modulators/definition.ts';
import { modulatedBounds, type Bounds } from '../../modulators/modulated-value.ts';
import { modulatorDefinition } from '../../modulators/registry.ts';
import { hearsOwnStrip, isBeforeFader, isOn, moversOf, withMovers } from '../../session/modulators.ts';
import { STRIP_PARAMS, activePoints, modulatorParam, sendParam } from '../../session/params.ts';
import { isStrip } from '../../session/queries.ts';
import type { Fader, Modulator, Strip } from '../../session/types.ts';
import { laneOf, type Lane, type PointLane } from '../lanes.ts';
import type { ModulatorPlan } from '../plan-types.ts';

/**
 * Where a parameter is applied. A follower of its own strip hears the input for the effects, and what leaves the
 * effects for the fader and the sends, so freezing changes neither. A send is applied by its bus.
 */
type Place = 'effects' | 'fader' | 'send';

interface Planned {
  readonly plan: ModulatorPlan;
  readonly bounds: Bounds;
  /** Differs once anything that shapes the output does. */
  readonly stamp: string;
}

const placeOf = (param: string): Place =>
  isBeforeFader(param) ? 'effects' : param.startsWith('sends.') ? 'send' : 'fader';

/** A short stand-in for a long text, so that stamps do not grow along a chain of modulators. */
function digest(text: string): string {
  let [low, high] = [0x811c9dc5, 0x01000193];
  for (let index = 0; index < text.length; index++) {
    low = Math.imul(low ^ text.charCodeAt(index), 0x01000193);
    high = Math.imul(high ^ low, 0x85ebca6b) ^ (high >>> 15);
  }
  return `${low >>> 0}.${high >>> 0}`;
}

class Planner {
  readonly #strip: Strip;
  readonly #active: Modulator[];
  readonly #planned = new Map<string, Planned>();

  constructor(strip: Strip) {
    this.#strip = strip;
    this.#active = strip.modulators.filter(isOn);
  }

  /** All of them run, even with nothing to move, so that the window can show them. */
  get forStrip(): ModulatorPlan[] {
    const all = withMovers(this.#active, this.#active).map((each) => this.#plan(each, 'effects').plan);
    return [...new Set([...all, ...this.moving((param) => Object.hasOwn(STRIP_PARAMS, param), 'fader')])];
  }

  moving(isMoved: (param: string) => boolean, place: Place): ModulatorPlan[] {
    return moversOf(this.#active, isMoved).map((modulator) => this.#plan(modulator, place).plan);
  }

  laneOf(param: string, spec: NumberParam, value: number, place: Place): Lane | null {
    const base = pointLaneOf(this.#strip, param);
    const terms = this.#active.flatMap((modulator) =>
      modulator.targets.flatMap(({ param: target, depth }) =>
        target === param && depth !== 0 ? { ...this.#plan(modulator, place), depth } : [],
      ),
    );
    if (terms.length === 0) return base;
    const range = { unit: spec.unit, min: spec.min, max: spec.max };
    const [lowest, highest] = modulatedBounds(
      range,
      base ? [base.lowest, base.highest] : [value, value],
      terms,
    );
    return {
      serial: digest(
        JSON.stringify([base?.serial ?? [value], terms.map(({ stamp, depth }) => [stamp, depth])]),
      ),
      lowest,
      highest,
      base,
      value,
      range,
      terms: terms.map(({ plan, depth }) => ({ key: plan.key, depth })),
      followsSound: terms.some(({ plan }) => plan.followsSound),
    };
  }

  #plan(modulator: Modulator, place: Place): Planned {
    const { id, type, params } = modulator;
    const key = JSON.stringify([place, this.#strip.id, id, type]);
    const known = this.#planned.get(key);
    if (known) return known;
    const involved = withMovers(this.#active, [modulator]);
    const hearsStrip = involved.some(hearsOwnStrip);
    const planned =
      place === 'fader' && !hearsStrip
        ? this.#plan(modulator, 'effects')
        : this.#describe(modulator, place, {
            key,
            type,
            params,
            sidechain: place === 'send' && hearsOwnStrip(modulator) ? this.#strip.id : modulator.sidechain,
            turn: place === 'send' || !hearsStrip ? 'first' : place === 'effects' ? 'input' : 'output',
            followsSound: involved.some((each) => modulatorDefinition(each.type).listen),
            shownAs: place === 'effects' ? id : null,
          });
    this.#planned.set(key, planned);
    return planned;
  }

  #describe({ id, type, params }: Modulator, place: Place, plan: Omit<ModulatorPlan, 'lanes'>): Planned {
    const definition = modulatorDefinition(type);
    const lanes: Record<string, Lane> = {};
    for (const [name, spec] of Object.entries(definition.params)) {
      if (!isLive(spec) || spec.kind !== 'number') continue;
      const lane = this.laneOf(modulatorParam(id, name), spec, Number(params[name]), place);
      if (lane) lanes[name] = lane;
    }
    const reach = Number(params[definition.reach]);
    const { lowest = reach, highest = reach }: Partial<Lane> = lanes[definition.reach] ?? {};
    const serials = Object.entries(lanes).map(([name, { serial }]) => [name, serial]);
    return {
      plan: { ...plan, lanes },
      bounds: [isPlainValue(definition) ? lowest : definition.isBipolar ? -highest : 0, highest],
      stamp: digest(JSON.stringify([plan.key, plan.sidechain, params, serials])),
    };
  }
}

function pointLaneOf(fader: Fader, param: string): PointLane | null {
  const points = fader.automation.length > 0 ? activePoints(fader, param) : null;
  return points && laneOf(points);
}

/** An edit replaces each strip that it changes, and freezes the result. */
const planners = new WeakMap<Strip, Planner>();

function plannerOf(fader: Fader): Planner | null {
  if (!isStrip(fader) || fader.modulators.length === 0) return null;
  const planner = planners.get(fader) ?? new Planner(fader);
  if (Object.isFrozen(fader)) planners.set(fader, planner);
  return planner;
}

/** All that moves a parameter, which is its automation and its modulators; or null if it rests at `value`. */
export function laneFor(fader: Fader, param: string, spec: Param, value: unknown): Lane | null {
  if (!isLive(spec)) return null;
  const planner = plannerOf(fader);
  if (planner === null || spec.kind !== 'number') return pointLaneOf(fader, param);
  return planner.laneOf(param, spec, Number(value), placeOf(param));
}

/** A strip's own modulators, and those that move the sends to it. Each comes after those that move it. */
export function planModulators(strip: Strip, strips: readonly Strip[]): ModulatorPlan[] {
  const param = sendParam(strip.id);
  const ofSends = strips.flatMap((from) => plannerOf(from)?.moving((moved) => moved === param, 'send') ?? []);
  return [...ofSends, ...(plannerOf(strip)?.forStrip ?? [])];
}
