// One way to name, read and describe every parameter that a fader, knob, automation lane or MIDI control can move.
import { dbToGain } from '../dsp/units.ts';
import {
  isLive,
  numberParam,
  toggleParam,
  type NumberParam,
  type ToggleParam,
} from '../effects/parameters.ts';
import { INSTRUMENT_ID } from '../effects/definition.ts';
import { everyEffect } from '../effects/nesting.ts';
import { knownPlugin } from '../effects/plugin/known.ts';
import { openSpec } from '../effects/plugin/params.ts';
import { definitionOf } from '../effects/registry.ts';
import { findModulator } from '../modulators/registry.ts';
import { automationValueAt, heldPoints } from './automation.ts';
import { chainOf, findStrip, isStrip } from './queries.ts';
import type {
  EffectSlot,
  Strip,
  AutomationMode,
  AutomationLane,
  AutomationPoint,
  Fader,
  Modulator,
  Session,
} from './types.ts';

/** At this level a fader, a send or a clip is silent. */
export const SILENT_DB = -144;

export const levelToGain = (levelDb: number): number => (levelDb <= SILENT_DB ? 0 : dbToGain(levelDb));

export const STRIP_PARAMS = {
  gainDb: numberParam({
    label: 'Volume',
    description: 'The level after the effects.',
    unit: 'dB',
    min: SILENT_DB,
    max: 48,
    default: 0,
  }),
  mute: toggleParam({ label: 'Mute', description: 'Silences the strip and its sends.', default: false }),
  pan: numberParam({
    label: 'Pan',
    description: 'From left (-1) to right (1).',
    min: -1,
    max: 1,
    default: 0,
  }),
  azimuth: numberParam({
    label: 'Azimuth',
    description: 'The direction, clockwise from the front.',
    unit: 'degrees',
    min: -180,
    max: 180,
    default: 0,
  }),
  width: numberParam({
    label: 'Width',
    description: 'From mono (0) through unchanged (1) to twice the side signal.',
    unit: 'fraction',
    min: 0,
    max: 2,
    default: 1,
  }),
} as const;

export const sendParam = (busId: string): string => `sends.${busId}.gainDb`;
export const effectParam = (effectId: string, name: string): string =>
  effectId === INSTRUMENT_ID ? `instrument.${name}` : `effects.${effectId}.${name}`;
export const modulatorParam = (modulatorId: string, name: string): string =>
  `modulators.${modulatorId}.${name}`;

/** Its name, or else its type, numbered among others of that type. */
export function modulatorLabel(
  { modulators }: { readonly modulators: readonly Modulator[] },
  { id, type, name }: Modulator,
): string {
  const alike = modulators.filter((other) => other.type === type && other.name === '');
  const number = alike.length > 1 ? ` ${alike.findIndex((other) => other.id === id) + 1}` : '';
  return name || `${findModulator(type)?.label}${number}`;
}

export interface ParamInfo {
  /** As an automation lane names it. */
  readonly param: string;
  /** Such as `Filter: Frequency`. */
  readonly label: string;
  readonly spec: NumberParam | ToggleParam;
  /** The static value; 0 or 1 for a switch. */
  readonly value: number;
}

/** Every parameter of a strip or VCA that can be automated. */
export function paramsOf(session: Session, fader: Fader): ParamInfo[] {
  const own = (param: keyof typeof STRIP_PARAMS, value: number | boolean): ParamInfo => {
    return { param, label: STRIP_PARAMS[param].label, spec: STRIP_PARAMS[param], value: Number(value) };
  };
  const params = [own('gainDb', fader.gainDb), own('mute', fader.mute)];
  if (!isStrip(fader)) return params;
  params.push(own('pan', fader.pan), own('width', fader.width), own('azimuth', fader.azimuth));
  for (const { to, gainDb } of fader.sends) {
    const label = `Send to ${findStrip(session, to)?.name ?? to}`;
    params.push({ param: sendParam(to), label, spec: STRIP_PARAMS.gainDb, value: gainDb });
  }
  for (const effect of everyEffect(chainOf(fader))) {
    const definition = definitionOf(effect);
    for (const [name, spec] of Object.entries(definition.params)) {
      if (!isLive(spec)) continue;
      const label = `${definition.label}: ${spec.group ? `${spec.group} ` : ''}${spec.label}`;
      params.push({
        param: effectParam(effect.id, name),
        label,
        spec,
        value: Number(effect.params[name] ?? spec.default),
      });
    }
  }
  for (const modulator of fader.modulators) {
    for (const [name, spec] of Object.entries(findModulator(modulator.type)?.params ?? {})) {
      if (!isLive(spec)) continue;
      const label = `${modulatorLabel(fader, modulator)}: ${spec.label}`;
      params.push({
        param: modulatorParam(modulator.id, name),
        label,
        spec,
        value: Number(modulator.params[name]),
      });
    }
  }
  return params;
}

/** The plug-in that a lane's name points into, and the rest of the name. */
export function pluginParamOf(strip: Strip, param: string): { slot: EffectSlot; name: string } | undefined {
  const owners = everyEffect(chainOf(strip)).filter(({ id }) => param.startsWith(effectParam(id, '')));
  const slot = owners.reduce((best, other) => (other.id.length > best.id.length ? other : best), owners[0]);
  return slot?.plugin && { slot, name: param.slice(effectParam(slot.id, '').length) };
}

export function findParam(session: Session, fader: Fader, param: string): ParamInfo | undefined {
  const listed = paramsOf(session, fader).find((info) => info.param === param);
  const { slot, name = '' } = (!listed && isStrip(fader) && pluginParamOf(fader, param)) || {};
  // A plug-in that is not there may have any parameter.
  if (!slot?.plugin || knownPlugin(slot.plugin)) return listed;
  return { param, label: `${definitionOf(slot).label}: ${name}`, spec: openSpec(name), value: 0 };
}

export function rangeOf(spec: NumberParam | ToggleParam): { min: number; max: number } {
  return spec.kind === 'number' ? spec : { min: 0, max: 1 };
}

function isSwitch(fader: Fader, param: string): boolean {
  if (param === 'mute') return true;
  const name = param.slice(param.lastIndexOf('.') + 1);
  const effect =
    isStrip(fader) && everyEffect(chainOf(fader)).find(({ id }) => effectParam(id, name) === param);
  return effect ? definitionOf(effect).params[name]?.kind === 'toggle' : false;
}

/** A lane's points, such that lines between them give its value everywhere. Draw, cut and play these. */
export function shapeOf(fader: Fader, { param, points }: AutomationLane): AutomationPoint[] {
  return isSwitch(fader, param) ? heldPoints(points) : points;
}

/** Whether a control that is moved during play writes to its lane. */
export const recordsMoves = (mode: AutomationMode): boolean => mode !== 'off' && mode !== 'read';

/** The points that are in force for a parameter, or null if its static value is. */
export function activePoints(fader: Fader, param: string): AutomationPoint[] | null {
  const lane = fader.automation.find((candidate) => candidate.param === param);
  return fader.automationMode !== 'off' && lane && lane.points.length > 0 ? shapeOf(fader, lane) : null;
}

/** What a parameter is at a frame, given its static value. */
export function valueAtFrame(fader: Fader, param: string, staticValue: number, frame: number): number {
  const points = activePoints(fader, param);
  return points ? automationValueAt(points, frame) : staticValue;
}
