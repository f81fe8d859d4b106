<script lang="ts">
  import FileMusic from '@lucide/svelte/icons/file-music';
  import Folder from '@lucide/svelte/icons/folder';
  import SlidersVertical from '@lucide/svelte/icons/sliders-vertical';
  import { clamp } from '../../engine/dsp/units.ts';
  import type { FolderListing } from '../../main/host/api.ts';
  import { hasMod } from '../commands/shortcuts.ts';

  type Entry = FolderListing['entries'][number];

  interface Props {
    entries: readonly Entry[];
    chosen: readonly Entry[];
    isMultiple: boolean;
    onchoose: (entries: Entry[]) => void;
    onopen: (entry: Entry) => void;
    /** Enter, while several are chosen. */
    onaccept: () => void;
    /** Backspace, for the parent folder. */
    onleave: () => void;
    /** What to show beside a file's name. */
    describe?: (entry: Entry) => { format: string; length: string } | null;
    /** Space. */
    onaudition?: () => void;
  }
  const { entries, chosen, isMultiple, onchoose, onopen, onaccept, onleave, describe, onaudition }: Props =
    $props();

  const ICONS = { folder: Folder, session: SlidersVertical, file: FileMusic };
  const id = $props.id();

  let cursor = $state.raw<Entry>();
  let anchor: Entry | undefined;
  const at = $derived(cursor ? entries.indexOf(cursor) : -1);
  const isChosen = $derived(new Set(chosen));

  function pick(index: number, event: MouseEvent | KeyboardEvent): void {
    const entry = entries[index];
    if (!entry) return;
    cursor = entry;
    document.getElementById(`${id}-${index}`)?.scrollIntoView({ block: 'nearest' });
    const from = anchor ? entries.indexOf(anchor) : -1;
    if (isMultiple && event.shiftKey && from >= 0)
      return onchoose(entries.slice(Math.min(from, index), Math.max(from, index) + 1));
    anchor = entry;
    if (!isMultiple || !hasMod(event)) return onchoose([entry]);
    onchoose(entries.filter((other) => isChosen.has(other) !== (other === entry)));
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key } = event;
    const target = {
      ArrowDown: at + 1,
      ArrowUp: at - 1,
      PageDown: at + 10,
      PageUp: at - 10,
      Home: 0,
      End: Infinity,
    }[key];
    const startsWithKey = ({ name }: Entry): boolean => name.toLowerCase().startsWith(key.toLowerCase());
    if (target !== undefined) pick(clamp(target, 0, entries.length - 1), event);
    else if (key === 'Enter' && chosen.length > 1) onaccept();
    else if (key === 'Enter' && at >= 0) onopen(entries[at]);
    else if (key === ' ' && onaudition) onaudition();
    else if (key === 'Backspace') onleave();
    else if (key === 'a' && hasMod(event) && isMultiple)
      onchoose(entries.filter(({ kind }) => kind === 'file'));
    else if (key.length === 1 && !hasMod(event)) {
      const next = entries.findIndex((entry, index) => index > at && startsWithKey(entry));
      pick(next < 0 ? entries.findIndex(startsWithKey) : next, event);
    } else return;
    event.preventDefault();
  }
</script>

<div class="frame">
  <ul
    role="listbox"
    tabindex="0"
    aria-label="Files"
    aria-multiselectable={isMultiple}
    aria-activedescendant={at < 0 ? undefined : `${id}-${at}`}
    {onkeydown}
  >
    {#each entries as entry, index (entry.path)}
      {@const Icon = ICONS[entry.kind]}
      {@const facts = describe?.(entry)}
      <!-- svelte-ignore a11y_click_events_have_key_events -->
      <li
        id="{id}-{index}"
        class="menu-item"
        role="option"
        aria-selected={isChosen.has(entry)}
        data-selected={isChosen.has(entry) || undefined}
        onclick={(event) => pick(index, event)}
        ondblclick={() => onopen(entry)}
      >
        <Icon size={14} color="var(--{entry.kind === 'folder' ? 'text-muted' : 'accent'})" />
        <span class="name truncate">{entry.name}</span>
        {#if facts}<span class="muted">{facts.format}</span><span class="length">{facts.length}</span>{/if}
      </li>
    {/each}
  </ul>
  {#if entries.length === 0}<p class="muted">There is nothing to choose here.</p>{/if}
</div>

<style>
  .frame {
    position: relative;
  }
  ul {
    height: min(340px, 100vh - 280px);
    padding: var(--space-1);
    overflow-y: auto;
    border-radius: var(--radius);
    background: var(--surface-1);
  }
  .name {
    flex: 1;
  }
  .length {
    min-width: 52px;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
  p {
    position: absolute;
    inset: 45% 0 auto;
    text-align: center;
  }
</style>
