import { modulatorLabel, paramsOf } from '../../engine/session/params.ts';
import type { Modulator, Session, Strip } from '../../engine/session/types.ts';
import type { EditOf } from '../../engine/session/edits/types.ts';
import { isParamOf } from '../../engine/session/modulators.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { groupedByOwner } from '../commands/param-menu.ts';
import { askText } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { keyMenu } from '../mixer/routing-menus.ts';
import { assign, objectionTo, setDepth } from './actions.svelte.ts';

type Changes = Omit<EditOf<'setModulator'>, 'type' | 'strip' | 'modulator'>;

export function setModulator(strip: Strip, { id }: Modulator, changes: Changes): Promise<boolean> {
  return host.edit({ type: 'setModulator', strip: strip.id, modulator: id, ...changes });
}

export function removeModulator(strip: Strip, { id }: Modulator): Promise<boolean> {
  return host.edit({ type: 'removeModulator', strip: strip.id, modulator: id });
}

export function targetMenu(session: Session, strip: Strip, modulator: Modulator): MenuItem[] {
  const params = paramsOf(session, strip).filter(
    ({ spec, param }) => spec.kind === 'number' && !isParamOf(modulator, param),
  );
  return groupedByOwner(session, strip, params, (info) => {
    const checked = modulator.targets.some(({ param }) => param === info.param);
    return {
      checked,
      // Only one that something moves can close a loop, and looking takes a while.
      enabled: !info.param.startsWith('modulators.') || objectionTo(strip, modulator, info) === null,
      run: () => (checked ? setDepth(strip, modulator, info.param, null) : assign(strip, modulator, info)),
    };
  });
}

export function followMenu(session: Session, strip: Strip, modulator: Modulator): MenuItem[] {
  return keyMenu(session, strip, modulator.sidechain, 'Its own strip', (sidechain) =>
    setModulator(strip, modulator, { sidechain }),
  );
}

export function modulatorMenu(session: Session, strip: Strip, modulator: Modulator): MenuItem[] {
  const { type, params, sidechain, bypass } = modulator;
  const rename = async (): Promise<void> => {
    const value = modulatorLabel(strip, modulator);
    const name = await askText({ title: 'Rename modulator', label: 'Name', value, action: 'Rename' });
    if (name !== null) await setModulator(strip, modulator, { name });
  };
  return [
    { label: 'Assign to', entries: targetMenu(session, strip, modulator) },
    { label: 'Bypass', checked: bypass, run: () => setModulator(strip, modulator, { bypass: !bypass }) },
    { label: 'Rename…', run: rename },
    {
      label: 'Duplicate',
      run: () => host.edit({ type: 'addModulator', strip: strip.id, modulator: { type, params, sidechain } }),
    },
    SEPARATOR,
    { label: 'Remove', run: () => removeModulator(strip, modulator) },
  ];
}
