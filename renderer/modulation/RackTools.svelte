<!-- The ways from a rack to its modulators and its variations. -->
<script lang="ts">
  import Dices from '@lucide/svelte/icons/dices';
  import type { Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import { workbench } from '../variations/workbench.svelte.ts';
  import { addMenu } from './actions.svelte.ts';

  const { strip }: { strip: Strip } = $props();
</script>

<div>
  <Button
    aria-label="Add a modulator"
    aria-haspopup="menu"
    data-adds-modulator
    tip="Add a modulator"
    onclick={(event) => showContextMenu(event, addMenu(strip))}
  >
    Modulate
  </Button>
  <IconButton
    icon={Dices}
    label="Variations"
    pressed={workbench.isOpen}
    size={20}
    onclick={() => (workbench.isOpen = !workbench.isOpen)}
  />
</div>

<style>
  div {
    display: flex;
    flex: none;
    gap: 2px;
    font-size: var(--text-small);
    --control-height: 20px;
  }
  div > :global(:first-child) {
    flex: 1;
    padding: 0;
  }
</style>
