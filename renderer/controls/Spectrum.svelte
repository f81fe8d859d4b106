<script lang="ts">
  import type { Surface } from './canvas.ts';
  import { formatFixed } from './format.ts';
  import Plot from './Plot.svelte';
  import {
    drawFrequencyGrid,
    drawLabel,
    drawRule,
    FINE_GRID_PIXELS,
    SPECTRUM_FLOOR_DB,
    SpectrumTrace,
  } from './plots.ts';
  import { theme } from './theme.svelte.ts';

  const { label }: { label: string } = $props();

  const trace = new SpectrumTrace();
  let other: SpectrumTrace | undefined;
  let plot: Plot;

  /** `otherDb` is drawn over it as a line. */
  export function show(spectrumDb: Float32Array | null, otherDb?: Float32Array): void {
    other = otherDb && (other ?? new SpectrumTrace());
    if (otherDb) other?.take(otherDb);
    trace.take(spectrumDb);
    plot.repaint();
  }

  function paint(surface: Surface): void {
    const isRoomy = surface.height >= 64;
    const isWide = surface.width >= FINE_GRID_PIXELS;
    drawFrequencyGrid(surface, isRoomy);
    for (const db of isRoomy ? [-24, -48, -72] : []) {
      const y = (db / SPECTRUM_FLOOR_DB) * surface.height;
      drawRule(surface, 'row', y);
      if (isWide) drawLabel(surface, formatFixed(db, 0), surface.width - 3, y - 5, 'right');
    }
    const isFalling = trace.draw(surface, theme.colors.accent);
    if (other?.draw(surface, theme.colors.warning, 1, false) || isFalling) plot.repaint();
  }
</script>

<Plot bind:this={plot} {label} {paint} />
