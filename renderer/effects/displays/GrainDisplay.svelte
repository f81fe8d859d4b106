<!-- Each sounding grain on the audio that it reads: left of the stereo image above, right below. -->
<script lang="ts">
  import { clamp } from '../../../engine/dsp/units.ts';
  import { GRANULAR_DISPLAY as AT } from '../../../engine/effects/granular-display.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { followDrag } from '../../controls/drag.ts';
  import { formatValue } from '../../controls/format.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { tooltip } from '../../controls/tooltip.ts';
  import { host } from '../../host/host.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const QUIETEST_RANGE = 0.05;

  const hasFile = $derived(view.values.file !== '');

  let plot: Plot;
  let figures: Float32Array = new Float32Array(AT.grains);

  $effect(() =>
    view.onFigures((latest) => {
      figures = latest;
      plot.repaint();
    }),
  );

  /** The loop, where the scan starts, and where it has got to. */
  function drawScan({ context, width, height }: Surface): void {
    const { position, loop, loopStart, loopEnd } = view.values;
    const [from, to] = [Number(loopStart) * width, Number(loopEnd) * width];
    context.fillStyle = theme.colors.accent;
    if (loop) context.fillRect(from, height - 3, to - from, 3);
    context.fillRect(clamp(Number(position) * width - 1, 0, width - 2), 0, 2, height);
    context.fillStyle = theme.colors.text;
    if (figures[AT.grainCount] > 0) context.fillRect(figures[AT.head] * width, 0, 1, height);
  }

  function onpointerdown(press: PointerEvent & { currentTarget: HTMLElement }): void {
    if (press.button !== 0) return;
    const { left, width } = press.currentTarget.getBoundingClientRect();
    const editAt = ({ clientX }: PointerEvent) =>
      view.editOf({ position: Number(clamp((clientX - left) / width, 0, 1).toFixed(3)) });
    followDrag(press, {
      move: (event) => host.preview(editAt(event)),
      end: (event) => void host.edit(editAt(event)),
      rest: () => void host.edit(editAt(press)),
      cancel: () => host.cancelPreview(),
    });
  }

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
    if (hasFile) drawScan(surface);

    if (!peaks.some((peak) => peak > 0))
      return drawLabel(surface, 'Play to see the grains', width / 2, middle - 10, 'center');
    drawLabel(surface, `${figures[AT.grainCount]} grains${figures[AT.frozen] ? ', frozen' : ''}`, 4, 9);
    if (hasFile)
      return drawLabel(surface, formatValue(figures[AT.seconds], 's'), width - 4, height - 11, 'right');
    drawLabel(surface, formatValue(-figures[AT.seconds], 's'), 4, height - 8);
    if (!figures[AT.frozen]) drawLabel(surface, 'now', width - 4, height - 8, 'right');
  }
</script>

<Plot bind:this={plot} label="Grains on the waveform" width={280} {paint}>
  {#if hasFile}
    <div aria-hidden="true" data-scan use:tooltip={'Drag to set Position.'} {onpointerdown}></div>
  {/if}
</Plot>

<style>
  div {
    position: absolute;
    inset: 0;
    cursor: ew-resize;
    touch-action: none;
  }
</style>
