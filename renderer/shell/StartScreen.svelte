<script lang="ts">
  import AudioLines from '@lucide/svelte/icons/audio-lines';
  import FileAudio from '@lucide/svelte/icons/file-music';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Play from '@lucide/svelte/icons/play';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import X from '@lucide/svelte/icons/x';
  import { runCommand, shortcutText } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { confirm } from '../dialogs/dialogs.svelte.ts';
  import { host } from '../host/host.svelte.ts';

  const templates = host.facts.templates.toSorted(
    (first, second) => Number(second.id === 'demo') - Number(first.id === 'demo'),
  );
  const dates = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });

  async function deleteUntitled(name: string, folder: string): Promise<void> {
    const text = `“${name}” has not been saved under a name, so this is its only copy. It is deleted for good, with all that was recorded or imported into it.`;
    if (await confirm({ title: 'Delete the session?', text, action: 'Delete' }))
      await host.send('deleteUntitled', { folder });
  }
</script>

<div class="screen">
  <div class="page prose">
    <h1><AudioLines size={30} />Wavedesk</h1>
    <section aria-labelledby="start-new">
      <h2 id="start-new">Start</h2>
      {#each templates as { id, name, description } (id)}
        <button
          type="button"
          class="card"
          class:demo={id === 'demo'}
          onclick={() => host.send('newSession', { template: id })}
        >
          <span class="text"><strong>{name}</strong><span class="muted">{description}</span></span>
          {#if id === 'demo'}<Play size={20} />{/if}
        </button>
      {/each}
    </section>
    <section aria-labelledby="start-recent">
      <h2 id="start-recent">Recent</h2>
      <ul>
        {#each host.state.recent as { folder, name, isUntitled, openedAt } (folder)}
          <li>
            <button type="button" class="text" onclick={() => host.send('openSession', { path: folder })}>
              <strong class="truncate">{name}</strong>
              <span class="truncate muted">
                {dates.format(new Date(openedAt))} · {isUntitled ? 'Kept, but not yet named' : folder}
              </span>
            </button>
            {#if isUntitled}
              <IconButton icon={Trash2} label="Delete {name}" onclick={() => deleteUntitled(name, folder)} />
            {:else}
              <IconButton
                icon={X}
                label="Take {name} off this list"
                onclick={() => host.send('forgetRecent', { folder })}
              />
            {/if}
          </li>
        {:else}
          <li class="muted">Your sessions will be listed here. Every edit is saved as you make it.</li>
        {/each}
      </ul>
      <div class="drop">
        <p>Drop audio files anywhere to make a session of them.</p>
        <div>
          <Button tip={shortcutText('file.import')} onclick={() => runCommand('file.import')}>
            <FileAudio size={14} />Choose audio files…
          </Button>
          <Button tip={shortcutText('file.open')} onclick={() => runCommand('file.open')}>
            <FolderOpen size={14} />Open a session…
          </Button>
        </div>
      </div>
    </section>
  </div>
</div>

<style>
  .screen {
    display: flex;
    height: 100%;
    overflow-y: auto;
  }
  .page {
    display: grid;
    grid-template-columns: minmax(0, 340px) minmax(0, 440px);
    gap: var(--space-6) 40px;
    margin: auto;
    padding: var(--space-6);
  }
  h1 {
    display: flex;
    grid-column: 1 / -1;
    gap: var(--space-3);
    align-items: center;
    font-size: 28px;
    letter-spacing: -0.02em;
  }
  h1 :global(svg),
  .demo :global(svg) {
    color: var(--accent);
  }
  h2 {
    color: var(--text-muted);
  }
  section {
    display: flex;
    flex-direction: column;
    gap: var(--space-2);
  }
  button {
    text-align: left;
    cursor: pointer;
  }
  .card {
    display: flex;
    gap: var(--space-3);
    align-items: center;
    padding: var(--space-3) var(--space-4);
    border: 1px solid var(--line);
    border-radius: var(--radius-large);
    background: var(--surface-1);
  }
  .demo {
    border-color: var(--accent);
    background: var(--accent-soft);
  }
  .card:hover,
  li:has(button):hover {
    background: var(--surface-3);
  }
  .text {
    display: grid;
    flex: 1;
    gap: 2px;
  }
  strong {
    font-size: var(--text-large);
    font-weight: 600;
  }
  ul {
    max-height: 280px;
    overflow-y: auto;
  }
  li {
    display: flex;
    align-items: center;
    border-radius: var(--radius);
  }
  li .text {
    padding: var(--space-2);
  }
  .drop {
    display: grid;
    flex: 1;
    gap: var(--space-3);
    place-content: center;
    min-height: 110px;
    margin-top: var(--space-2);
    border: 1px dashed var(--line-strong);
    border-radius: var(--radius-large);
    text-align: center;
    --control-height: 28px;
  }
  .drop div {
    display: flex;
    gap: var(--space-2);
    justify-content: center;
  }
</style>
