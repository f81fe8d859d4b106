<!-- Output against input, with the part of the curve that the signal reaches lit up. -->
<script lang="ts">
  import { SHAPER_DISPLAY } from '../../../engine/effects/shaper-display.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawDot, drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const HEADROOM = 1.15;
  const FALL_PER_PAINT = 0.93;

  let plot: Plot;
  let inputPeak = 0;
  let reach = 0;

  const transfer = $derived(view.definition.transfer?.(view.modulatedValues) ?? ((sample: number) => sample));

  $effect(() =>
    view.onFigures((figures) => {
      inputPeak = Math.min(1, figures[SHAPER_DISPLAY.inputPeak]);
      reach = Math.max(reach, inputPeak);
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { colors } = theme;
    const heightOf = (sample: number): number => (surface.height / 2) * (1 - sample / HEADROOM);
    const curve = (position: number): number => heightOf(transfer(2 * position - 1));
    for (const sample of [-1, 0, 1]) drawRule(surface, 'row', heightOf(sample));
    drawRule(surface, 'column', surface.width / 2);
    drawLabel(surface, 'out', surface.width / 2 - 4, heightOf(1) + 8, 'right');
    drawLabel(surface, 'in', surface.width - 4, heightOf(0) + 8, 'right');
    drawCurve(surface, (position) => heightOf(2 * position - 1), {
      color: colors['line-strong'],
      lineWidth: 1,
    });
    drawCurve(surface, curve, { color: colors.accent });
    if (reach < 0.002) return;
    const [from, to] = [(1 - reach) / 2, (1 + reach) / 2];
    drawCurve(surface, curve, { color: colors.play, lineWidth: 3, fillTo: heightOf(0), from, to });
    for (const position of [from, to])
      drawDot(surface, position * surface.width, curve(position), colors.play);
    if (reach <= inputPeak) return;
    reach = Math.max(inputPeak, reach * FALL_PER_PAINT);
    plot.repaint();
  }
</script>

<Plot bind:this={plot} label="Transfer curve of {view.definition.label}" width={196} {paint} />
