<script lang="ts">
  import type { Snippet } from 'svelte';

  const { title, children }: { title: string; children: Snippet } = $props();
</script>

<div role="group" aria-label={title}>
  <h3>{title}</h3>
  {@render children()}
</div>

<style>
  div {
    display: flex;
    flex-direction: column;
    gap: 6px;
    min-width: 0;
  }
  h3 {
    padding-bottom: 2px;
    border-bottom: 1px solid var(--line);
  }
</style>
