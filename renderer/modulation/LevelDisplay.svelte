<!-- The last few seconds of a modulator's output. -->
<script lang="ts">
  import type { Modulator, Strip } from '../../engine/session/types.ts';
  import type { Surface } from '../controls/canvas.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawCurve } from '../controls/plots.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import { outputOf } from './heard.ts';

  const { strip, modulator, label }: { strip: Strip; modulator: Modulator; label: string } = $props();

  const SLOTS = 120;
  const SLOT_MS = 20;
  const MARGIN_PIXELS = 3;

  const outputs = new Float32Array(SLOTS);
  let newestSlot = 0;

  function paint(surface: Surface): void {
    const slot = Math.floor(performance.now() / SLOT_MS);
    const passed = Math.min(slot - newestSlot, SLOTS);
    outputs.copyWithin(0, passed).fill(outputOf(strip, modulator), SLOTS - Math.max(1, passed));
    newestSlot = slot;
    const heightOf = (output: number): number =>
      MARGIN_PIXELS + (surface.height - 2 * MARGIN_PIXELS) * (1 - output);
    drawCurve(surface, (position) => heightOf(outputs[Math.round(position * (SLOTS - 1))]), {
      color: theme.colors.modulation,
      fillTo: heightOf(0),
    });
  }
</script>

<Plot {label} {paint} />
