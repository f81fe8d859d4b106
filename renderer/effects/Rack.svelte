<!-- The selected strip's effects, from left to right as the signal passes them. -->
<script lang="ts">
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { definitionOf } from '../../engine/effects/registry.ts';
  import type { ProbePoint } from '../../engine/graph/plan-types.ts';
  import { findSlot } from '../../engine/session/queries.ts';
  import Button from '../controls/Button.svelte';
  import { scrollAcross } from '../controls/drag.ts';
  import { host } from '../host/host.svelte.ts';
  import { rackStrip } from '../mixer/commands.ts';
  import ModulatorPanel from '../modulation/ModulatorPanel.svelte';
  import { dropOnRack } from '../variations/restore.ts';
  import VariationPanel from '../variations/VariationPanel.svelte';
  import { workbench } from '../variations/workbench.svelte.ts';
  import { effectLabel, isOnClip } from './effect-actions.ts';
  import ProbePanel from './ProbePanel.svelte';
  import RackChain from './RackChain.svelte';
  import RackHead from './RackHead.svelte';
  import { watching } from './watching.svelte.ts';

  const session = $derived(host.session);
  const strip = $derived(session ? rackStrip(session) : undefined);
  const compared = $derived(findSlot(strip, watching.compared));

  $effect(() => () => watching.stopAuditioning());

  function describe({ effect, stage }: ProbePoint): string {
    const slot = findSlot(strip, effect);
    if (!slot) return 'at the input';
    const { label, stages = [] } = definitionOf(slot);
    return stage === null ? `after ${label}` : `inside ${label}: ${stages[stage]}`;
  }
</script>

{#if session && strip}
  <div class="rack" role="none" ondrop={(event) => isOnClip(strip) || dropOnRack(event, strip)}>
    <RackHead {session} {strip} />
    <div class="main">
      {#if (watching.isListening && watching.probe) || compared}
        <div class="banner" role="status">
          <TriangleAlert size={14} />
          <span class="truncate">
            You are hearing {strip.name}
            {#if watching.isListening && watching.probe}alone, {describe(watching.probe)}{compared
                ? ', and'
                : '.'}{/if}
            {#if compared}without {effectLabel(compared)}, at the same loudness.{/if}
            An export will not sound like this.
          </span>
          <Button onclick={() => watching.hearTheMix()}>Back to the mix</Button>
        </div>
      {:else if isOnClip(strip)}
        <div class="banner clip" role="status">
          <span class="truncate">These effects belong to the clip “{strip.name}” alone.</span>
        </div>
      {:else if strip.frozen !== null}
        <div class="banner" role="status">
          <TriangleAlert size={14} />
          <span class="truncate">{strip.name} is frozen. A change to its effects unfreezes it.</span>
          <Button onclick={() => host.edit({ type: 'setStrip', strip: strip.id, changes: { frozen: null } })}>
            Unfreeze
          </Button>
        </div>
      {/if}
      <div class="row">
        {#key strip.id}
          <ModulatorPanel {session} {strip} />
          <div class="chain" data-strip={strip.id} data-across onwheel={scrollAcross}>
            <RackChain {session} {strip} effects={strip.effects} />
          </div>
          {#if workbench.isOpen && !isOnClip(strip)}<VariationPanel {session} {strip} />{/if}
        {/key}
        {#if watching.probe}<ProbePanel {strip} probe={watching.probe} name={describe(watching.probe)} />{/if}
      </div>
    </div>
  </div>
{/if}

<style>
  .rack,
  .row,
  .main {
    display: flex;
    flex: 1;
    min-width: 0;
    min-height: 0;
  }
  .rack {
    height: 100%;
    background: var(--surface-1);
  }
  .main {
    flex-direction: column;
  }
  .banner {
    display: flex;
    gap: var(--space-2);
    align-items: center;
    padding: 2px var(--space-2);
    background: var(--warning);
    color: var(--on-accent);
    font-weight: 500;
    --control-height: 20px;
  }
  .clip {
    background: var(--accent);
  }
  .chain {
    display: flex;
    flex: 1;
    padding: 6px 6px 0 0;
    overflow: scroll hidden;
  }
</style>
