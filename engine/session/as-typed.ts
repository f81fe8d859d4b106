// A session as people type it: "-6 dB" for a level, "1:30" for a position, 2024 for a tag. It follows the schema, so a
// new field needs nothing here if its name carries its unit. What cannot be read is left for the schema to refuse.
import { everyEffect } from '../effects/nesting.ts';
import * as z from 'zod/mini';
import type { HasParams } from '../effects/definition.ts';
import type { Param } from '../effects/parameters.ts';
import { definitionOf, findEffect } from '../effects/registry.ts';
import { isInOctaves, withoutOctaves } from '../modulators/modulated-value.ts';
import { findModulator } from '../modulators/registry.ts';
import { findInstrument } from '../instruments/registry.ts';
import { readChoice, readNumber, readParam, readSwitch } from '../values/params.ts';
import type { Quantity } from '../values/read.ts';
import type { ValueUnit } from '../values/units.ts';
import { defaultSession } from './defaults.ts';
import { canonicalParam } from './lane-names.ts';
import { makeModulators } from './modulators.ts';
import { SILENT_DB, STRIP_PARAMS, effectParam, modulatorParam } from './params.ts';
import { makeChain, makeInstrument } from './effect-slots.ts';
import {
  depth,
  effects,
  effectsByDepth,
  frame,
  instrument,
  modulator,
  modulators,
  points,
  sampleRate as rateSchema,
  sessionFile,
} from './schema.ts';
import type { EffectSlot } from './types.ts';
import { formatPath } from './validation.ts';

type Json = Record<string, unknown>;
type Path = readonly (string | number)[];

interface Place {
  readonly path: Path;
  readonly sampleRate: number;
  /** The objects around it, the nearest first. Their earlier fields have been read. */
  readonly holders: readonly Json[];
}

const UNITS_BY_NAME: readonly (readonly [RegExp, ValueUnit])[] = [
  [/Db$/, 'dB'],
  [/lufs$/i, 'LUFS'],
  [/Lu$/, 'LU'],
  [/(Hz|^sampleRate)$/, 'Hz'],
  [/Kbps$/, 'kbit/s'],
  [/seconds$/i, 's'],
  [/^pan$/, 'pan'],
  [/^azimuth$/, 'degrees'],
  [/^width$/, 'fraction'],
  [/^(speed|stretch)$/, '×'],
  [/^semitones$/, 'st'],
  [/^bpm$/, 'bpm'],
];

const isJson = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const own = <Value>(table: Readonly<Record<string, Value>>, name: string): Value | undefined =>
  Object.hasOwn(table, name) ? table[name] : undefined;
const mapFields = (json: Json, read: (value: unknown, name: string) => unknown): Json =>
  Object.fromEntries(Object.entries(json).map(([name, value]) => [name, read(value, name)]));

function rangeOf({ def: { checks = [] } }: z.ZodMiniNumber): Pick<Quantity, 'min' | 'max'> {
  const bounds = checks.map((check) => check._zod.def as { check: string; value?: number });
  const [min, max] = ['greater_than', 'less_than'].map(
    (kind) => bounds.find(({ check }) => check === kind)?.value,
  );
  return { min, max };
}

function quantityNamed(name: string, range: Pick<Quantity, 'min' | 'max'>): Quantity {
  const unit = UNITS_BY_NAME.find(([pattern]) => pattern.test(name))?.[1] ?? '';
  return { unit, min: range.min, max: range.max, silence: range.min === SILENT_DB ? SILENT_DB : undefined };
}

function readAs(value: unknown, param: Param | undefined, path: Path): unknown {
  const isText = typeof value === 'string' || (typeof value === 'number' && param?.kind === 'toggle');
  return param && isText ? readParam(String(value), param, formatPath(path)) : value;
}

type Finder = (type: string) => HasParams | undefined;

/** For each schema of a thing with a type and parameters, where its type is looked up. */
const FINDERS = new Map<unknown, Finder>([
  ...effectsByDepth.map((effect) => [effect, findEffect] as const),
  [modulator, findModulator],
  [instrument, findInstrument],
]);

function readSlot(json: Json, path: Path, find: Finder): Json {
  const type = typeof json.type === 'string' ? json.type.trim().toLowerCase() : '';
  const specs = find(type)?.params;
  if (!specs) return json;
  const params =
    isJson(json.params) &&
    mapFields(json.params, (value, name) => readAs(value, own(specs, name), [...path, 'params', name]));
  return { ...json, type, ...(params && { params }) };
}

/** What a lane's or a target's name stands for, on a strip whose effects have been read. */
function paramNamed(
  strip: Json,
  given: unknown,
  where: string,
): { spec: Param | undefined; slot: EffectSlot | undefined } {
  const chain = makeChain(effects.safeParse(strip.effects).data ?? [], where);
  const played = instrument.safeParse(strip.instrument).data;
  const identities = [strip.modulators]
    .flat()
    .filter(isJson)
    .map(({ id, type }) => ({ id, type: String(type).trim().toLowerCase() }));
  const movers = makeModulators(modulators.safeParse(identities).data ?? []);
  const param = canonicalParam({ effects: chain, modulators: movers }, String(given));
  const slot = everyEffect(played ? [makeInstrument(played, where), ...chain] : chain).findLast(({ id }) =>
    param.startsWith(effectParam(id, '')),
  );
  const name = param.replace(/^.*\./s, '');
  const mover = movers.find(({ id }) => param === modulatorParam(id, name));
  const owner = slot ? definitionOf(slot) : findModulator(mover?.type ?? '');
  return { spec: own<Param>(owner?.params ?? STRIP_PARAMS, name), slot };
}

function readDepth(text: string, { holders: [target, , strip], path }: Place): unknown {
  const { spec } = paramNamed(strip, target.param, `${formatPath(path.slice(0, -5))}.`);
  const unit = spec?.kind === 'number' && !isInOctaves(spec) ? spec.unit : '';
  return readNumber(unit === '' ? withoutOctaves(text) : text, { unit }, formatPath(path)) ?? text;
}

/** Reads a value of the lane that lies at `place`, in the unit of its parameter. */
function laneReader({ holders: [lane, strip], path }: Place): (value: unknown, path: Path) => unknown {
  const { spec, slot } = paramNamed(strip, lane.param, `${formatPath(path.slice(0, -3))}.`);
  return (value, at) => {
    if (spec === STRIP_PARAMS.pan && typeof value === 'string')
      return readNumber(value, quantityNamed('pan', spec), formatPath(at)) ?? value;
    const read = typeof value === 'string' ? readAs(value, spec, at) : value;
    return typeof read === 'boolean' && (spec?.kind === 'toggle' || slot?.plugin) ? Number(read) : read;
  };
}

function readPoints(list: unknown[], place: Place): unknown[] {
  const readValue = laneReader(place);
  return list.map((point, index) =>
    isJson(point) && 'value' in point
      ? { ...point, value: readValue(point.value, [...place.path, index, 'value']) }
      : point,
  );
}

function readFields(json: Json, shape: z.core.$ZodShape, place: Place): Json {
  const result = { ...json };
  const holders = [result, ...place.holders];
  for (const [name, schema] of Object.entries(shape))
    if (Object.hasOwn(json, name))
      result[name] = read(json[name], schema, { ...place, holders, path: [...place.path, name] });
  return result;
}

function read(value: unknown, schema: z.core.$ZodType, place: Place): unknown {
  const { path, sampleRate } = place;
  if (schema instanceof z.ZodMiniOptional || schema instanceof z.ZodMiniNullable)
    return read(value, schema.def.innerType, place);
  if (schema instanceof z.ZodMiniObject && isJson(value)) {
    const find = FINDERS.get(schema);
    return readFields(find ? readSlot(value, path, find) : value, schema.shape, place);
  }
  if (schema instanceof z.ZodMiniDiscriminatedUnion && isJson(value)) {
    const { options, discriminator } = schema._zod.def;
    for (const option of options as z.ZodMiniObject[]) {
      const kind = option.shape[discriminator];
      if (z.safeParse(kind, read(value[discriminator], kind, place)).success)
        return read(value, option, place);
    }
  }
  if (schema instanceof z.ZodMiniRecord && isJson(value))
    return mapFields(value, (item, name) =>
      read(item, schema.def.valueType, { ...place, path: [...path, name] }),
    );
  if (schema instanceof z.ZodMiniArray && Array.isArray(value)) {
    const items = schema === points ? readPoints(value, place) : value;
    return items.map((item, index) => read(item, schema.def.element, { ...place, path: [...path, index] }));
  }
  if (typeof value !== 'string' && typeof value !== 'number') return value;
  if (schema instanceof z.ZodMiniString) return String(value);
  if (schema instanceof z.ZodMiniBoolean) return readSwitch(String(value)) ?? value;
  if (schema instanceof z.ZodMiniLiteral) return readChoice(String(value), schema.def.values) ?? value;
  if (!(schema instanceof z.ZodMiniNumber) || typeof value === 'number') return value;
  if (schema === depth) return readDepth(value, place);
  const { min, max } = rangeOf(schema);
  const quantity =
    schema === frame
      ? ({ unit: 'frames', min, max, sampleRate } as const)
      : quantityNamed(String(path.at(-1)), { min, max });
  return readNumber(value, quantity, formatPath(path)) ?? value;
}

/** The same session file, with each value in the form that the schema asks for. */
export function readAsTyped(json: unknown): unknown {
  const place = { path: [], holders: [], sampleRate: defaultSession().sampleRate };
  const stated = isJson(json)
    ? read(json.sampleRate, rateSchema, { ...place, path: ['sampleRate'] })
    : undefined;
  return read(json, sessionFile, {
    ...place,
    sampleRate: rateSchema.safeParse(stated).data ?? place.sampleRate,
  });
}
