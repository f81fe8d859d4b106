import { INSERTS } from '../../engine/effects/registry.ts';
import { MODULATORS } from '../../engine/modulators/registry.ts';
import { isHardware } from '../../engine/effects/hardware-insert.ts';
import { everyEffect } from '../../engine/effects/nesting.ts';
import { findClips, findStrip, stripsOf } from '../../engine/session/queries.ts';
import { clipChainId, findChain } from '../../engine/session/clip-chains.ts';
import type { Session, Strip } from '../../engine/session/types.ts';
import type { Command, Section } from '../commands/table.ts';
import { resetLevels } from '../controls/levels.ts';
import { addEffects, chooseEffect } from '../effects/effect-actions.ts';
import { factoryPresets, saveChain } from '../effects/presets.ts';
import { rackLayout } from '../effects/rack-layout.svelte.ts';
import { panel } from '../state/panel.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { addModulator } from '../modulation/actions.svelte.ts';
import { Remembered } from '../state/remembered.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { tracksSelectedWith } from '../state/strips.ts';
import { workbench } from '../variations/workbench.svelte.ts';

export const hasNarrowStrips = new Remembered<boolean>('narrowStrips', false);
export const hasAnalyser = new Remembered<boolean>('masterAnalyser', true);

/** The strip whose effects the rack shows: the master, unless a track or a bus is selected, or it is turned to a clip. */
export function rackStrip(session: Session): Strip {
  const clip =
    rackLayout.showsClip && selection.clips.length === 1
      ? findChain(session, clipChainId(selection.clips[0]))
      : undefined;
  return clip ?? findStrip(session, selection.strip ?? '') ?? session.master;
}

const hasEffects = (session: Session): boolean => rackStrip(session).effects.length > 0;
const isAllBypassed = (session: Session): boolean =>
  hasEffects(session) && rackStrip(session).effects.every(({ bypass }) => bypass);

/** Whether any hardware insert has yet to be printed. */
export const hasLiveInserts = (session: Session): boolean =>
  stripsOf(session).some(
    (strip) =>
      strip.frozen === null &&
      everyEffect(strip.effects).some((effect) => isHardware(effect) && !effect.bypass),
  );

function toggleChain(session: Session): Promise<boolean> {
  const { id: strip, name, effects } = rackStrip(session);
  const bypass = !isAllBypassed(session);
  return host.edit({
    type: 'batch',
    label: `${bypass ? 'Bypass' : 'Switch on'} the effects of ${name}`,
    edits: effects.map(({ id }) => ({ type: 'setEffect', strip, effect: id, bypass })),
  });
}

function resetMeters(): Promise<boolean> {
  resetLevels();
  return host.send('resetMeters', {});
}

const effectCommands = INSERTS.map(({ type, label, family }): Command => ({
  id: `mix.add.${type}`,
  label: `Add ${label}`,
  keywords: `${type} ${family}`,
  run(session: Session): Promise<void> {
    const strip = rackStrip(session);
    const [{ params }] = factoryPresets(strip, type);
    return addEffects([strip, ...tracksSelectedWith(strip.id)], label, [{ type, params }]);
  },
}));

const isOnStrip = (session: Session): boolean => findStrip(session, rackStrip(session).id) !== undefined;

const modulatorCommands = MODULATORS.map((definition): Command => ({
  id: `mix.modulate.${definition.type}`,
  label: `Add modulator: ${definition.label}`,
  keywords: 'modulation',
  enabled: isOnStrip,
  run: (session: Session) => addModulator(rackStrip(session), definition),
}));

export const mixerCommands: Section[] = [
  {
    menu: 'Mix',
    commands: [
      {
        id: 'mix.clipEffects',
        label: 'Clip effects',
        enabled: (session) =>
          selection.clips.length === 1 && findClips(session, selection.clips).length === 1,
        run(): void {
          rackLayout.showsClip = true;
          panel.show('effects');
        },
      },
      {
        id: 'mix.addEffect',
        label: 'Add effect…',
        keys: ['Shift+E'],
        run: (session) => chooseEffect(rackStrip(session)),
      },
      {
        id: 'mix.bypassChain',
        label: 'Bypass all effects',
        enabled: hasEffects,
        checked: isAllBypassed,
        run: toggleChain,
      },
      {
        id: 'mix.variations',
        label: 'Variations',
        keywords: 'randomise breed',
        enabled: isOnStrip,
        run: (session) => workbench.open(rackStrip(session)),
      },
      {
        id: 'mix.saveChain',
        label: 'Save effect chain…',
        enabled: hasEffects,
        run: (session) => saveChain(rackStrip(session)),
      },
    ],
  },
  { menu: 'Mix', submenu: 'Effects', commands: effectCommands },
  { menu: 'Mix', submenu: 'Modulators', commands: modulatorCommands },
  {
    menu: 'Mix',
    commands: [
      {
        id: 'mix.printInserts',
        label: 'Print hardware inserts',
        keywords: 'outboard real-time bounce',
        enabled: hasLiveInserts,
        run: () => host.send('printInserts', {}),
      },
      { id: 'mix.resetMeters', label: 'Reset meters', run: resetMeters },
      {
        id: 'mix.narrowStrips',
        label: 'Narrow strips',
        checked: () => hasNarrowStrips.value,
        run: () => (hasNarrowStrips.value = !hasNarrowStrips.value),
      },
      {
        id: 'mix.analyser',
        label: 'Master analyser',
        checked: () => hasAnalyser.value,
        run: () => (hasAnalyser.value = !hasAnalyser.value),
      },
    ],
  },
];
