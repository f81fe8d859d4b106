// Adding modulators and assigning them, from wherever that is asked for.
import { WavedeskError } from '../../engine/errors.ts';
import type { ParamValues } from '../../engine/effects/parameters.ts';
import type { ModulatorDefinition } from '../../engine/modulators/definition.ts';
import { MODULATORS } from '../../engine/modulators/registry.ts';
import { checkModulators } from '../../engine/session/modulators.ts';
import { modulatorLabel, type ParamInfo } from '../../engine/session/params.ts';
import { findStrip } from '../../engine/session/queries.ts';
import type { Modulator, Strip } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { askValue } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { panel } from '../state/panel.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { depthScale, firstDepth } from './depth.ts';
import { termsOf } from './heard.ts';

/** The modulator whose editor is open. */
export const opened = $state<{ strip: string | null; id: string | null }>({ strip: null, id: null });

export function openModulator(strip: string, id: string | null): void {
  Object.assign(opened, { strip, id });
}

export function setDepth(
  strip: Strip,
  { id }: Modulator,
  param: string,
  depth: number | null,
): Promise<boolean> {
  return host.edit({ type: 'setModulation', strip: strip.id, modulator: id, param, depth });
}

/** Why a modulator cannot take on a parameter of its strip, or null if it can. */
export function objectionTo(
  strip: Strip,
  modulator: Modulator,
  { param }: Pick<ParamInfo, 'param'>,
): string | null {
  if (!host.session || modulator.targets.some((target) => target.param === param)) return null;
  const modulators = strip.modulators.map((each) =>
    each.id === modulator.id ? { ...each, targets: [...each.targets, { param, depth: 1 }] } : each,
  );
  try {
    checkModulators(host.session, { ...strip, modulators });
    return null;
  } catch (error) {
    if (error instanceof WavedeskError) return error.message;
    throw error;
  }
}

/** Opens the modulator, where the depth is then at hand. One that is assigned already keeps its depth. */
export async function assign(
  strip: Strip,
  modulator: Modulator,
  { param, spec, value }: ParamInfo,
): Promise<void> {
  const isNew = !modulator.targets.some((target) => target.param === param);
  if (isNew && spec.kind === 'number')
    await setDepth(strip, modulator, param, firstDepth(modulator.type, spec, value));
  openModulator(strip.id, modulator.id);
}

export async function addModulator(
  strip: Strip,
  { type, whenAdded }: ModulatorDefinition,
  target?: ParamInfo,
): Promise<void> {
  const targets =
    target?.spec.kind === 'number'
      ? [{ param: target.param, depth: firstDepth(type, target.spec, target.value) }]
      : [];
  const modulator = { type, params: whenAdded as ParamValues | undefined, targets };
  if (!(await host.edit({ type: 'addModulator', strip: strip.id, modulator }))) return;
  openModulator(strip.id, (host.session && findStrip(host.session, strip.id)?.modulators.at(-1)?.id) ?? null);
  selection.strip = strip.id;
  panel.show('effects');
}

export const addMenu = (strip: Strip): MenuItem[] =>
  MODULATORS.map((definition) => ({ label: definition.label, run: () => addModulator(strip, definition) }));

/** For the menu of a knob or a fader. */
export function modulationMenu(strip: Strip, info: ParamInfo): MenuItem[] {
  const { param, spec, label } = info;
  if (spec.kind !== 'number') return [];
  const terms = termsOf(strip, param);
  const choices = strip.modulators.map((modulator): MenuItem => {
    const checked = terms.some((term) => term.modulator === modulator);
    return {
      label: modulatorLabel(strip, modulator),
      checked,
      enabled: objectionTo(strip, modulator, info) === null,
      run: () => (checked ? setDepth(strip, modulator, param, null) : assign(strip, modulator, info)),
    };
  });
  const fresh = MODULATORS.map((definition) => ({
    label: `New ${definition.label === definition.label.toUpperCase() ? definition.label : definition.label.toLowerCase()}`,
    run: () => addModulator(strip, definition, info),
  }));
  const depths = terms.map(({ modulator, depth }): MenuItem => {
    const name = modulatorLabel(strip, modulator);
    const notation = depthScale(spec);
    return {
      label: `Depth of ${name}: ${notation.format(depth)}…`,
      async run() {
        const typed = await askValue({
          title: `${name} on ${label}`,
          label: 'Depth',
          value: depth,
          notation,
          action: 'Set',
        });
        if (typed !== null) await setDepth(strip, modulator, param, typed);
      },
    };
  });
  return [
    { label: 'Modulate with', entries: [...choices, ...(choices.length > 0 ? [SEPARATOR] : []), ...fresh] },
    ...depths,
  ];
}
