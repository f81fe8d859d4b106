<script lang="ts">
  import EllipsisVertical from '@lucide/svelte/icons/ellipsis-vertical';
  import Power from '@lucide/svelte/icons/power';
  import Scale from '@lucide/svelte/icons/scale';
  import { findStrip } from '../../engine/session/queries.ts';
  import type { EffectSlot, Session, Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { sidechainMenu } from '../mixer/routing-menus.ts';
  import { displayOf } from './displays/registry.ts';
  import { effectMenu, onEffectKey, toggleBypass } from './effect-actions.ts';
  import { dragEffect } from './effect-drag.svelte.ts';
  import { EffectView } from './effect-view.svelte.ts';
  import EffectControls from './EffectControls.svelte';
  import { presetMenu, presetName } from './presets.ts';
  import { watching } from './watching.svelte.ts';

  const { session, strip, slot }: { session: Session; strip: Strip; slot: EffectSlot } = $props();

  const view = new EffectView(() => ({ strip, slot }));
  const { label, description, takesSidechain } = $derived(view.definition);
  const Display = $derived(displayOf(view.definition));
  const isCompared = $derived(watching.compared === slot.id);
  const key = $derived(slot.sidechain === null ? undefined : findStrip(session, slot.sidechain));

  let height = $state(0);

  const showMenu = (event: Event): void => showContextMenu(event, effectMenu(strip, slot));
</script>

<div class="card" class:compared={isCompared} role="group" aria-label={label} data-effect={slot.id}>
  <div class="bar">
    <IconButton
      icon={Power}
      label="{label} on"
      tip={slot.bypass ? 'Bypassed. Switch it on' : 'Bypass'}
      pressed={!slot.bypass}
      size={22}
      onclick={() => toggleBypass(strip, slot)}
    />
    <button
      type="button"
      class="name"
      class:muted={slot.bypass}
      use:tooltip={{ text: `${description} Drag to move it, with Alt to copy.`, shortcut: 'Alt+← →' }}
      onpointerdown={(event) => dragEffect(event, strip, slot)}
      onkeydown={(event) => onEffectKey(event, strip, slot)}
      oncontextmenu={showMenu}
    >
      {label}
    </button>
    {#if takesSidechain}
      <MenuButton
        label="{label} sidechain"
        text={key ? `Key: ${key.name}` : 'Sidechain'}
        tip="The track or bus that this effect listens to"
        isActive={key !== undefined}
        entries={() => sidechainMenu(session, strip, slot)}
      />
    {/if}
    <MenuButton
      label="{label} preset"
      text={presetName(slot) ?? 'Custom'}
      tip="Presets"
      entries={() => presetMenu(strip, slot)}
    />
    <IconButton
      icon={Scale}
      label="Compare without {label}"
      tip="Hear it bypassed at the same loudness"
      tone="warning"
      pressed={isCompared}
      disabled={slot.bypass}
      size={22}
      onclick={() => (watching.compared = isCompared ? null : slot.id)}
    />
    <IconButton icon={EllipsisVertical} label="{label} menu" size={22} onclick={showMenu} />
  </div>
  <div class="body" bind:clientHeight={height}>
    {#if Display}
      <div class="display" class:faded={slot.bypass || isCompared}><Display {view} /></div>
    {/if}
    <EffectControls {view} {height} />
  </div>
</div>

<style>
  .card {
    display: flex;
    flex: none;
    flex-direction: column;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface-2);
  }
  .compared {
    border-color: var(--warning);
  }
  .bar {
    display: flex;
    gap: 2px;
    align-items: center;
    padding: 2px;
    border-bottom: 1px solid var(--line);
  }
  .bar > :global(.menu-button) {
    width: 96px;
  }
  .name {
    flex: 1;
    align-self: stretch;
    padding: 0 var(--space-2) 0 var(--space-1);
    font-weight: 600;
    text-align: left;
    white-space: nowrap;
    cursor: grab;
    touch-action: none;
  }
  .body {
    display: flex;
    flex: 1;
    gap: var(--space-1);
    justify-content: center;
    min-height: 0;
    margin: 6px 6px 4px;
  }
  .display {
    display: flex;
    flex: 1 0 auto;
    gap: var(--space-1);
    max-height: 320px;
    margin-bottom: 2px;
  }
  .faded {
    filter: grayscale(1);
  }
</style>
