import type { EffectDefinition } from '../../engine/effects/definition.ts';
import { INSTRUMENTS } from '../../engine/instruments/registry.ts';
import type { EditOf } from '../../engine/session/edits/types.ts';
import { presetKindOf } from '../../engine/session/saved-chains.ts';
import type { Track } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { playing } from '../notes/playing.svelte.ts';
import { pluginChoices } from '../plugins/choices.ts';

export function changeInstrument(
  track: string,
  changes: Omit<EditOf<'changeInstrument'>, 'type' | 'track'>,
): Promise<boolean> {
  return host.edit({ type: 'changeInstrument', track, ...changes });
}

export function instrumentMenu({ id, instrument, noteClips, noteTakes }: Track): MenuItem[] {
  const entry = ({ type, label }: EffectDefinition): MenuItem => ({
    label,
    checked: type === instrument?.type,
    run: () =>
      type === instrument?.type || host.edit({ type: 'setInstrument', track: id, instrument: { type } }),
  });
  return [
    ...INSTRUMENTS.map(entry),
    {
      label: 'Plug-in',
      entries: pluginChoices('instruments').map(({ label, format, effect }) => {
        const checked = instrument !== null && presetKindOf(instrument) === presetKindOf(effect);
        return {
          label: `${label} (${format})`,
          checked,
          run: () => checked || host.edit({ type: 'setInstrument', track: id, instrument: effect }),
        };
      }),
    },
    SEPARATOR,
    {
      label: 'No instrument',
      enabled: noteClips.length + noteTakes.length === 0,
      run: () => host.edit({ type: 'setInstrument', track: id, instrument: null }),
    },
  ];
}

/** Sounds a key for as long as the pointer that pressed it is down. */
export function holdKey(track: string, key: number, velocity = 100): void {
  const listening = new AbortController();
  const lift = (): void => {
    listening.abort();
    playing.audition(track, []);
  };
  for (const name of ['pointerup', 'pointercancel', 'blur']) window.addEventListener(name, lift, listening);
  playing.audition(track, [{ key, velocity }]);
}
