<script lang="ts">
  import { envelopeOutline } from '../../engine/effects/generators/definition.ts';
  import type { ParamValues } from '../../engine/effects/parameters.ts';
  import type { Surface } from '../controls/canvas.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawCurve, drawTimeGrid } from '../controls/plots.ts';
  import { theme } from '../controls/theme.svelte.ts';

  const { values }: { values: ParamValues } = $props();

  const POINTS = 600;
  const TOP_PIXELS = 6;
  const AXIS_PIXELS = 15;

  function paint(surface: Surface): void {
    const levels = envelopeOutline(values, POINTS);
    const floor = surface.height - AXIS_PIXELS;
    const heightAt = (position: number): number =>
      floor - (floor - TOP_PIXELS) * levels[Math.round(position * (POINTS - 1))];
    drawTimeGrid(surface, Number(values.duration));
    drawCurve(surface, heightAt, { color: theme.colors.accent, fillTo: floor });
  }
</script>

<Plot label="Shape of the envelope" {paint} />
