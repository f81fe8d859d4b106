<!-- What has changed since a snapshot or an export. -->
<script lang="ts">
  import Undo2 from '@lucide/svelte/icons/undo-2';
  import type { ComparisonState } from '../../main/host/api.ts';
  import { viewport } from '../arrange/viewport.svelte.ts';
  import { runCommand, shortcutText } from '../commands/table.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { host } from '../host/host.svelte.ts';
  import SidePanel from '../shell/SidePanel.svelte';

  const { comparison }: { comparison: ComparisonState } = $props();

  const { name, changes, unlistedCount, ranges, problem, canHear, canTakeBack } = $derived(comparison);
  const isEarlier = $derived(host.state.monitor.reference);

  function summary(): string {
    if (ranges === null) return 'Listening for differences…';
    if (ranges.length === 0) return 'The two sound the same.';
    return `The sound differs in ${ranges.length === 1 ? 'one place' : `${ranges.length} places`}, lit on the timeline.`;
  }

  function goTo(frame: number): void {
    viewport.revealFrame(frame);
    void host.send('locate', { frame });
  }
</script>

<SidePanel
  title="Since “{name}”"
  width={280}
  closeLabel="Stop comparing"
  onclose={() => host.send('compareWith', {})}
>
  <div class="switch" role="group" aria-label="What you hear">
    {#each [true, false] as side (side)}
      <button
        type="button"
        aria-pressed={isEarlier === side}
        class:earlier={side}
        disabled={!canHear}
        onclick={() => isEarlier !== side && runCommand('monitor.reference')}
      >
        {side ? 'Before' : 'Now'}
      </button>
    {/each}
  </div>
  <p class="muted">{shortcutText('monitor.reference')} switches between them, at the same loudness.</p>
  <p role="status" class:problem>{problem ?? summary()}</p>
  <ul aria-label="Changes">
    {#each changes as { text, start }, index (index)}
      <li>
        {#if start === null}<span>{text}</span>{:else}
          <button type="button" onclick={() => goTo(start)}>{text}</button>
        {/if}
        {#if canTakeBack}
          <IconButton
            icon={Undo2}
            label="Take back {text}"
            tip="Take back this change alone"
            onclick={() => host.send('takeBackChange', { index, text })}
          />
        {/if}
      </li>
    {:else}
      {#if canTakeBack}<li class="muted"><span>Nothing has changed.</span></li>{/if}
    {/each}
    {#if unlistedCount > 0}<li class="muted"><span>And {unlistedCount} more.</span></li>{/if}
  </ul>
</SidePanel>

<style>
  .switch {
    display: flex;
    gap: 2px;
    margin: var(--space-2) var(--space-3) var(--space-1);
  }
  .switch button {
    flex: 1;
    height: var(--control-height);
    border-radius: 4px;
    background: var(--surface-3);
    cursor: pointer;
  }
  .switch button[aria-pressed='true'] {
    background: var(--accent);
    color: var(--on-accent);
  }
  .switch .earlier[aria-pressed='true'] {
    background: var(--warning);
  }
  p {
    margin: 0 var(--space-3) var(--space-1);
    font-size: var(--text-small);
  }
  .problem {
    color: var(--warning);
  }
  ul {
    flex: 1 1 0;
    margin: 0;
    padding: 0;
    overflow-y: auto;
    border-top: 1px solid var(--line);
  }
  li {
    display: flex;
    gap: var(--space-1);
    align-items: center;
    padding: 2px var(--space-1) 2px var(--space-3);
  }
  li:hover {
    background: var(--surface-3);
  }
  li > :first-child {
    flex: 1;
    overflow-wrap: anywhere;
    text-align: left;
  }
  li > button:first-child {
    cursor: pointer;
  }
</style>
