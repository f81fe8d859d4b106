<!-- An entry of a list in a dialog, with its buttons at the right. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { name, detail, children }: { name: string; detail: string; children?: Snippet } = $props();
</script>

<li>
  <div>
    <p>{name}</p>
    <p class="muted">{detail}</p>
  </div>
  {@render children?.()}
</li>

<style>
  li {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    padding: 6px 0;
    border-bottom: 1px solid var(--line);
  }
  li:last-child {
    border: 0;
  }
  div {
    flex: 1;
    min-width: 0;
  }
  .muted {
    font-size: var(--text-small);
  }
</style>
