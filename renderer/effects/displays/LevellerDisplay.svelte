<!-- The gain that a leveller has lately ridden. -->
<script lang="ts">
  import { LEVELLER_DISPLAY } from '../../../engine/effects/leveller.ts';
  import { formatFixed } from '../../controls/format.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import Trace from './Trace.svelte';

  const { view }: { view: EffectView } = $props();

  const FURTHEST_DB = 30;

  let trace: Trace;
  $effect(() => view.onFigures((figures) => trace.add(figures[LEVELLER_DISPLAY.gainDb])));

  const positionOf = (db: number): number => (1 - db / FURTHEST_DB) / 2;
  const format = (db: number): string => `${formatFixed(db, Number.isInteger(db) ? 0 : 1)} dB`;
</script>

<Trace bind:this={trace} label="Gain" ticks={[-18, 0, 18]} width={200} {positionOf} {format} />
