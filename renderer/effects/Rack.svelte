<!-- The selected strip's effects, from left to right as the signal passes them. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import TriangleAlert from '@lucide/svelte/icons/triangle-alert';
  import { effectDefinition } from '../../engine/effects/registry.ts';
  import type { ProbePoint } from '../../engine/graph/plan-types.ts';
  import { isTrack } from '../../engine/session/queries.ts';
  import Button from '../controls/Button.svelte';
  import { scrollAcross } from '../controls/drag.ts';
  import { host } from '../host/host.svelte.ts';
  import { rackStrip } from '../mixer/commands.ts';
  import CollapsedCard from './CollapsedCard.svelte';
  import { chooseEffect, effectLabel } from './effect-actions.ts';
  import EffectCard from './EffectCard.svelte';
  import ProbeDot from './ProbeDot.svelte';
  import ProbePanel from './ProbePanel.svelte';
  import { editorKey, rackLayout } from './rack-layout.svelte.ts';
  import RackHead from './RackHead.svelte';
  import { watching } from './watching.svelte.ts';

  const session = $derived(host.session);
  const strip = $derived(session ? rackStrip(session) : undefined);
  const compared = $derived(strip?.effects.find(({ id }) => id === watching.compared));

  $effect(() => () => watching.stopAuditioning());

  function describe({ effect, stage }: ProbePoint): string {
    const slot = strip?.effects.find(({ id }) => id === effect);
    if (!slot) return 'at the input';
    const { label, stages = [] } = effectDefinition(slot.type);
    return stage === null ? `after ${label}` : `inside ${label}: ${stages[stage]}`;
  }
</script>

{#if session && strip}
  <div class="rack">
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
      {:else if isTrack(strip) && strip.frozen !== null}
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
          <div class="chain" data-strip={strip.id} data-across onwheel={scrollAcross}>
            <ProbeDot {strip} index={0} />
            {#each strip.effects as slot, index (`${slot.type}:${slot.id}`)}
              {@const key = editorKey(strip, slot)}
              {#if rackLayout.collapsed.has(key) || rackLayout.floating.has(key)}
                <CollapsedCard {strip} {slot} />
              {:else}
                <EffectCard {session} {strip} {slot} />
              {/if}
              <ProbeDot {strip} index={index + 1} />
            {/each}
            <button
              type="button"
              class="add"
              data-adds-effect
              class:wide={strip.effects.length === 0}
              onclick={() => chooseEffect(strip)}
            >
              <Plus size={18} />
              {strip.effects.length === 0 ? `Add the first effect to ${strip.name}` : 'Add effect'}
            </button>
          </div>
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
  .chain {
    display: flex;
    flex: 1;
    padding: 6px 6px 0 0;
    overflow: scroll hidden;
  }
  .add {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: var(--space-2);
    align-items: center;
    justify-content: center;
    width: 84px;
    border: 1px dashed var(--line-strong);
    border-radius: 6px;
    color: var(--text-muted);
    cursor: pointer;
  }
  .wide {
    width: 320px;
    padding: var(--space-4);
    overflow-wrap: anywhere;
  }
  .add:hover {
    border-color: var(--accent);
    color: var(--text);
  }
</style>
