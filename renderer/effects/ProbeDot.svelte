<!-- The wire between two effects, with the point on it that opens the probe. -->
<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import type { BranchRef } from '../../engine/session/chains.ts';
  import type { EffectSlot, Strip } from '../../engine/session/types.ts';
  import IconButton from '../controls/IconButton.svelte';
  import { effectLabel } from './effect-actions.ts';
  import { isDropTarget } from './effect-drag.svelte.ts';
  import { watching } from './watching.svelte.ts';

  interface Props {
    strip: Strip;
    effects: readonly EffectSlot[];
    into: BranchRef | undefined;
    /** The number of effects before it. */
    index: number;
  }
  const { strip, effects, into, index }: Props = $props();

  const effect = $derived(index > 0 ? effects[index - 1] : undefined);
  const point = $derived({ strip: strip.id, effect: effect?.id ?? null, stage: null });
  const isProbed = $derived((effect || !into) && watching.probe?.effect === point.effect);

  /** The probe's panel takes room from the chain, which would hide the very effect that is being probed. */
  function keepInView(dot: HTMLElement): void {
    if (isProbed) dot.scrollIntoView({ inline: 'nearest', block: 'nearest' });
  }
</script>

<div {@attach keepInView} class:target={isDropTarget(strip, index, into)}>
  {#if effect || !into}
    <IconButton
      icon={Activity}
      label={effect ? `Probe after ${effectLabel(effect)}` : 'Probe the input'}
      tip="Probe: see and hear the signal here"
      size={22}
      pressed={isProbed}
      onclick={() => (isProbed ? watching.closeProbe() : (watching.probe = point))}
    />
  {/if}
</div>

<style>
  div {
    display: grid;
    flex: none;
    place-items: center;
    width: 30px;
    background: linear-gradient(var(--line-strong) 0 0) center / 100% 1px no-repeat;
  }
  .target {
    background: linear-gradient(var(--accent) 0 0) center / 3px 100% no-repeat;
  }
  div > :global(button[aria-pressed]) {
    border: 1px solid var(--line-strong);
    border-radius: 50%;
    background: var(--surface-2);
  }
  div > :global(button[aria-pressed='true']) {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
</style>
