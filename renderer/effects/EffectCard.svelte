<script lang="ts">
  import ChevronsRightLeft from '@lucide/svelte/icons/chevrons-right-left';
  import EllipsisVertical from '@lucide/svelte/icons/ellipsis-vertical';
  import PictureInPicture2 from '@lucide/svelte/icons/picture-in-picture-2';
  import Scale from '@lucide/svelte/icons/scale';
  import { clamp } from '../../engine/dsp/units.ts';
  import { appliesTo } from '../../engine/effects/parameters.ts';
  import { effectParam } from '../../engine/session/params.ts';
  import { findStrip } from '../../engine/session/queries.ts';
  import type { EffectSlot, Session, Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import Fader from '../controls/Fader.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { sidechainMenu } from '../mixer/routing-menus.ts';
  import PluginControls from '../plugins/PluginControls.svelte';
  import { pluginPresetMenu, pluginPresetName } from '../plugins/presets.ts';
  import { displayOf } from './displays/registry.ts';
  import BranchList from './BranchList.svelte';
  import BypassButton from './BypassButton.svelte';
  import { effectMenu, isOnClip, onEffectKey } from './effect-actions.ts';
  import { dragEffect } from './effect-drag.svelte.ts';
  import { EffectView } from './effect-view.svelte.ts';
  import EffectControls from './EffectControls.svelte';
  import { isDryWet } from './param-layout.ts';
  import { presetMenu, presetName } from './presets.ts';
  import { editorKey, rackLayout } from './rack-layout.svelte.ts';
  import { watching } from './watching.svelte.ts';

  interface Props {
    session: Session;
    strip: Strip;
    slot: EffectSlot;
    isFloating?: boolean;
  }
  const { session, strip, slot, isFloating = false }: Props = $props();

  /** Displays have their natural width in a body of this height, and widen in a taller one. */
  const USUAL_HEIGHT = 200;

  const view = new EffectView(() => ({ strip, slot }));
  const { label, description, takesSidechain, sidechainWhen, params } = $derived(view.definition);
  const Display = $derived(displayOf(view.definition));
  const isCompared = $derived(view.isMeasured && watching.compared === slot.id);
  const key = $derived(slot.sidechain === null ? undefined : findStrip(session, slot.sidechain));

  const blendName = $derived(Object.keys(params).find((name) => isDryWet(params[name])));
  const blend = new ParamControl(
    () => strip,
    () => effectParam(slot.id, blendName ?? ''),
  );

  let height = $state(0);

  const showMenu = (event: Event): void => showContextMenu(event, effectMenu(strip, slot));
</script>

<div class="card" class:compared={isCompared} role="group" aria-label={label} data-effect={slot.id}>
  <div class="bar">
    <BypassButton {strip} {slot} {label} />
    <button
      type="button"
      class="name"
      class:muted={slot.bypass}
      use:tooltip={{ text: `${description} Drag to move it, with Alt to copy.`, shortcut: 'Alt+← →' }}
      onpointerdown={(event) => dragEffect(event, strip, slot)}
      onkeydown={(event) => onEffectKey(event, strip, slot)}
      oncontextmenu={showMenu}
    >
      <span>{label}</span>
    </button>
    {#if key || (takesSidechain && !isOnClip(strip) && appliesTo({ when: sidechainWhen }, slot.params))}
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
      text={(slot.plugin ? pluginPresetName(slot, slot.plugin) : presetName(strip, slot)) ?? 'Custom'}
      tip="Presets"
      entries={() => (slot.plugin ? pluginPresetMenu(strip, slot, slot.plugin) : presetMenu(strip, slot))}
    />
    {#if blendName}
      <div class="blend">
        <Fader control={blend} orientation="horizontal" caption={params[blendName].label} />
      </div>
    {/if}
    {#if !isFloating}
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
      <IconButton
        icon={PictureInPicture2}
        label="Pop out {label}"
        tip="Pop out"
        disabled={isOnClip(strip)}
        size={22}
        onclick={() => rackLayout.popOut(editorKey(strip, slot))}
      />
      <IconButton
        icon={ChevronsRightLeft}
        label="Collapse {label}"
        tip="Collapse"
        size={22}
        onclick={() => rackLayout.collapsed.add(editorKey(strip, slot))}
      />
    {/if}
    <IconButton icon={EllipsisVertical} label="{label} menu" size={22} onclick={showMenu} />
  </div>
  <div class="body" bind:clientHeight={height}>
    {#if Display}
      <div
        class="display"
        class:faded={slot.bypass || isCompared}
        style:--plot-scale={clamp(height / USUAL_HEIGHT, 0.9, 1.35)}
      >
        {#key view.isMeasured}<Display {view} />{/key}
      </div>
    {/if}
    {#if slot.branches}<BranchList {view} />{:else if slot.plugin}<PluginControls
        {view}
        plugin={slot.plugin}
        {height}
      />{:else}<EffectControls {view} {height} />{/if}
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
    gap: 3px;
    align-items: center;
    padding: 3px;
    border-bottom: 1px solid var(--line);
  }
  .bar > :global(.menu-button) {
    width: 96px;
  }
  .blend {
    width: 76px;
    height: 20px;
  }
  .name {
    flex: 1;
    align-self: stretch;
    padding-right: var(--space-1);
    font-weight: 600;
    text-align: left;
    white-space: nowrap;
    cursor: grab;
    touch-action: none;
  }
  .name span {
    padding: 2px var(--space-1);
    border-radius: 3px;
  }
  /* Around the whole handle, the ring would look like a text field. */
  .name:focus-visible {
    outline: none;
  }
  .name:focus-visible span {
    outline: 2px solid var(--accent);
    outline-offset: -1px;
  }
  .body {
    display: flex;
    flex: 1;
    gap: var(--space-1);
    justify-content: center;
    min-height: 0;
    margin: 6px;
  }
  .display {
    display: flex;
    flex: 1 0 auto;
    gap: var(--space-1);
    max-height: 420px;
  }
  .faded {
    filter: grayscale(1);
  }
</style>
