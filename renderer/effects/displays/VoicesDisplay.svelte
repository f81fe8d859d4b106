<!-- The delay of each voice of a chorus over one sweep, with a dot where it is now. -->
<script lang="ts">
  import { SWEEP_DISPLAY } from '../../../engine/effects/sweep.ts';
  import { delayAt, type SweptDelayValues } from '../../../engine/effects/swept-delay.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { formatFixed } from '../../controls/format.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawDot, drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const MARGIN_PIXELS = 20;
  /** A slight sweep looks slight. */
  const LEAST_SPAN_SECONDS = 0.005;

  let plot: Plot;
  let phase = 0;

  $effect(() =>
    view.onFigures((figures) => {
      phase = figures[SWEEP_DISPLAY.phase];
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { colors } = theme;
    const values = view.modulatedValues as unknown as Required<SweptDelayValues>;
    const { delay, depth, voices, stereoPhase } = values;
    const heightOf = (seconds: number): number =>
      surface.height / 2 -
      ((seconds - delay - depth / 2) / Math.max(depth, LEAST_SPAN_SECONDS)) *
        (surface.height - 2 * MARGIN_PIXELS);
    for (const [seconds, offset] of [
      [delay, 9],
      [delay + depth, -8],
    ]) {
      drawRule(surface, 'row', heightOf(seconds));
      drawLabel(surface, `${formatFixed(1000 * seconds, 1)} ms`, 3, heightOf(seconds) + offset);
    }
    for (const [lead, color] of [
      [stereoPhase / 360, colors.mute],
      [0, colors.accent],
    ] as const) {
      for (let voice = 0; voice < voices; voice++) {
        const curve = (position: number): number =>
          heightOf(delayAt(values, position + (voice + lead) / voices));
        drawCurve(surface, curve, { color });
        drawDot(surface, phase * surface.width, curve(phase), color);
      }
    }
    drawLabel(surface, 'L', surface.width - 16, 9, 'right', colors.accent);
    drawLabel(surface, 'R', surface.width - 4, 9, 'right', colors.mute);
  }
</script>

<Plot bind:this={plot} label="Delay of each voice over one sweep" width={190} {paint} />
