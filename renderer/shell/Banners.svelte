<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import { host } from '../host/host.svelte.ts';

  const sources = $derived(host.state.sources);
  const lostFiles = $derived([
    ...new Set(Object.values(sources).flatMap((source) => ('problem' in source ? source.file : []))),
  ]);
</script>

{#if host.disconnection}
  <div role="alert">
    <TriangleAlert size={16} />
    <p>{host.disconnection} Your edits are saved.</p>
  </div>
{:else if host.session && lostFiles.length > 0}
  <div role="alert">
    <TriangleAlert size={16} />
    <p class="truncate">
      {lostFiles.length === 1 ? '1 audio file is' : `${lostFiles.length} audio files are`} missing or damaged, and
      will be silent: {lostFiles.slice(0, 8).join(', ')}
    </p>
    <Button onclick={() => runCommand('file.relink')}>Relink…</Button>
  </div>
{/if}

<style>
  div {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    height: 34px;
    padding: 0 var(--space-3);
    border-bottom: 1px solid var(--line);
    background: color-mix(in srgb, var(--warning) 14%, var(--surface-1));
    color: var(--warning);
  }
  p {
    color: var(--text);
  }
</style>
