<script lang="ts">
  import Check from '@lucide/svelte/icons/check';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { DropdownMenu as Menu } from 'bits-ui';
  import MenuItems from './MenuItems.svelte';
  import { keyboardScrollable, resolveItem, SEPARATOR, type MenuItem } from './menu-items.ts';

  const { entries }: { entries: readonly MenuItem[] } = $props();

  /** After the menu has closed and given the focus back, so that a dialog or a text field can take it. */
  const later = (run: () => unknown) => () => setTimeout(run);
</script>

{#snippet face(item: ReturnType<typeof resolveItem>)}
  <span class="mark">
    {#if item.checked}<Check size={14} />{/if}
  </span>
  {#if item.color}<span class="swatch" style:background={item.color}></span>{/if}
  <span class="label truncate">{item.label}</span>
  {#if item.shortcut}<span class="shortcut muted">{item.shortcut}</span>{/if}
{/snippet}

{#each entries as entry, index (index)}
  {#if entry === SEPARATOR}
    <Menu.Separator class="menu-separator" />
  {:else if typeof entry !== 'string' && 'entries' in entry}
    <Menu.Sub>
      <Menu.SubTrigger class="menu-item" disabled={entry.entries.length === 0}>
        <span class="mark"></span>
        <span class="label truncate">{entry.label}</span>
        <ChevronRight size={14} />
      </Menu.SubTrigger>
      <Menu.Portal>
        <Menu.SubContent
          class="menu"
          align="start"
          alignOffset={-5}
          collisionPadding={8}
          {@attach keyboardScrollable}
        >
          <MenuItems entries={entry.entries} />
        </Menu.SubContent>
      </Menu.Portal>
    </Menu.Sub>
  {:else}
    {@const item = resolveItem(entry)}
    {@const shared = { class: 'menu-item', disabled: item.enabled === false, onSelect: later(item.run) }}
    {#if item.checked === undefined}
      <Menu.Item {...shared}>{@render face(item)}</Menu.Item>
    {:else}
      <Menu.CheckboxItem {...shared} checked={item.checked}>{@render face(item)}</Menu.CheckboxItem>
    {/if}
  {/if}
{/each}

<style>
  .mark {
    display: flex;
    flex: none;
    width: 14px;
    color: var(--accent);
  }

  .swatch {
    width: 12px;
    height: 12px;
    border-radius: 3px;
  }

  .label {
    flex: 1;
  }

  .shortcut {
    padding-left: var(--space-4);
    font-size: var(--text-small);
  }
</style>
