<!-- Keeps the place in the chain of an effect whose editor is folded, or floats. -->
<script lang="ts">
  import ChevronsLeftRight from '@lucide/svelte/icons/chevrons-left-right';
  import type { EffectSlot, Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import IconButton from '../controls/IconButton.svelte';
  import BypassButton from './BypassButton.svelte';
  import { effectLabel, effectMenu, onEffectKey } from './effect-actions.ts';
  import { dragEffect } from './effect-drag.svelte.ts';
  import { editorKey, rackLayout } from './rack-layout.svelte.ts';

  const { strip, slot }: { strip: Strip; slot: EffectSlot } = $props();

  const label = $derived(effectLabel(slot));
  const key = $derived(editorKey(strip, slot));
  const isFloating = $derived(rackLayout.floating.has(key));
</script>

<div class="card" class:floating={isFloating} role="group" aria-label={label} data-effect={slot.id}>
  <BypassButton {strip} {slot} {label} />
  <button
    type="button"
    class="name truncate"
    class:muted={slot.bypass}
    onpointerdown={(event) => dragEffect(event, strip, slot)}
    onkeydown={(event) => onEffectKey(event, strip, slot)}
    ondblclick={() => rackLayout.restore(key)}
    oncontextmenu={(event) => showContextMenu(event, effectMenu(strip, slot))}
  >
    {label}
  </button>
  <IconButton
    icon={ChevronsLeftRight}
    label={isFloating ? `Put ${label} back in the rack` : `Expand ${label}`}
    size={22}
    onclick={() => rackLayout.restore(key)}
  />
</div>

<style>
  .card {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: var(--space-1);
    padding: 3px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface-2);
  }
  .floating {
    border: 1px dashed var(--line-strong);
    background: none;
  }
  .name {
    flex: 1;
    width: 22px;
    min-height: 0;
    font-weight: 600;
    text-align: start;
    cursor: grab;
    touch-action: none;
    writing-mode: vertical-rl;
  }
</style>
