<!-- The throat, mouth and nose as the tubes that the model is made of, beside the response that they give. -->
<script lang="ts">
  import { LONGEST_TRACT_CM } from '../../../engine/dsp/voice/vocal-tract.ts';
  import { tractShapeOf } from '../../../engine/effects/voice.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import ResponseDisplay from './ResponseDisplay.svelte';

  const { view }: { view: EffectView } = $props();

  const MARGIN_PIXELS = 10;
  const WIDEST_RADIUS_CM = 3;
  const NOSE_LEAVES_AT = 0.4;

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { radii, lengthCm, velumCm } = tractShapeOf(view.values);
    // The root keeps a short tract readable while its length still shows.
    const length = (width - 2 * MARGIN_PIXELS) * Math.sqrt(lengthCm / LONGEST_TRACT_CM);
    const left = (width - length) / 2;
    const middle = 0.56 * height;
    const pixelsPerCm = (0.32 * height) / WIDEST_RADIUS_CM;
    const section = length / radii.length;

    context.beginPath();
    context.moveTo(left + NOSE_LEAVES_AT * length, middle - pixelsPerCm * Math.min(radii[3], radii[4]));
    context.quadraticCurveTo(left + NOSE_LEAVES_AT * length, 12, left + 0.8 * length, 12);
    context.lineWidth = Math.max(1, 2 * velumCm * pixelsPerCm);
    context.strokeStyle = theme.colors['line-strong'];
    context.stroke();

    context.fillStyle = theme.colors.accent;
    radii.forEach((radius, index) => {
      context.fillRect(
        left + index * section,
        middle - radius * pixelsPerCm,
        section - 1,
        2 * radius * pixelsPerCm,
      );
    });
    drawLabel(surface, 'nose', left + 0.8 * length + 4, 12);
    drawLabel(surface, 'glottis', left, height - 8);
    drawLabel(surface, 'lips', left + length, height - 8, 'right');
  }
</script>

<Plot label="Shape of the vocal tract" width={190} {paint} />
<ResponseDisplay {view} />
