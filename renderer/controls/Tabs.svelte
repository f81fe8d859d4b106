<script lang="ts" generics="Value extends string">
  import { Tabs } from 'bits-ui';
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    value: Value;
    tabs: readonly { value: Value; label: string }[];
    /** The page of the chosen tab. */
    children: Snippet;
  }
  let { label, value = $bindable(), tabs, children }: Props = $props();
</script>

<div class="tabs">
  <Tabs.Root bind:value={() => value, (next) => (value = next as Value)}>
    <Tabs.List aria-label={label}>
      {#each tabs as tab (tab.value)}
        <Tabs.Trigger value={tab.value} data-autofocus={tab.value === value || undefined}>
          {tab.label}
        </Tabs.Trigger>
      {/each}
    </Tabs.List>
    {#key value}<Tabs.Content {value} tabindex={-1}>{@render children()}</Tabs.Content>{/key}
  </Tabs.Root>
</div>

<style>
  .tabs :global([role='tablist']) {
    display: flex;
    gap: 2px;
    margin-bottom: var(--space-3);
    padding: 2px;
    border-radius: 6px;
    background: var(--surface-1);
  }
  .tabs :global([role='tab']) {
    flex: 1;
    height: var(--control-height);
    border-radius: var(--radius);
    color: var(--text-muted);
    cursor: pointer;
  }
  .tabs :global([role='tab'][aria-selected='true']) {
    background: var(--surface-4);
    color: var(--text);
  }
  .tabs :global([role='tabpanel']) {
    display: flex;
    flex-direction: column;
    gap: var(--space-3);
  }
</style>
