<!-- A modulator at a glance, and the handle by which it is dragged onto a knob. -->
<script lang="ts">
  import GripVertical from '@lucide/svelte/icons/grip-vertical';
  import { isPlainValue } from '../../engine/modulators/definition.ts';
  import { modulatorDefinition } from '../../engine/modulators/registry.ts';
  import { modulatorLabel, modulatorParam } from '../../engine/session/params.ts';
  import type { Modulator, Session, Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import Knob from '../controls/Knob.svelte';
  import { ParamControl } from '../controls/param-control.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { openModulator } from './actions.svelte.ts';
  import { dragModulator } from './modulator-drag.ts';
  import { modulatorMenu, removeModulator } from './modulator-menus.ts';
  import ModulatorDisplay from './ModulatorDisplay.svelte';

  interface Props {
    session: Session;
    strip: Strip;
    modulator: Modulator;
    isOpen: boolean;
  }
  const { session, strip, modulator, isOpen }: Props = $props();

  const definition = $derived(modulatorDefinition(modulator.type));
  const label = $derived(modulatorLabel(strip, modulator));
  const isKnob = $derived(isPlainValue(definition));
  const knob = new ParamControl(
    () => strip,
    () => modulatorParam(modulator.id, definition.reach),
  );

  async function onkeydown(event: KeyboardEvent): Promise<void> {
    if (event.key !== 'Delete' && event.key !== 'Backspace') return;
    event.preventDefault();
    if (await removeModulator(strip, modulator))
      document.querySelector<HTMLElement>('[data-adds-modulator]')?.focus();
  }
</script>

<div class="tile" class:open={isOpen} class:off={modulator.bypass}>
  <button
    type="button"
    aria-label={label}
    aria-expanded={isOpen}
    use:tooltip={`${label}. Drag it onto a knob or a fader, or click to edit it.`}
    onpointerdown={(event) => dragModulator(event, strip, modulator)}
    onclick={() => openModulator(strip.id, isOpen ? null : modulator.id)}
    oncontextmenu={(event) => showContextMenu(event, modulatorMenu(session, strip, modulator))}
    {onkeydown}
  >
    <span class="name"><GripVertical size={11} /><span class="truncate">{label}</span></span>
    {#if !isKnob}<ModulatorDisplay {strip} {modulator} />{/if}
  </button>
  {#if isKnob}<div class="knob"><Knob control={knob} /></div>{/if}
</div>

<style>
  .tile {
    position: relative;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface-2);
  }
  .open {
    border-color: var(--modulation);
  }
  .off {
    filter: grayscale(1);
  }
  button {
    position: absolute;
    inset: 0;
    display: flex;
    flex-direction: column;
    gap: 2px;
    align-items: stretch;
    padding: 2px 3px 3px;
    border-radius: inherit;
    cursor: grab;
    touch-action: none;
  }
  .name {
    display: flex;
    align-items: center;
    font-size: var(--text-small);
    font-weight: 600;
    line-height: 14px;
  }
  .name > :global(svg) {
    flex: none;
    color: var(--modulation);
  }
  .knob {
    position: absolute;
    top: calc(50% + 8px);
    left: 50%;
    translate: -50% -50%;
    --knob-size: 36px;
  }
</style>
