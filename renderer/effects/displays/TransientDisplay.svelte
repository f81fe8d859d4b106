<!-- How far a transient shaper has lately turned the sound up, and down. -->
<script lang="ts">
  import { TRANSIENT_DISPLAY } from '../../../engine/effects/transient-shaper.ts';
  import { formatFixed } from '../../controls/format.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import Trace from './Trace.svelte';

  const { view }: { view: EffectView } = $props();

  const FURTHEST_DB = 24;
  const TICKS_DB = [6, 18];

  let boost: Trace;
  let cut: Trace;
  $effect(() =>
    view.onFigures((figures) => {
      boost.add(figures[TRANSIENT_DISPLAY.boostDb]);
      cut.add(figures[TRANSIENT_DISPLAY.cutDb]);
    }),
  );

  const shareOf = (db: number): number => Math.min(db / FURTHEST_DB, 1);
  const format = (db: number): string => `${formatFixed(db, Number.isInteger(db) ? 0 : 1)} dB`;
</script>

<Trace
  bind:this={boost}
  label="Boost"
  ticks={TICKS_DB}
  width={120}
  positionOf={(db) => 1 - shareOf(db)}
  {format}
/>
<Trace
  bind:this={cut}
  label="Cut"
  ticks={TICKS_DB}
  width={120}
  positionOf={shareOf}
  format={(db) => format(-db)}
/>
