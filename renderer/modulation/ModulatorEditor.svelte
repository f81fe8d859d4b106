<script lang="ts">
  import ChevronsLeft from '@lucide/svelte/icons/chevrons-left';
  import EllipsisVertical from '@lucide/svelte/icons/ellipsis-vertical';
  import Power from '@lucide/svelte/icons/power';
  import { appliesTo } from '../../engine/effects/parameters.ts';
  import { modulatorDefinition } from '../../engine/modulators/registry.ts';
  import { STEP_GROUP } from '../../engine/modulators/steps.ts';
  import { modulatorLabel } from '../../engine/session/params.ts';
  import { findStrip } from '../../engine/session/queries.ts';
  import type { Modulator, Session, Strip } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { openModulator } from './actions.svelte.ts';
  import { followMenu, modulatorMenu, setModulator, targetMenu } from './modulator-menus.ts';
  import ModulatorDisplay from './ModulatorDisplay.svelte';
  import ModulatorParam from './ModulatorParam.svelte';
  import StepBar from './StepBar.svelte';
  import TargetRow from './TargetRow.svelte';

  const { session, strip, modulator }: { session: Session; strip: Strip; modulator: Modulator } = $props();

  const definition = $derived(modulatorDefinition(modulator.type));
  const label = $derived(modulatorLabel(strip, modulator));
  const specs = $derived(Object.entries(definition.params));
  const knobs = $derived(
    specs.filter(([, spec]) => spec.group !== STEP_GROUP && appliesTo(spec, modulator.params)),
  );
  const stepCount = $derived(
    specs.some(([, { group }]) => group === STEP_GROUP) ? Number(modulator.params.length) : 0,
  );
  const key = $derived(modulator.sidechain === null ? undefined : findStrip(session, modulator.sidechain));
</script>

<div class="editor" role="group" aria-label="{label} editor">
  <div class="bar">
    <IconButton
      icon={Power}
      label="{label} on"
      tip={modulator.bypass ? 'Bypassed. Switch it on' : 'Bypass'}
      pressed={!modulator.bypass}
      size={22}
      onclick={() => setModulator(strip, modulator, { bypass: !modulator.bypass })}
    />
    <span class="name truncate" use:tooltip={definition.description}>{label}</span>
    {#if definition.listen}
      <MenuButton
        label="{label} follows"
        text={key?.name ?? 'Its own strip'}
        isActive={key !== undefined}
        entries={() => followMenu(session, strip, modulator)}
      />
    {/if}
    <MenuButton
      label="{label} targets"
      text="Assign to"
      tip="Choose what it moves, or drag its tile onto a knob"
      entries={() => targetMenu(session, strip, modulator)}
    />
    <IconButton
      icon={ChevronsLeft}
      label="Close {label}"
      tip="Close"
      size={22}
      onclick={() => openModulator(strip.id, null)}
    />
    <IconButton
      icon={EllipsisVertical}
      label="{label} menu"
      size={22}
      onclick={(event) => showContextMenu(event, modulatorMenu(session, strip, modulator))}
    />
  </div>
  <div class="body">
    <div class="upper">
      <div class="display" class:faded={modulator.bypass}>
        {#each { length: stepCount }, index (index)}
          <StepBar {strip} {modulator} {index} />
        {:else}
          <ModulatorDisplay {strip} {modulator} />
        {/each}
      </div>
      <div class="targets" data-scrolls>
        {#each modulator.targets as target (target.param)}
          <TargetRow {session} {strip} {modulator} {target} />
        {:else}
          <p class="muted">It moves nothing yet. Drag its tile onto a knob or a fader.</p>
        {/each}
      </div>
    </div>
    <div class="knobs">
      {#each knobs as [name, spec] (name)}
        <div class:wide={spec.kind === 'choice' || name === 'beats'}>
          <ModulatorParam {strip} {modulator} {name} {spec} />
        </div>
      {/each}
    </div>
  </div>
</div>

<style>
  .editor {
    display: flex;
    flex: none;
    flex-direction: column;
    width: 412px;
    border: 1px solid var(--modulation);
    border-radius: 6px;
    background: var(--surface-2);
  }
  .bar {
    display: flex;
    gap: 3px;
    align-items: center;
    padding: 3px;
    border-bottom: 1px solid var(--line);
  }
  .bar > :global(.menu-button) {
    width: 92px;
  }
  .name {
    flex: 1;
    padding: 0 var(--space-1);
    font-weight: 600;
  }
  .body {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 6px;
    min-height: 0;
    margin: 6px;
  }
  .upper {
    display: grid;
    flex: 1;
    grid-template: minmax(0, 1fr) / 1fr 1.15fr;
    gap: 6px;
    min-height: 0;
  }
  .display {
    display: flex;
    gap: 2px;
    min-width: 0;
  }
  .faded {
    filter: grayscale(1);
  }
  .targets {
    display: flex;
    flex-direction: column;
    gap: 3px;
    min-width: 0;
    overflow: hidden auto;
  }
  p {
    margin: auto var(--space-2);
    font-size: var(--text-small);
    text-align: center;
  }
  .knobs {
    display: flex;
    justify-content: center;
    --knob-size: 34px;
  }
  .knobs > div {
    width: 54px;
  }
  .knobs > .wide {
    width: 90px;
  }
</style>
