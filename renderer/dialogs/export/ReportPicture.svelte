<!-- An export's waveform, with the places where it clipped, over its spectrogram. -->
<script lang="ts">
  import type { ExportReport } from '../../../engine/offline/types.ts';
  import { spectrogramImage } from '../../arrange/waveforms/spectrogram-image.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel, drawRule, frequencyPosition } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { formatSeconds } from '../../state/time-units.ts';

  const { report }: { report: ExportReport } = $props();

  const HEADROOM = 1.1;

  const image = $derived(report.columns > 0 ? spectrogramImage(report.spectrogram, report.columns) : null);

  function paintWaveform(surface: Surface): void {
    const { context, width, height } = surface;
    const { waveform, columns, clipped, frames } = report;
    const heightOf = (sample: number): number => (height / 2) * (1 - sample / HEADROOM);
    for (const sample of [-1, 0, 1]) drawRule(surface, 'row', heightOf(sample));
    context.beginPath();
    for (let column = 0; column < columns; column++) {
      const [top, bottom] = [heightOf(waveform[2 * column + 1]), heightOf(waveform[2 * column])];
      context.rect((column * width) / columns, top, width / columns, Math.max(1, bottom - top));
    }
    context.fillStyle = theme.colors.accent;
    context.fill();
    context.fillStyle = theme.colors['meter-over'];
    for (const { start, end } of clipped)
      context.fillRect((start * width) / frames, 0, Math.max(1, ((end - start) * width) / frames), height);
    drawLabel(surface, '0 dBFS', 4, heightOf(1) + 8);
  }

  function paintSpectrogram({ context, width, height }: Surface): void {
    if (image) context.drawImage(image, 0, 0, width, height);
  }
</script>

<div class="picture">
  <div class="waveform"><Plot label="Waveform of the export" paint={paintWaveform} /></div>
  <div class="spectrogram">
    <Plot label="Spectrogram of the export" paint={paintSpectrogram}>
      {#each [[100, '100 Hz'], [1000, '1 kHz'], [10_000, '10 kHz']] as const as [frequencyHz, text] (text)}
        <span class="frequency" style:bottom="{100 * frequencyPosition(frequencyHz)}%">{text}</span>
      {/each}
    </Plot>
  </div>
  <div class="times muted" aria-hidden="true">
    {#each [0, 0.25, 0.5, 0.75, 1] as fraction (fraction)}
      <span>{formatSeconds((fraction * report.frames) / report.sampleRate, 1)}</span>
    {/each}
  </div>
</div>

<style>
  .picture {
    display: grid;
    grid-template-rows: 110px 140px auto;
    gap: var(--space-1);
    font-size: 10px;
  }
  .picture > div {
    display: flex;
    justify-content: space-between;
  }
  .frequency {
    position: absolute;
    left: 2px;
    padding: 0 3px;
    border-radius: 2px;
    background: var(--surface-0);
    translate: 0 50%;
  }
</style>
