<script lang="ts" generics="Value">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { tooltip, type Tip } from './tooltip.ts';

  interface Option {
    value: Value;
    label: string;
    disabled?: boolean;
    group?: string;
  }
  interface Props {
    label: string;
    value: Value;
    options: readonly Option[];
    /** The choice shows once it comes back as `value`, so a refused one does not linger. */
    onchange: (value: Value) => void;
    /** Shown while `value` is none of the options. */
    placeholder?: string;
    disabled?: boolean;
    compact?: boolean;
    tip?: Tip;
  }
  const { label, value, options, onchange, placeholder = '', disabled, compact, tip }: Props = $props();

  const chosen = $derived(options.findIndex((option) => option.value === value));
  const groups = $derived([...new Set(options.map(({ group }) => group))]);

  function choose({ currentTarget }: { currentTarget: HTMLSelectElement }): void {
    const option = options[Number(currentTarget.value)];
    currentTarget.value = String(chosen);
    onchange(option.value);
  }
</script>

{#snippet entries(group: string | undefined)}
  {#each options as option, index (index)}
    {#if option.group === group}
      <option value={String(index)} disabled={option.disabled}>{option.label}</option>
    {/if}
  {/each}
{/snippet}

<span class="select" class:compact>
  <select aria-label={label} value={String(chosen)} {disabled} onchange={choose} use:tooltip={tip}>
    {#if chosen < 0}<option value="-1" disabled hidden>{placeholder}</option>{/if}
    {#each groups as group (group)}
      {#if group === undefined}
        {@render entries(group)}
      {:else}
        <optgroup label={group}>{@render entries(group)}</optgroup>
      {/if}
    {/each}
  </select>
  <ChevronDown size={12} />
</span>

<style>
  .select {
    position: relative;
    display: inline-flex;
    align-items: center;
    min-width: 0;
  }
  select {
    width: 100%;
    height: var(--control-height);
    padding: 0 20px 0 var(--space-2);
    border: 0;
    border-radius: var(--radius);
    background: var(--surface-3);
    color: var(--text);
    font: inherit;
    text-overflow: ellipsis;
    appearance: none;
    cursor: pointer;
  }
  .compact select {
    height: 20px;
    padding: 0 17px 0 6px;
    font-size: var(--text-small);
  }
  select:hover:enabled {
    background: var(--surface-4);
  }
  select:disabled {
    opacity: 0.45;
    cursor: default;
  }
  .select > :global(svg) {
    position: absolute;
    right: var(--space-1);
    color: var(--text-muted);
    pointer-events: none;
  }
</style>
