<!-- The waveform and the spectrum at one point of a chain. -->
<script lang="ts">
  import { gainToDb } from '../../engine/dsp/units.ts';
  import type { ProbePoint } from '../../engine/graph/plan-types.ts';
  import type { Surface } from '../controls/canvas.ts';
  import { formatDb } from '../controls/format.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawCurve, drawRule } from '../controls/plots.ts';
  import Spectrum from '../controls/Spectrum.svelte';
  import { theme } from '../controls/theme.svelte.ts';
  import type { ScopeRange } from './scope-range.ts';
  import { watching } from './watching.svelte.ts';

  interface Props {
    point: ProbePoint;
    name: string;
    range: ScopeRange;
    isHeld: boolean;
  }
  const { point, name, range, isHeld }: Props = $props();

  let scope: Plot;
  let spectrum: Spectrum;
  let samples: Float32Array = new Float32Array(2);
  let peak = $state(0);

  $effect(() =>
    watching.tap(
      point,
      ({ waveform, spectrumDb }) => {
        if (isHeld) return;
        samples = waveform;
        peak = waveform.reduce((highest, sample) => Math.max(highest, Math.abs(sample)), 0);
        range.take(peak);
        scope.repaint();
        spectrum.show(spectrumDb);
      },
      true,
    ),
  );

  /** The steepest rise through zero in the first half, from which a steady tone stands still. */
  function trigger(): number {
    let best = 0;
    let steepest = 0;
    for (let frame = 1; frame < samples.length / 2; frame++) {
      const rise = samples[frame] - samples[frame - 1];
      if (samples[frame - 1] <= 0 && samples[frame] > 0 && rise > steepest) [best, steepest] = [frame, rise];
    }
    return best;
  }

  function paint(surface: Surface): void {
    const middle = surface.height / 2;
    const start = trigger();
    const shown = Math.floor(samples.length / 2) - 1;
    drawRule(surface, 'row', middle);
    const heightAt = (position: number): number =>
      middle * (1 - (0.85 * samples[start + Math.round(position * shown)]) / range.amplitude);
    drawCurve(surface, heightAt, { color: theme.colors.play, lineWidth: 1 });
  }
</script>

<Plot bind:this={scope} label="Waveform: {name}" {paint}>
  <span class="muted">{formatDb(gainToDb(peak))} dB</span>
</Plot>
<Spectrum bind:this={spectrum} label="Spectrum: {name}" />

<style>
  span {
    position: absolute;
    top: 0;
    right: 0;
    padding: 0 4px;
    border-radius: 0 0 0 3px;
    background: var(--surface-0);
    font-size: 10px;
  }
</style>
