<script lang="ts">
  import { DYNAMICS_DISPLAY } from '../../../engine/effects/dynamics-display.ts';
  import { LIMITER_DISPLAY } from '../../../engine/effects/limiter.ts';
  import { formatFixed } from '../../controls/format.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import Trace from './Trace.svelte';

  const { view }: { view: EffectView } = $props();

  const DEEPEST_DB = 40;

  let trace: Trace;
  const { reductionDb } = $derived(view.definition.type === 'limiter' ? LIMITER_DISPLAY : DYNAMICS_DISPLAY);
  $effect(() => view.onFigures((figures) => trace.add(figures[reductionDb])));

  // The square root gives the first few decibels, where most work is done, the most room.
  const positionOf = (db: number): number => Math.sqrt(Math.min(Math.max(db, 0) / DEEPEST_DB, 1));
  const format = (db: number): string => `${formatFixed(-db, Number.isInteger(db) ? 0 : 1)} dB`;
</script>

<Trace bind:this={trace} label="Gain reduction" ticks={[3, 12, 24]} width={140} {positionOf} {format} />
