<script lang="ts">
  import Bandage from '@lucide/svelte/icons/bandage';
  import Magnet from '@lucide/svelte/icons/magnet';
  import MousePointer2 from '@lucide/svelte/icons/mouse-pointer-2';
  import MoveHorizontal from '@lucide/svelte/icons/move-horizontal';
  import ArrowRightToLine from '@lucide/svelte/icons/arrow-right-to-line';
  import Pencil from '@lucide/svelte/icons/pencil';
  import Plus from '@lucide/svelte/icons/plus';
  import TextCursor from '@lucide/svelte/icons/text-cursor';
  import ZoomIn from '@lucide/svelte/icons/zoom-in';
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import CommandButton from '../commands/CommandButton.svelte';
  import { SEPARATOR, showContextMenu } from '../commands/context-menu.svelte.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { ADD_MENU } from './menus.ts';

  const SIZE = 22;
</script>

<div class="tools" role="group" aria-label="Timeline tools">
  <IconButton
    icon={Plus}
    size={SIZE}
    label="Add a track or bus"
    aria-haspopup="menu"
    onclick={(event) => showContextMenu(event, ADD_MENU)}
  />
  <div>
    <CommandButton
      command="tool.pointer"
      icon={MousePointer2}
      size={SIZE}
      tip="Pointer: select, move, trim and fade clips"
    />
    <CommandButton command="tool.range" icon={TextCursor} size={SIZE} tip="Range: select a stretch of time" />
    <CommandButton
      command="tool.pencil"
      icon={Pencil}
      size={SIZE}
      tip="Pencil: draw automation and note clips"
    />
    <CommandButton
      command="tool.patch"
      icon={Bandage}
      size={SIZE}
      tip="Spectral repair: draw over a noise in the spectrogram"
    />
  </div>
  <div>
    <CommandButton
      command="snap.on"
      icon={Magnet}
      size={SIZE}
      tip="Snap. Right-click for the grid; hold Shift to let go."
      oncontextmenu={(event) =>
        showContextMenu(event, [
          'snap.grid',
          'snap.edges',
          'snap.markers',
          SEPARATOR,
          ...idsOfSubmenu('Grid'),
        ])}
    />
    <CommandButton command="view.follow" icon={ArrowRightToLine} size={SIZE} />
  </div>
  <div>
    <CommandButton command="view.zoomOut" icon={ZoomOut} size={SIZE} />
    <CommandButton command="view.zoomIn" icon={ZoomIn} size={SIZE} />
    <CommandButton command="view.fit" icon={MoveHorizontal} size={SIZE} />
  </div>
</div>

<style>
  .tools {
    grid-area: tools;
    align-items: center;
    justify-content: space-between;
    padding: 0 6px;
    border: solid var(--line-strong);
    border-width: 0 1px 1px 0;
  }
  div {
    display: flex;
    gap: 1px;
  }
</style>
