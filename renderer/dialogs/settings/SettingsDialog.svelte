<script lang="ts">
  import { untrack } from 'svelte';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Select from '../../controls/Select.svelte';
  import Tabs from '../../controls/Tabs.svelte';
  import { host } from '../../host/host.svelte.ts';
  import PluginSettings from '../../plugins/PluginSettings.svelte';
  import type { SettingsPage } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import AudioSettings from './AudioSettings.svelte';
  import MidiSettings from './MidiSettings.svelte';

  const { firstPage = 'audio', close }: { firstPage?: SettingsPage; close: () => void } = $props();

  const PAGES = [
    { value: 'audio', label: 'Audio' },
    { value: 'midi', label: 'MIDI' },
    { value: 'plugins', label: 'Plug-ins' },
    { value: 'appearance', label: 'Appearance' },
  ] as const;
  const THEMES = [
    { value: 'dark', label: 'Dark' },
    { value: 'light', label: 'Light' },
    { value: 'system', label: 'As the system' },
  ] as const;

  const SCAN_PAUSE_MS = 2000;

  let page = $derived(firstPage);

  // A scan opens every device to ask what it can do, which is no risk to take during a recording.
  const isRecording = $derived(['count-in', 'recording'].includes(host.state.transport.state));
  const isScanning = $derived(page !== 'appearance' && page !== 'plugins' && !isRecording);

  $effect(() => {
    if (!isScanning) return;
    let isWanted = true;
    async function keepScanning(): Promise<void> {
      while (isWanted && (await host.send('scanDevices', {})))
        await new Promise((resolve) => setTimeout(resolve, SCAN_PAUSE_MS));
    }
    void untrack(keepScanning);
    return () => (isWanted = false);
  });
</script>

<Dialog title="Settings" width={560} onclose={close}>
  <div>
    <Tabs label="Settings" bind:value={page} tabs={PAGES}>
      {#if page === 'audio'}
        <AudioSettings />
      {:else if page === 'midi'}
        <MidiSettings />
      {:else if page === 'plugins'}
        <PluginSettings />
      {:else}
        <Field label="Theme">
          <Select
            label="Theme"
            value={host.state.settings.theme}
            options={THEMES}
            onchange={(theme) => host.send('changeSettings', { theme })}
          />
        </Field>
      {/if}
    </Tabs>
  </div>
  {#snippet footer()}
    {#if isScanning}<span class="muted">A device that you plug in appears here by itself.</span>{/if}
    <Button variant="primary" onclick={close}>Done</Button>
  {/snippet}
</Dialog>

<style>
  div {
    min-height: 440px;
  }
  span {
    flex: 1;
  }
</style>
