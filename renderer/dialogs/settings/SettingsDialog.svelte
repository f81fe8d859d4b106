<script lang="ts">
  import { onMount } from 'svelte';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Select from '../../controls/Select.svelte';
  import Tabs from '../../controls/Tabs.svelte';
  import { host } from '../../host/host.svelte.ts';
  import type { SettingsPage } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import AudioSettings from './AudioSettings.svelte';
  import MidiSettings from './MidiSettings.svelte';

  const { firstPage = 'audio', close }: { firstPage?: SettingsPage; close: () => void } = $props();

  const PAGES = [
    { value: 'audio', label: 'Audio' },
    { value: 'midi', label: 'MIDI' },
    { value: 'appearance', label: 'Appearance' },
  ] as const;
  const THEMES = [
    { value: 'dark', label: 'Dark' },
    { value: 'light', label: 'Light' },
    { value: 'system', label: 'As the system' },
  ] as const;

  let page = $derived(firstPage);
  let isScanning = $state(false);

  async function scan(): Promise<void> {
    isScanning = true;
    await host.send('scanDevices', {});
    isScanning = false;
  }

  onMount(() => void scan());
</script>

<Dialog title="Settings" width={560} onclose={close}>
  <div>
    <Tabs label="Settings" bind:value={page} tabs={PAGES}>
      {#if page === 'audio'}
        <AudioSettings />
      {:else if page === 'midi'}
        <MidiSettings />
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
    {#if page !== 'appearance'}
      <Button disabled={isScanning} onclick={scan}>{isScanning ? 'Looking…' : 'Look for devices'}</Button>
    {/if}
    <Button variant="primary" onclick={close}>Done</Button>
  {/snippet}
</Dialog>

<style>
  div {
    min-height: 440px;
  }
</style>
