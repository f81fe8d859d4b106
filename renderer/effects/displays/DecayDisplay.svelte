<!-- How the reverb's lows and highs die away, in decibels. -->
<script lang="ts">
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawLabel, drawTimeGrid } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const TOP_PIXELS = 20;
  const AXIS_PIXELS = 16;

  function paint(surface: Surface): void {
    const [decay, preDelay, damping] = ['decay', 'preDelay', 'damping'].map((name) =>
      Number(view.modulatedValues[name]),
    );
    // The axis grows more slowly than the tail, so that a longer tail looks longer.
    const seconds = preDelay + 1.05 * Math.max(decay, Math.sqrt(4 * decay));
    const floor = surface.height - AXIS_PIXELS;
    const drawTail = (decaySeconds: number, color: string): void =>
      drawCurve(
        surface,
        (position) => TOP_PIXELS + ((floor - TOP_PIXELS) * (position * seconds - preDelay)) / decaySeconds,
        {
          color,
          fillTo: floor,
          from: preDelay / seconds,
          to: (preDelay + decaySeconds) / seconds,
        },
      );
    drawTimeGrid(surface, seconds);
    drawTail(decay, theme.colors.accent);
    // At full damping the highs fall ten times as fast.
    drawTail(decay / 10 ** damping, theme.colors.mute);
    drawLabel(surface, 'Fall to −60 dB', 4, 9);
    drawLabel(surface, 'lows', surface.width - 36, 9, 'right', theme.colors.accent);
    drawLabel(surface, 'highs', surface.width - 4, 9, 'right', theme.colors.mute);
  }
</script>

<Plot label="Decay of the reverb" width={210} {paint} />
