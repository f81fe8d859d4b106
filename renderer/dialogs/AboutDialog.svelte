<script lang="ts">
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import { desktop } from '../host/connection.ts';
  import { host } from '../host/host.svelte.ts';
  import Field from './Field.svelte';

  const { close }: { close: () => void } = $props();
</script>

<Dialog title="About Wavedesk" onclose={close} onsubmit={close}>
  <p>An audio workstation for recording, editing and mixing. It is free software under the MIT licence.</p>
  <div>
    <Field label="Version">{host.facts.version}</Field>
    <Field label="Running">{desktop ? 'As an app' : 'In a browser'}, on {host.facts.platform}</Field>
    <Field label="Sound device">{host.state.device.name}</Field>
    <Field label="Log file"><p>{host.facts.logFile}</p></Field>
  </div>
  {#snippet footer()}
    {#if desktop}<Button onclick={() => desktop?.reveal(host.facts.logFile)}>Show the log file</Button>{/if}
    <Button type="submit" variant="primary">Done</Button>
  {/snippet}
</Dialog>

<style>
  div {
    user-select: text;
  }
</style>
