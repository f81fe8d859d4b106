import { plainSource } from '../../engine/session/files.ts';
import type { Reference, Session } from '../../engine/session/types.ts';
import type { MonitorSettings } from '../../engine/realtime/monitor/settings.ts';
import { askNumber } from '../commands/lists/on-clips.ts';
import type { Command, Section } from '../commands/table.ts';
import { choosePaths } from '../dialogs/choose-paths.ts';
import { host } from '../host/host.svelte.ts';
import { playhead } from '../state/playhead.svelte.ts';

const setMonitor = (changes: Partial<MonitorSettings>): Promise<boolean> => host.send('monitor', changes);
const setReference = (reference: Reference | null): Promise<boolean> =>
  host.edit({ type: 'setReference', reference });
const hasReference = ({ reference }: Session): boolean => reference !== null;

async function chooseReference(): Promise<boolean> {
  const [file] = await choosePaths({ kind: 'audio-file', title: 'Choose a reference track' });
  return file !== undefined && setReference({ file, offsetSeconds: 0 });
}

async function lineUpReference({ reference, sampleRate }: Session): Promise<void> {
  const frames = reference && host.lookupSource(plainSource(reference.file))?.frames;
  if (!reference || !frames) return;
  const [now, length] = [playhead.frame / sampleRate, frames / sampleRate];
  const seconds = await askNumber(
    {
      title: 'Line up the reference',
      label: 'Play from',
      hint: 'The moment of the reference that goes with the playhead.',
      value: (((now + reference.offsetSeconds) % length) + length) % length,
    },
    { unit: 's', min: 0, max: length },
  );
  if (seconds !== null) await setReference({ ...reference, offsetSeconds: seconds - now });
}

function switchOf(name: 'mono' | 'dim', label: string, key: string): Command {
  return {
    id: `monitor.${name}`,
    label,
    keywords: 'monitor section speakers control room',
    keys: [key],
    checked: () => host.state.monitor[name],
    run: () => setMonitor({ [name]: !host.state.monitor[name] }),
  };
}

export const monitorCommands: Section[] = [
  {
    menu: 'Mix',
    submenu: 'Monitor',
    commands: [
      switchOf('mono', 'Listen in mono', 'Alt+Shift+M'),
      switchOf('dim', 'Dim the speakers', 'Alt+Shift+D'),
      {
        id: 'monitor.reference',
        label: 'Listen to the reference',
        keywords: 'A/B compare monitor section',
        keys: ['C'],
        enabled: () => host.state.comparison?.canHear !== false,
        checked: () => host.state.monitor.reference,
        run: async (session) =>
          (host.state.comparison !== null || hasReference(session) || (await chooseReference())) &&
          setMonitor({ reference: !host.state.monitor.reference }),
      },
      { id: 'monitor.chooseReference', label: 'Choose a reference track…', run: chooseReference },
      {
        id: 'monitor.lineUpReference',
        label: 'Line up the reference…',
        enabled: hasReference,
        run: lineUpReference,
      },
      {
        id: 'monitor.removeReference',
        label: 'Remove the reference',
        enabled: hasReference,
        run: () => setReference(null),
      },
    ],
  },
];
