import { listedPresets, resolveParams } from '../../engine/effects/definition.ts';
import type { ParamValues } from '../../engine/effects/parameters.ts';
import { definitionOf } from '../../engine/effects/registry.ts';
import type { Zone } from '../../engine/instruments/sampler/zones.ts';
import { areEqual } from '../../engine/session/diff.ts';
import type { EffectSlot } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { baseName, inSessionFolder } from '../dialogs/paths.ts';
import { ownPresetEntries } from '../effects/presets.ts';
import { host } from '../host/host.svelte.ts';
import { changeInstrument } from './actions.ts';

interface Preset {
  readonly name: string;
  readonly params: ParamValues;
  /** Without them, a sampler keeps its own. */
  readonly zones?: Zone[];
}

/** A preset that names no font leaves the instrument its own. */
const factoryPresets = (slot: EffectSlot): Preset[] =>
  Object.entries(listedPresets(definitionOf(slot))).map(([name, params]) => ({
    name,
    params: slot.params.file ? { ...params, file: slot.params.file } : params,
  }));

const userPresets = ({ type }: EffectSlot): Preset[] =>
  host.state.settings.effectPresets
    .filter(({ effect }) => effect.type === type)
    .map(({ name, effect, zones }) => ({ name, params: effect.params ?? {}, zones }));

/** The same settings with each file's path changed. */
function withPaths(
  { params, zones }: Omit<Preset, 'name'>,
  change: (path: string) => string,
): Omit<Preset, 'name'> {
  return {
    params: params.file ? { ...params, file: change(String(params.file)) } : params,
    ...(zones && { zones: zones.map((zone) => ({ ...zone, file: change(zone.file) })) }),
  };
}

export function presetName(slot: EffectSlot): string | undefined {
  const defaults = resolveParams(definitionOf(slot));
  // A preset's files have been copied into the session, so only their names are the same.
  const own = withPaths(slot, baseName);
  const matches = ({ params, zones = slot.zones }: Preset): boolean =>
    areEqual(own, withPaths({ params: { ...defaults, ...params }, zones }, baseName));
  return [...userPresets(slot), ...factoryPresets(slot)].find(matches)?.name;
}

/** A name such as "Bass: round" goes into a menu of its kind. */
export function presetMenu(track: string, slot: EffectSlot): MenuItem[] {
  const current = presetName(slot);
  const entry = ({ name, ...settings }: Preset): MenuItem => ({
    label: name,
    checked: name === current,
    run: () => changeInstrument(track, { preset: name, ...settings }),
  });
  const factory = factoryPresets(slot);
  const own = userPresets(slot);
  const kindOf = ({ name }: Preset): string | undefined => /^(.*): /.exec(name)?.[1];
  const kinds = [...new Set(factory.flatMap((preset) => kindOf(preset) ?? []))];
  const { params, zones } = withPaths(slot, inSessionFolder);
  return [
    ...factory.filter((preset) => !kindOf(preset)).map(entry),
    ...kinds.map((label) => ({
      label,
      entries: factory.filter((preset) => kindOf(preset) === label).map(entry),
    })),
    ...(own.length > 0 ? [SEPARATOR, ...own.map(entry)] : []),
    SEPARATOR,
    ...ownPresetEntries({ effect: { type: slot.type, params }, ...(zones && { zones }) }, factory),
  ];
}
