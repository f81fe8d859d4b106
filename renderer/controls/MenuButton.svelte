<!-- Shows a choice, and opens a menu that is built only when it is wanted. -->
<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import { showContextMenu, type MenuItem } from '../commands/context-menu.svelte.ts';
  import { tooltip } from './tooltip.ts';

  interface Props {
    label: string;
    text: string;
    tip?: string;
    /** Marks a choice that is not the usual one. */
    isActive?: boolean;
    entries: () => readonly MenuItem[];
  }
  const { label, text, tip, isActive, entries }: Props = $props();
</script>

<button
  type="button"
  class="menu-button"
  class:active={isActive}
  aria-label="{label}: {text}"
  aria-haspopup="menu"
  use:tooltip={`${tip ?? label}: ${text}`}
  onclick={(event) => showContextMenu(event, entries())}
>
  <span class="truncate">{text}</span>
  <ChevronDown size={11} />
</button>

<style>
  button {
    display: flex;
    align-items: center;
    justify-content: space-between;
    min-width: 0;
    height: 20px;
    padding: 0 3px 0 5px;
    border-radius: 3px;
    background: var(--surface-3);
    color: var(--text-muted);
    font-size: var(--text-small);
    cursor: pointer;
  }
  .active {
    background: var(--accent-soft);
    color: var(--text);
  }
  button:hover {
    background: var(--surface-4);
    color: var(--text);
  }
</style>
