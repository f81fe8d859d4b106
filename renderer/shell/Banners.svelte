<script lang="ts">
  import Info from '@lucide/svelte/icons/info';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import X from '@lucide/svelte/icons/x';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { fileFlaws } from '../dialogs/file-flaws.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { studioOffer } from './studio-offer.svelte.ts';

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
      {lostFiles.length === 1 ? '1 audio file is' : `${lostFiles.length} audio files are`} missing or damaged. Playback
      leaves {lostFiles.length === 1 ? 'it' : 'them'} out, and an export that needs {lostFiles.length === 1
        ? 'it'
        : 'one'} is refused: {lostFiles.slice(0, 8).join(', ')}
    </p>
    <Button onclick={() => runCommand('file.relink')}>Relink…</Button>
  </div>
{:else if fileFlaws.unseen.length > 0}
  {@const [[file, flaw], ...others] = fileFlaws.unseen}
  <div role="status">
    <TriangleAlert size={16} />
    <p class="truncate">{file}: {flaw}</p>
    <Button onclick={() => runCommand('file.warnings')}>
      {others.length > 0 ? `${others.length} more…` : 'Details…'}
    </Button>
    <IconButton icon={X} label="Dismiss the warning" onclick={() => fileFlaws.markSeen()} />
  </div>
{:else if studioOffer.isOpen}
  {@const count = studioOffer.clips.length}
  <div role="status" class="offer">
    <Info size={16} />
    <p class="truncate">
      {count === 1 ? '1 clip is' : `${count} clips are`} stretched with grains. The studio stretch keeps hits on
      the beat and chords steady.
    </p>
    <Button onclick={() => studioOffer.accept()}>Switch to studio</Button>
    <Button onclick={() => studioOffer.decline()}>Keep the sound</Button>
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
  .offer {
    background: color-mix(in srgb, var(--accent) 14%, var(--surface-1));
    color: var(--accent);
  }
  p {
    color: var(--text);
  }
</style>
