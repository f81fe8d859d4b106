<script lang="ts">
  import Ellipsis from '@lucide/svelte/icons/ellipsis';
  import { anyClipName, isNoteClip } from '../../../engine/session/notes/placed.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { takeMenu } from '../menus.ts';
  import type { RowOf } from '../rows.ts';
  import { rangesInUse } from '../takes.ts';

  const { row }: { row: RowOf<'take'> } = $props();

  /** A piece of a note take shows its take's name, so the lane does too. */
  const title = $derived(isNoteClip(row.takes[0]) ? anyClipName(row.takes[0]) : `Take ${row.number}`);
  const name = $derived(`${title} of ${row.fader.name}`);
  const isInUse = $derived(
    row.takes.some((take) => host.session && rangesInUse(host.session, row.fader, take).length > 0),
  );
  const showMenu = (event: Event): void => showContextMenu(event, takeMenu(row));
</script>

<div role="group" aria-label={name} oncontextmenu={showMenu}>
  <span class="truncate">{title}</span>
  <span class="muted">{isInUse ? 'In use' : 'Swipe to use'}</span>
  <IconButton
    icon={Ellipsis}
    label="Actions for {name}"
    tip="Use or remove"
    aria-haspopup="menu"
    onclick={showMenu}
  />
</div>

<style>
  div {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    height: 100%;
    margin-left: var(--space-3);
    padding: 0 var(--space-4) 0 var(--space-2);
    border-left: 2px solid var(--color);
  }
  .muted {
    flex: 1;
    font-size: var(--text-small);
  }
</style>
