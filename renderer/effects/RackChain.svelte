<!-- One chain in the rack. A container is followed by the chain of its chosen branch, within one frame. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import type { BranchRef } from '../../engine/session/chains.ts';
  import { isTrack } from '../../engine/session/queries.ts';
  import type { EffectSlot, Session, Strip } from '../../engine/session/types.ts';
  import InstrumentCard from '../instruments/InstrumentCard.svelte';
  import { branchColor, branchLabel } from './branches.ts';
  import CollapsedCard from './CollapsedCard.svelte';
  import { chooseEffect } from './effect-actions.ts';
  import EffectCard from './EffectCard.svelte';
  import ProbeDot from './ProbeDot.svelte';
  import { editorKey, rackLayout } from './rack-layout.svelte.ts';
  import RackChain from './RackChain.svelte';

  interface Props {
    session: Session;
    strip: Strip;
    effects: readonly EffectSlot[];
    /** For the chain of a branch. */
    within?: { into: BranchRef; name: string };
  }
  const { session, strip, effects, within }: Props = $props();

  const into = $derived(within?.into);
  const isFirst = $derived(effects.length === 0 && !within);
</script>

{#if !within && isTrack(strip) && strip.instrument}
  {#key strip.instrument.type}<InstrumentCard track={strip} slot={strip.instrument} />{/key}
{/if}
<ProbeDot {strip} {effects} {into} index={0} />
{#each effects as slot, index (`${slot.type}:${slot.id}`)}
  {@const key = editorKey(strip, slot)}
  {@const branch = rackLayout.branchOf(strip, slot)}
  {#if rackLayout.collapsed.has(key) || rackLayout.floating.has(key)}
    <CollapsedCard {strip} {slot} />
  {:else}
    <EffectCard {session} {strip} {slot} />
  {/if}
  {#if branch && !rackLayout.collapsed.has(key)}
    {@const name = branchLabel(slot, branch)}
    <div
      class="branch"
      role="group"
      aria-label="Effects of {name}"
      style:--color={branchColor(slot, branch)}
      data-container={slot.id}
      data-branch={branch.id}
    >
      <RackChain
        {session}
        {strip}
        effects={branch.effects}
        within={{ into: { effect: slot.id, branch: branch.id }, name }}
      />
    </div>
  {/if}
  <ProbeDot {strip} {effects} {into} index={index + 1} />
{/each}
<button
  type="button"
  class="add"
  data-adds-effect
  class:wide={isFirst}
  onclick={() => chooseEffect(strip, { into })}
>
  <Plus size={18} />
  {#if within}Add to {within.name}{:else if isFirst}Add the first effect to {strip.name}{:else}Add effect{/if}
</button>

<style>
  .branch {
    display: flex;
    flex: none;
    margin-left: -4px;
    padding: 0 4px 2px 4px;
    border: 1px solid var(--color);
    border-top-width: 3px;
    border-left: none;
    border-radius: 0 6px 6px 0;
    background: color-mix(in srgb, var(--color) 8%, transparent);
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
