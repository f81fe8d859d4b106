<!-- The level of one note, which is held a little past its decay. -->
<script lang="ts">
  import { curveSegment } from '../../engine/dsp/envelopes/shapes.ts';
  import { FALL_CURVE, RISE_CURVE } from '../../engine/instruments/voices/envelope.ts';
  import type { Surface } from '../controls/canvas.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawCurve, drawRule, drawTimeGrid } from '../controls/plots.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import type { EffectView } from '../effects/effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const MARGIN_PIXELS = 14;

  function paint(surface: Surface): void {
    const [attack, decay, sustain, release] = ['attack', 'decay', 'sustain', 'release'].map((name) =>
      Number(view.values[name]),
    );
    const held = 1.25 * (attack + decay) + 0.05;
    const total = 1.05 * (held + release);
    const levelAt = (seconds: number): number => {
      if (seconds < attack) return curveSegment(0, 1, seconds / attack, RISE_CURVE);
      if (seconds < attack + decay) return curveSegment(1, sustain, (seconds - attack) / decay, FALL_CURVE);
      if (seconds < held) return sustain;
      return seconds < held + release ? curveSegment(sustain, 0, (seconds - held) / release, FALL_CURVE) : 0;
    };
    const floor = surface.height - MARGIN_PIXELS;
    drawTimeGrid(surface, total);
    drawRule(surface, 'column', (surface.width * held) / total, true);
    drawCurve(surface, (position) => floor - (floor - MARGIN_PIXELS) * levelAt(position * total), {
      color: theme.colors.accent,
      fillTo: floor,
    });
  }
</script>

<Plot label="Envelope of a note" width={200} {paint} />
