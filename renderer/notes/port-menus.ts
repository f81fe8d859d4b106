// Where a track's notes come from, how they are recorded, and where else they go.
import type { StripChanges } from '../../engine/session/edits/types.ts';
import type { Track } from '../../engine/session/types.ts';
import { SEPARATOR, type Action, type MenuItem } from '../commands/menu-items.ts';
import { host } from '../host/host.svelte.ts';

const CHANNELS = Array.from({ length: 16 }, (_, index) => index + 1);

/** The ports that there are, and the track's own, which may be away. */
function portsFor(side: 'input' | 'output', chosen: string | null): { port: string; label: string }[] {
  const { midi, settings } = host.state;
  const present = new Set([...midi[`${side}s`], settings.midi[side]]);
  return [...new Set([...present, chosen])].flatMap((port) =>
    port === null ? [] : { port, label: present.has(port) ? port : `${port} (not there)` },
  );
}

export const noteInputText = ({ noteInput: { port, channel } }: Track): string =>
  `${port?.replace(/^\/.*\//, '') ?? 'All'}${channel === null ? '' : ` ${channel}`}`;

export function notePortMenu({ id, noteInput, noteOutput }: Track): MenuItem[] {
  const choice = (label: string, checked: boolean, changes: StripChanges): Action => ({
    label,
    checked,
    run: () => host.edit({ type: 'setStrip', strip: id, changes }),
  });
  const inputs = [{ port: null, label: 'All ports' }, ...portsFor('input', noteInput.port)].map(
    ({ port, label }) => choice(label, port === noteInput.port, { noteInput: { ...noteInput, port } }),
  );
  const inputChannels = [null, ...CHANNELS].map((channel) =>
    choice(channel === null ? 'All channels' : `Channel ${channel}`, channel === noteInput.channel, {
      noteInput: { ...noteInput, channel },
    }),
  );
  const outputs = portsFor('output', noteOutput?.port ?? null).map(({ port, label }) =>
    choice(label, port === noteOutput?.port, { noteOutput: { port, channel: noteOutput?.channel ?? 1 } }),
  );
  const outputChannels = CHANNELS.flatMap((channel) =>
    noteOutput
      ? choice(`Channel ${channel}`, channel === noteOutput.channel, {
          noteOutput: { ...noteOutput, channel },
        })
      : [],
  );
  return [
    { label: 'MIDI input', entries: inputs },
    { label: 'Input channel', entries: inputChannels },
    'notes.keyboard',
    SEPARATOR,
    'notes.recordMode.overdub',
    'notes.recordMode.takes',
    SEPARATOR,
    {
      label: 'MIDI output',
      entries: [choice('None', noteOutput === null, { noteOutput: null }), ...outputs],
    },
    ...(noteOutput ? [{ label: 'Output channel', entries: outputChannels }] : []),
  ];
}
