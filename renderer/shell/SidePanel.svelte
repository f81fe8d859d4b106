<!-- A column at the right of the timeline. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { Snippet } from 'svelte';
  import IconButton from '../controls/IconButton.svelte';

  interface Props {
    title: string;
    /** In pixels. */
    width: number;
    closeLabel: string;
    shortcut?: string;
    onclose: () => unknown;
    children: Snippet;
  }
  const { title, width, closeLabel, shortcut, onclose, children }: Props = $props();
</script>

<section aria-label={title} style:width="{width}px">
  <div>
    <h2 class="truncate">{title}</h2>
    <IconButton icon={X} label={closeLabel} {shortcut} onclick={onclose} />
  </div>
  {@render children()}
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    border-left: 1px solid var(--line-strong);
    background: var(--surface-1);
  }
  div {
    display: flex;
    align-items: center;
    justify-content: space-between;
    padding: var(--space-1) var(--space-1) var(--space-1) var(--space-3);
    border-bottom: 1px solid var(--line);
  }
</style>
