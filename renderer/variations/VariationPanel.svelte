<!-- A grid of seeded variations of the chain, to hear, keep and breed from. -->
<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import { untrack } from 'svelte';
  import { findParam } from '../../engine/session/params.ts';
  import { MAX_SEED } from '../../engine/session/schema.ts';
  import type { Session, Strip } from '../../engine/session/types.ts';
  import { variedOf } from '../../engine/session/variations.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import NumberField from '../controls/NumberField.svelte';
  import Select from '../controls/Select.svelte';
  import { dialogs } from '../dialogs/dialogs.svelte.ts';
  import VariationTile from './VariationTile.svelte';
  import { usable, workbench } from './workbench.svelte.ts';

  const { session, strip }: { session: Session; strip: Strip } = $props();

  const SPREADS = [
    { value: 0.08, label: 'Close' },
    { value: 0.2, label: 'Near' },
    { value: 0.45, label: 'Far' },
  ];

  const varied = $derived(variedOf(session, strip));
  const grid = $derived(workbench.gridOf(session, strip));
  const kept = $derived(strip.variations);
  const { auditioned } = $derived(workbench);
  const isMarking = $derived(workbench.marking === strip.id);
  const unheard = $derived(
    strip.variedRanges.flatMap(({ param }) =>
      varied.some((range) => range.param === param) ? [] : (findParam(session, strip, param)?.label ?? []),
    ),
  );

  $effect(() => () => untrack(() => workbench.leave()));

  function toggleMarking(): void {
    workbench.endAudition();
    workbench.marking = isMarking ? null : strip.id;
  }

  function exportThem(): void {
    const [ofKept, ofGrid] = [kept, grid].map((list) => list.map((each) => usable(session, strip, each)));
    workbench.endAudition();
    void dialogs.open({ kind: 'variations', strip, kept: ofKept, grid: ofGrid });
  }
</script>

<section aria-label="Variations">
  <div class="bar">
    <Button
      pressed={isMarking}
      tip="While this is on, turning a knob marks its range, and leaves its value"
      onclick={toggleMarking}
    >
      Mark ranges
    </Button>
    <span class="muted seed">Seed</span>
    <NumberField
      label="Seed"
      value={workbench.seed}
      min={0}
      max={MAX_SEED / 2}
      integer
      width={52}
      onchange={(seed) => (workbench.seed = seed)}
    />
    <Button
      disabled={grid.length === 0}
      tip="Another grid, from the whole of each range"
      onclick={() => workbench.deal([])}
    >
      More
    </Button>
    <IconButton icon={X} label="Close variations" size={22} onclick={() => (workbench.isOpen = false)} />
  </div>
  <div class="tiles" data-scrolls>
    {#if grid.length === 0}
      <p class="muted">
        {isMarking
          ? 'Turn a knob of an effect up or down, as far as it may vary.'
          : 'Press Mark ranges and turn some knobs, or choose Vary in the menu of a knob.'}
      </p>
    {:else}
      <div class="grid fresh" role="group" aria-label="Grid">
        {#each grid as variation (variation.seed)}<VariationTile
            {session}
            {strip}
            {variation}
            {varied}
          />{/each}
      </div>
    {/if}
    {#if kept.length > 0}
      <div class="grid kept" role="group" aria-label="Kept">
        {#each kept as variation, index (index)}<VariationTile
            {session}
            {strip}
            {variation}
            {varied}
          />{/each}
      </div>
    {/if}
    {#if unheard.length > 0}<p class="muted note">
        Left out, as automated or not heard in the chain: {unheard.join(', ')}.
      </p>{/if}
  </div>
  <div class="bar">
    <Button
      disabled={kept.length === 0 || grid.length === 0}
      tip="A grid of offspring of the kept variations"
      onclick={() => workbench.deal(kept)}
    >
      Breed
    </Button>
    <Select
      label="How far offspring stray"
      tip="How far offspring stray"
      value={workbench.spread}
      options={SPREADS}
      onchange={(spread) => (workbench.spread = spread)}
    />
    <span class="seed"></span>
    <Button
      variant={auditioned ? 'primary' : 'normal'}
      disabled={!auditioned}
      tip="Set the knobs to the variation that you are hearing. Until then, an export of the session is as it was."
      onclick={() => auditioned && workbench.use(session, strip, auditioned)}
    >
      Use
    </Button>
    <Button disabled={kept.length + grid.length === 0} onclick={exportThem}>Export…</Button>
  </div>
</section>

<style>
  section {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: var(--space-1);
    width: 316px;
    padding: 6px;
    border-left: 1px solid var(--line);
    --control-height: 22px;
  }
  .bar {
    display: flex;
    gap: var(--space-1);
    align-items: center;
  }
  .seed {
    flex: 1;
    text-align: right;
  }
  .tiles {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: var(--space-1);
    min-height: 0;
    overflow: hidden auto;
  }
  .grid {
    display: grid;
    flex: none;
    grid-template-columns: repeat(4, 1fr);
    gap: 3px;
  }
  .fresh {
    flex: 1 0 auto;
    max-height: 210px;
  }
  .kept {
    padding-top: var(--space-1);
    border-top: 1px solid var(--line-strong);
  }
  p {
    margin: auto var(--space-3);
    text-align: center;
  }
  .note {
    margin: 0;
    font-size: var(--text-small);
  }
</style>
