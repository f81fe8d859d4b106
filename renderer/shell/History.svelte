<script lang="ts">
  import { runCommand, shortcutText } from '../commands/table.ts';
  import { host } from '../host/host.svelte.ts';
  import SidePanel from './SidePanel.svelte';

  /** Steps shown on either side of the present one. Going to the last of them shows more. */
  const REACH = 200;

  let list: HTMLElement;
  const history = $derived(host.state.history);
  const first = $derived(Math.max(0, history.position - REACH));
  const labels = $derived(['Start', ...history.labels].slice(first, history.position + REACH));

  const goTo = (position: number): unknown => host.send('goToHistory', { position });

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const position = history.position + (event.key === 'ArrowUp' ? -1 : 1);
    if (position >= 0 && position <= history.labels.length) goTo(position);
  }

  $effect(() => list.querySelector(`#step-${history.position}`)?.scrollIntoView({ block: 'nearest' }));
</script>

<SidePanel
  title="Undo history"
  width={220}
  closeLabel="Close the undo history"
  shortcut={shortcutText('view.history')}
  onclose={() => runCommand('view.history')}
>
  <div
    bind:this={list}
    role="listbox"
    tabindex="0"
    aria-label="Steps"
    aria-activedescendant="step-{history.position}"
    {onkeydown}
  >
    {#each labels as label, index (first + index)}
      {@const position = first + index}
      <button
        type="button"
        id="step-{position}"
        class="menu-item"
        class:undone={position > history.position}
        role="option"
        tabindex="-1"
        aria-selected={position === history.position}
        data-selected={position === history.position ? '' : undefined}
        onclick={() => goTo(position)}
      >
        <span class="truncate">{label}</span>
      </button>
    {/each}
  </div>
</SidePanel>

<style>
  [role='listbox'] {
    flex: 1 1 0;
    padding: var(--space-1);
    overflow-y: auto;
  }
  button {
    width: 100%;
  }
  button:hover {
    background: var(--surface-3);
  }
  .undone {
    color: var(--text-muted);
    font-style: italic;
  }
</style>
