<!-- The live spectrum of an effect's output over that of its input. -->
<script lang="ts">
  import { effectBefore } from '../../../engine/session/chains.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawFrequencyGrid, drawLabel, SpectrumTrace } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import { watching } from '../watching.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const [input, output] = [new SpectrumTrace(), new SpectrumTrace()];
  let plot: Plot;

  const previous = $derived(effectBefore(view.strip, view.id));

  const follow = (effect: string | null, trace: SpectrumTrace): (() => void) =>
    watching.tap({ strip: view.stripId, effect, stage: null }, ({ spectrumDb }) => {
      trace.take(spectrumDb);
      plot.repaint();
    });
  $effect(() => (plot.isInView() ? follow(previous, input) : undefined));
  $effect(() => (plot.isInView() ? follow(view.id, output) : undefined));

  function paint(surface: Surface): void {
    const { colors } = theme;
    drawFrequencyGrid(surface);
    const areFalling = [input.draw(surface, colors['text-muted'], 0), output.draw(surface, colors.accent)];
    drawLabel(surface, 'in', surface.width - 26, 9, 'right');
    drawLabel(surface, 'out', surface.width - 4, 9, 'right', colors.accent);
    if (areFalling.includes(true)) plot.repaint();
  }
</script>

<Plot bind:this={plot} label="Spectrum before and after {view.definition.label}" width={240} {paint} />
