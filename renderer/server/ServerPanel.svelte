<!-- The audio server's switch, the names by which other programs reach the session, and who is connected. -->
<script lang="ts">
  import {
    DEFAULT_SUB_DEVICE,
    busSubDevicesOf,
    trackSubDevicesOf,
  } from '../../engine/session/sub-devices.ts';
  import { findFader } from '../../engine/session/queries.ts';
  import type { Session } from '../../engine/session/types.ts';
  import type { ServerSettings } from '../../main/host/api.ts';
  import { runCommand } from '../commands/table.ts';
  import Checkbox from '../controls/Checkbox.svelte';
  import Select from '../controls/Select.svelte';
  import Message from '../dialogs/Message.svelte';
  import { host } from '../host/host.svelte.ts';
  import SidePanel from '../shell/SidePanel.svelte';
  import ClientRow from './ClientRow.svelte';
  import { portName } from './names.ts';

  const { session }: { session: Session } = $props();

  const LEVELS_MS = 50;
  /** About 24 dB a second, as the strips' meters fall. */
  const FALL = 0.87;
  const UNITS = Array.from({ length: 16 }, (_, value) => ({ value, label: `Unit ${value}` }));

  let peaks = $state.raw<Readonly<Record<number, number>>>({});

  const settings = $derived(host.state.settings.server);
  const { isListening, problem, warning, clients } = $derived(host.state.server);
  const hasStreams = $derived(clients.some(({ stream }) => stream !== null));
  const buffers = $derived(
    [...new Set([20, 40, 80, 160, 320, settings.bufferMs])].map((value) => ({
      value,
      label: `${value} ms buffer`,
    })),
  );
  const ports = $derived([
    [`snd/${DEFAULT_SUB_DEVICE}`, 'The sound card'],
    ...trackSubDevicesOf(session).map((name) => {
      const tracks = session.tracks.filter(({ subDevice }) => subDevice === name);
      return [`snd/${name}`, `Into ${tracks.map((track) => track.name).join(', ')}`];
    }),
    ...[...busSubDevicesOf(session)].map(([id, name]) => [
      `snd/${name}`,
      `From ${findFader(session, id)?.name}`,
    ]),
    ['midithru/0', 'Into note tracks'],
  ]);

  function change(changes: Partial<ServerSettings>): void {
    void host.send('changeSettings', { server: { ...settings, ...changes } });
  }

  $effect(() => {
    if (!hasStreams) return;
    const timer = setInterval(async () => {
      const latest = await host.request('serverLevels', {}).catch(() => ({}) as typeof peaks);
      peaks = Object.fromEntries(
        clients.map(({ id }) => [id, Math.max(latest[id] ?? 0, FALL * (peaks[id] ?? 0))]),
      );
    }, LEVELS_MS);
    return () => clearInterval(timer);
  });
</script>

<SidePanel
  title="Other programs"
  width={250}
  closeLabel="Close the other programs"
  onclose={() => runCommand('view.server')}
>
  <div class="body">
    <Checkbox
      label="Let other programs connect"
      checked={settings.enabled}
      onchange={(enabled) => change({ enabled })}
    />
    <div class="choices">
      <Select
        label="Buffer of the audio server"
        tip="A shorter buffer answers sooner, and a longer one is safer from gaps."
        value={settings.bufferMs}
        options={buffers}
        onchange={(bufferMs) => change({ bufferMs })}
      />
      <Select
        label="Unit of the audio server"
        tip="Each sndio server on this computer needs a number of its own."
        value={settings.unit}
        options={UNITS}
        onchange={(unit) => change({ unit })}
      />
    </div>
    {#if problem}<Message tone="danger" text={problem} />{/if}
    {#if isListening}
      <h3>Connected</h3>
      <ul aria-label="Connected programs">
        {#each clients as client (client.id)}
          <ClientRow {client} peak={peaks[client.id] ?? 0} />
        {:else}
          <li class="muted">None yet.</li>
        {/each}
      </ul>
      {#if warning}<Message tone="warning" text={warning} />{/if}
      <h3>Names to give them</h3>
      <dl>
        {#each ports as [port, meaning] (port)}
          <dt>{portName(port)}</dt>
          <dd class="truncate muted">{meaning}</dd>
        {/each}
      </dl>
      <p class="muted">Give one as the program's sndio device, or in AUDIODEVICE or MIDIDEVICE.</p>
    {:else if !problem}
      <p class="muted">
        Your programs that speak sndio can then play into a track, record a bus, share the sound card and send
        notes.
      </p>
    {/if}
  </div>
</SidePanel>

<style>
  .body,
  ul {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--space-2);
    align-content: start;
  }
  .body {
    flex: 1 1 0;
    padding: var(--space-2) var(--space-3);
    overflow-y: auto;
  }
  .choices {
    display: grid;
    grid-template-columns: 3fr 2fr;
    gap: var(--space-2);
  }
  h3 {
    margin-top: var(--space-1);
    font-size: var(--text-normal);
  }
  dl {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr);
    gap: var(--space-1) var(--space-2);
    margin: 0;
  }
  dt {
    user-select: all;
  }
  dd {
    margin: 0;
  }
</style>
