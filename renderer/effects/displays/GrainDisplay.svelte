<!-- Each sounding grain on the audio that it reads: left of the stereo image above, right below. -->
<script lang="ts">
  import { GRANULAR_DISPLAY as AT } from '../../../engine/effects/granular.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { formatValue } from '../../controls/format.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const QUIETEST_RANGE = 0.05;

  let plot: Plot;
  let figures: Float32Array = new Float32Array(AT.grains);

  $effect(() =>
    view.onFigures((latest) => {
      figures = latest;
      plot.repaint();
    }),
  );

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { colors } = theme;
    const middle = height / 2;
    const peaks = figures.subarray(AT.waveform, AT.waveform + AT.waveformBins);
    const range = Math.max(QUIETEST_RANGE, ...peaks);
    const binWidth = width / peaks.length;
    drawRule(surface, 'row', middle);
    context.beginPath();
    peaks.forEach((peak, bin) => {
      const reach = (0.75 * middle * peak) / range;
      context.rect(bin * binWidth, middle - reach, binWidth, 2 * reach);
    });
    context.fillStyle = colors['line-strong'];
    context.fill();

    for (let grain = 0; grain < figures[AT.grainCount]; grain++) {
      const [place, length, level, pan] = figures.subarray(AT.grains + grain * AT.grainStride);
      const [x, y] = [place * width, middle * (1 + 0.75 * pan)];
      context.fillStyle = length < 0 ? colors.mute : colors.accent;
      context.globalAlpha = 0.2 + 0.6 * level;
      context.beginPath();
      context.ellipse(x, y, Math.max(2, (Math.abs(length) * width) / 2), 1 + 3 * level, 0, 0, 2 * Math.PI);
      context.fill();
    }
    context.globalAlpha = 1;

    if (!peaks.some((peak) => peak > 0))
      return drawLabel(surface, 'Play to see the grains', width / 2, middle - 10, 'center');
    drawLabel(surface, `${figures[AT.grainCount]} grains${figures[AT.frozen] ? ', frozen' : ''}`, 4, 9);
    drawLabel(surface, formatValue(-figures[AT.seconds], 's'), 4, height - 8);
    if (!figures[AT.frozen]) drawLabel(surface, 'now', width - 4, height - 8, 'right');
  }
</script>

<Plot bind:this={plot} label="Grains on the waveform" width={280} {paint} />
