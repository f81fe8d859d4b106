<!-- One row of a form. The controls in it carry their own accessible names. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    hint?: string;
    children: Snippet;
  }
  const { label, hint, children }: Props = $props();
</script>

<div class="field">
  <span class="label">{label}</span>
  <div class="controls">{@render children()}</div>
  {#if hint}<p>{hint}</p>{/if}
</div>

<style>
  .field {
    display: grid;
    grid-template-columns: var(--label-width, 96px) minmax(0, 1fr);
    gap: 2px var(--space-2);
  }
  .label {
    color: var(--text-muted);
    line-height: var(--control-height);
  }
  .controls {
    display: flex;
    gap: var(--space-2);
    align-items: center;
  }
  .controls > :global(.select) {
    flex: 1;
  }
  p {
    grid-column: 2;
    color: var(--text-muted);
    font-size: var(--text-small);
  }
</style>
