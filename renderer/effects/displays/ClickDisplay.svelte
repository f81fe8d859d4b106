<!-- A spike for each moment in which clicks were repaired. -->
<script lang="ts">
  import { DECLICK_DISPLAY } from '../../../engine/effects/declick.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import Trace from './Trace.svelte';

  const { view }: { view: EffectView } = $props();

  const MOST_CLICKS = 5;

  let trace: Trace;
  let counted = Infinity;
  $effect(() =>
    view.onFigures((figures) => {
      const count = figures[DECLICK_DISPLAY.clickCount];
      trace.add(Math.max(count - counted, 0));
      counted = count;
    }),
  );

  const positionOf = (count: number): number => 1 - Math.min(count / MOST_CLICKS, 1);
</script>

<Trace bind:this={trace} label="Clicks repaired" ticks={[2, 4]} width={200} {positionOf} format={String} />
