<!-- The gain over one note of the envelope shaper, with the gain just now. -->
<script lang="ts">
  import { ENVELOPE_SHAPER_DISPLAY as AT, shaperOutline } from '../../../engine/effects/envelope-shaper.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawDot, drawLabel, drawTimeGrid } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { host } from '../../host/host.svelte.ts';
  import { heardTempo } from '../../state/tempo.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const POINTS = 400;
  const MARGIN_PIXELS = 18;

  let plot: Plot;
  let figures: Float32Array | undefined;

  const outline = $derived(shaperOutline(view.modulatedValues, heardTempo.bpm, POINTS));

  $effect(() =>
    view.onFigures((latest) => {
      figures = latest;
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { colors } = theme;
    const heightOf = (gain: number): number => MARGIN_PIXELS + (1 - gain) * (height - 2 * MARGIN_PIXELS);
    const heightAt = (position: number): number =>
      heightOf(outline.gains[Math.round(position * (POINTS - 1))]);
    drawTimeGrid(surface, outline.seconds);
    drawCurve(surface, heightAt, { color: colors.accent, fillTo: heightOf(0) });
    drawLabel(surface, 'Gain', 4, 9);
    if (!figures || host.state.transport.state === 'stopped') return;
    if (view.modulatedValues.trigger === 'clock')
      return drawDot(surface, figures[AT.clockPhase] * width, heightOf(figures[AT.gain]), colors.play);
    context.fillStyle = colors.play;
    context.fillRect(0, heightOf(figures[AT.gain]), width, 1);
  }
</script>

<Plot bind:this={plot} label="Shape of the envelope" width={200} {paint} />
