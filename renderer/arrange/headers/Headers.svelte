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

  const rows = $derived(
    rowsBetween(layout.rows, viewport.scrollTop - 1, viewport.scrollTop + viewport.height),
  );
</script>

<div
  class="headers"
  role="group"
  aria-label="Tracks"
  oncontextmenu={(event) => showContextMenu(event, ADD_MENU)}
>
  <div class="ground" aria-hidden="true" ondblclick={() => runCommand('track.add')}></div>
  <div style:translate="0 {-viewport.scrollTop}px">
    {#each rows as row (row.key)}
      <div
        class="row"
        style:top="{row.top}px"
        style:height="{row.height}px"
        style:--color={row.color}
        onfocusin={({ target }) => (target as Element).matches(':focus-visible') && viewport.revealRow(row)}
      >
        {#if row.kind === 'automation'}
          <AutomationHeader {session} {row} />
        {:else if row.kind === 'take'}
          <TakeHeader {row} />
        {:else}
          <StripHeader {session} {row} />
        {/if}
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
    width: 100%;
    border-bottom: 1px solid var(--line);
    contain: strict;
  }
</style>
