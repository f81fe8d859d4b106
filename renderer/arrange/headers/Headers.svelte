<!-- Only the rows in view exist, and one more on either side for the Tab key to reach. -->
<script lang="ts">
  import type { Session } from '../../../engine/session/types.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { runCommand } from '../../commands/table.ts';
  import { layout } from '../layout.svelte.ts';
  import { ADD_MENU } from '../menus.ts';
  import { rowsBetween } from '../rows.ts';
  import { viewport } from '../viewport.svelte.ts';
  import AutomationHeader from './AutomationHeader.svelte';
  import StripHeader from './StripHeader.svelte';
  import TakeHeader from './TakeHeader.svelte';

  const { session }: { session: Session } = $props();

  /** Any more would leave no room for a name. */
  const MOST_INDENTS = 5;

  /** As many as can ever be in view at this height, so that their number stays the same as they scroll. */
  const rows = $derived.by(() => {
    const visible = rowsBetween(layout.rows, viewport.scrollTop - 1, viewport.scrollTop + viewport.height);
    const first = layout.rows.indexOf(visible[0]);
    const count = Math.max(visible.length, Math.ceil(viewport.height / (visible[0]?.height ?? Infinity)) + 2);
    return layout.rows.slice(first, first + count);
  });

  let slotsByRow = new Map<string, number>();
  let slotCount = 0;
  /** Making a header costs half a frame, so a row that scrolls in takes over one that has scrolled out, unless it is in use. */
  const slotted = $derived.by(() => {
    const busy = Number(document.activeElement?.closest<HTMLElement>('[data-slot]')?.dataset.slot);
    const keys = new Set(rows.map(({ key }) => key));
    const spare = [...slotsByRow].flatMap(([key, slot]) => (keys.has(key) || slot === busy ? [] : slot));
    const placed = rows.map((row) => ({ row, slot: slotsByRow.get(row.key) ?? spare.pop() ?? ++slotCount }));
    slotsByRow = new Map(placed.map(({ row, slot }) => [row.key, slot]));
    return placed;
  });
</script>

<div
  class="headers"
  role="group"
  aria-label="Tracks"
  oncontextmenu={(event) => showContextMenu(event, ADD_MENU)}
>
  <div class="ground" aria-hidden="true" ondblclick={() => runCommand('track.add')}></div>
  <div style:translate="0 {-viewport.scrollTop}px">
    {#each slotted as { row, slot } (slot)}
      <div
        class="row"
        data-slot={slot}
        style:top="{row.top}px"
        style:height="{row.height}px"
        style:--color={row.color}
        onfocusin={({ target }) => (target as Element).matches(':focus-visible') && viewport.revealRow(row)}
      >
        {#each row.folderColors.slice(0, MOST_INDENTS) as color, depth (depth)}
          <div class="indent" style:--color={color}></div>
        {/each}
        <div class="content">
          {#if row.kind === 'automation'}
            <AutomationHeader {session} {row} />
          {:else if row.kind === 'take'}
            <TakeHeader {row} />
          {:else}
            <StripHeader {session} {row} />
          {/if}
        </div>
      </div>
    {/each}
  </div>
</div>

<style>
  .headers {
    position: relative;
    grid-area: headers;
    overflow: clip;
    border-right: 1px solid var(--line-strong);
    contain: strict;
  }
  .ground {
    position: absolute;
    inset: 0;
  }
  .row {
    position: absolute;
    display: flex;
    width: 100%;
    contain: strict;
  }
  .indent {
    flex: none;
    width: 9px;
    border-left: 4px solid var(--color);
    background: var(--surface-1);
  }
  .content {
    position: relative;
    flex: 1;
    min-width: 0;
    border-bottom: 1px solid var(--line);
  }
</style>
