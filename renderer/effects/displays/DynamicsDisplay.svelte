<!-- The static curve in decibels, with the key's level on it, beside the gain reduction over time. -->
<script lang="ts">
  import { dbToGain, gainToDb } from '../../../engine/dsp/units.ts';
  import { DYNAMICS_DISPLAY } from '../../../engine/effects/dynamics-display.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { formatFixed } from '../../controls/format.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawDot, drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import ReductionDisplay from './ReductionDisplay.svelte';

  const { view }: { view: EffectView } = $props();

  const FLOOR_DB = -72;

  let plot: Plot;
  let inputDb = FLOOR_DB;

  const transfer = $derived(view.definition.transfer?.(view.modulatedValues) ?? ((sample: number) => sample));

  $effect(() =>
    view.onFigures((figures) => {
      inputDb = Math.min(0, figures[DYNAMICS_DISPLAY.inputDb]);
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { colors } = theme;
    const { width, height } = surface;
    const positionOf = (db: number): number => 1 - db / FLOOR_DB;
    const curve = (position: number): number =>
      height * (1 - positionOf(gainToDb(transfer(dbToGain(FLOOR_DB * (1 - position))))));
    for (const db of [-54, -36, -18]) {
      drawRule(surface, 'row', height * (1 - positionOf(db)));
      drawRule(surface, 'column', width * positionOf(db));
      drawLabel(surface, formatFixed(db, 0), width * positionOf(db), height - 7, 'center');
    }
    drawRule(surface, 'column', width * positionOf(Number(view.modulatedValues.thresholdDb)), true);
    drawCurve(surface, (position) => height * (1 - position), { color: colors['line-strong'], lineWidth: 1 });
    drawCurve(surface, curve, { color: colors.accent, lineWidth: 2 });
    if (inputDb > FLOOR_DB)
      drawDot(surface, width * positionOf(inputDb), curve(positionOf(inputDb)), colors.play);
  }
</script>

<Plot bind:this={plot} label="Output level against input level" width={176} {paint} />
<ReductionDisplay {view} />
