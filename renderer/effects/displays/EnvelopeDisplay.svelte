<script lang="ts">
  import { ENVELOPE_SHAPER_DISPLAY } from '../../../engine/effects/envelope-shaper.ts';
  import { formatValue } from '../../controls/format.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import Trace from './Trace.svelte';

  const { view }: { view: EffectView } = $props();

  let trace: Trace;
  $effect(() => view.onFigures((figures) => trace.add(figures[ENVELOPE_SHAPER_DISPLAY.gain])));
</script>

<Trace
  bind:this={trace}
  label="Gain"
  ticks={[0.5, 1]}
  width={200}
  positionOf={(gain) => 1 - gain}
  format={(gain) => formatValue(Number(gain.toFixed(2)), 'fraction')}
/>
