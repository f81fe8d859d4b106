<!-- Two cycles of the gain that the modulator applies, to the first channel and to the second. -->
<script lang="ts">
  import { Oscillator, type OscillatorShape } from '../../../engine/dsp/generators/oscillator.ts';
  import { syncedSeconds, type Sync } from '../../../engine/effects/motion-params.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawCurve, drawLabel, drawRule, drawTimeGrid } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { heardTempo } from '../../state/tempo.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const CYCLES = 2;
  const MARGIN_PIXELS = 20;

  function paint(surface: Surface): void {
    const { mode, shape, sync, frequency, depth, stereoPhase } = view.modulatedValues;
    const oscillator = new Oscillator({
      sampleRate: 48_000,
      frequencyHz: 0,
      shape: shape as OscillatorShape,
    });
    const [swing, lowest] = mode === 'ring' ? [Number(depth), -1] : [Number(depth) / 2, 0];
    const heightOf = (gain: number): number =>
      MARGIN_PIXELS + ((1 - gain) / (1 - lowest)) * (surface.height - 2 * MARGIN_PIXELS);
    const curve = (lead: number) => (position: number) =>
      heightOf(1 + swing * (oscillator.valueAt(CYCLES * position + lead, CYCLES / surface.width) - 1));
    drawTimeGrid(surface, CYCLES * syncedSeconds(sync as Sync, heardTempo.bpm, 1 / Number(frequency)));
    drawRule(surface, 'row', heightOf(0), true);
    if (stereoPhase !== 0) {
      drawCurve(surface, curve(Number(stereoPhase) / 360), { color: theme.colors.mute });
      drawLabel(surface, 'L', surface.width - 16, 9, 'right', theme.colors.accent);
      drawLabel(surface, 'R', surface.width - 4, 9, 'right', theme.colors.mute);
    }
    drawCurve(surface, curve(0), { color: theme.colors.accent, fillTo: heightOf(0) });
    drawLabel(surface, 'Gain', 4, 9);
  }
</script>

<Plot label="Gain that the modulator applies" width={170} {paint} />
