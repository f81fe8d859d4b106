<!-- The last few seconds of one figure, scrolling to the left. -->
<script lang="ts">
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawLabel, drawRule } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';

  interface Props {
    label: string;
    /** From 0 to 1 of the height. The area between the trace and 0 is shaded. */
    positionOf: (value: number) => number;
    ticks: readonly number[];
    format: (value: number) => string;
    width: number;
  }
  const { label, positionOf, ticks, format, width }: Props = $props();

  const SLOTS = 200;
  const SLOT_MS = 20;
  const HEADING_PIXELS = 18;

  const values = new Float32Array(SLOTS);
  let newestSlot = 0;
  let plot: Plot;

  export function add(value: number): void {
    const slot = Math.floor(performance.now() / SLOT_MS);
    const passed = Math.min(slot - newestSlot, SLOTS);
    const kept = passed === 0 ? Math.max(value, values[SLOTS - 1]) : value;
    values.copyWithin(0, passed).fill(kept, SLOTS - Math.max(1, passed));
    newestSlot = slot;
    plot.repaint();
  }

  function paint(surface: Surface): void {
    const heightOf = (value: number): number =>
      HEADING_PIXELS + positionOf(value) * (surface.height - HEADING_PIXELS - 2);
    for (const tick of ticks) {
      drawRule(surface, 'row', heightOf(tick));
      drawLabel(surface, format(tick), 3, heightOf(tick) + 7);
    }
    const heightAt = (position: number): number => heightOf(values[Math.round(position * (SLOTS - 1))]);
    drawCurve(surface, heightAt, { color: theme.colors.mute, fillTo: heightOf(0) });
    drawLabel(surface, label, 3, 9);
    drawLabel(surface, format(values[SLOTS - 1]), surface.width - 3, 9, 'right');
  }
</script>

<Plot bind:this={plot} {label} {width} {paint} />
