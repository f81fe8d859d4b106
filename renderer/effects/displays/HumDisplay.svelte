<!-- The spectrum before and after, beside the level of the hum that is being subtracted. -->
<script lang="ts">
  import { DEHUM_DISPLAY } from '../../../engine/effects/dehum.ts';
  import { formatFixed } from '../../controls/format.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import SpectraDisplay from './SpectraDisplay.svelte';
  import Trace from './Trace.svelte';

  const { view }: { view: EffectView } = $props();

  /** A trace rests at 0, so it is given the height above this. */
  const FLOOR_DB = -100;

  let trace: Trace;
  $effect(() => view.onFigures((figures) => trace.add(Math.max(figures[DEHUM_DISPLAY.humDb] - FLOOR_DB, 0))));

  const positionOf = (db: number): number => Math.max(1 + db / FLOOR_DB, 0);
  const format = (db: number): string => (db > 0 ? `${formatFixed(db + FLOOR_DB, 0)} dB` : 'none');
</script>

<SpectraDisplay {view} />
<Trace bind:this={trace} label="Hum" ticks={[30, 70]} width={120} {positionOf} {format} />
