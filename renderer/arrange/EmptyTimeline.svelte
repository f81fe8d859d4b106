<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import { runCommand } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import { host } from '../host/host.svelte.ts';
  import { hasNoteTracks } from '../notes/playing.svelte.ts';

  const { session }: { session: Session } = $props();

  const job = $derived(host.state.jobs.find(({ kind }) => kind === 'task'));
</script>

{#if job}
  <div class="empty">
    <h2>{job.label}…</h2>
    <progress aria-hidden="true" value={job.progress}></progress>
  </div>
{:else if host.state.transport.state === 'stopped' && hasNoteTracks(session)}
  <p class="empty muted hint">Double-click in a note track for a clip, or press Record and play.</p>
{:else if host.state.transport.state === 'stopped'}
  <div class="empty">
    <h2>Drop audio files here</h2>
    <p class="muted">
      {session.tracks.length === 0
        ? 'Each file gets a track of its own. Or press Record to record on a new track.'
        : 'Or arm a track with its round button, and press Record.'}
    </p>
    <div>
      <Button variant="primary" onclick={() => runCommand('file.import')}>Import audio…</Button>
      <Button onclick={() => runCommand('track.add')}>Add a track</Button>
      <Button onclick={() => runCommand('track.addNotes')}>Add a note track</Button>
      <Button onclick={() => runCommand('clip.generate')}>Generate a sound…</Button>
    </div>
  </div>
{/if}

<style>
  .empty {
    position: absolute;
    top: 50%;
    left: 50%;
    display: grid;
    gap: var(--space-2);
    justify-items: center;
    width: max-content;
    padding: var(--space-4) var(--space-6);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-large);
    background: var(--surface-1);
    translate: -50% -50%;
  }
  progress {
    width: 240px;
    accent-color: var(--accent);
  }
  h2 {
    font-size: var(--text-large);
  }
  .hint {
    pointer-events: none;
  }
  .empty div {
    display: flex;
    gap: var(--space-2);
    margin-top: var(--space-1);
    --control-height: 28px;
  }
</style>
