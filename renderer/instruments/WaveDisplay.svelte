<!-- Two cycles of the synth's oscillators as a note begins, before the filter. -->
<script lang="ts">
  import { semitonesToRatio } from '../../engine/dsp/units.ts';
  import type { Surface } from '../controls/canvas.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawCurve, drawRule } from '../controls/plots.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import type { EffectView } from '../effects/effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const CYCLES = 2;
  const TURN = 2 * Math.PI;

  const saw = (phase: number): number => 2 * (phase - Math.round(phase));

  function oscillator(place: number): (cycles: number) => number {
    const { values } = view;
    const [level, semitones, width, index, ratio] = ['level', 'semitones', 'width', 'fmIndex', 'fmRatio'].map(
      (name) => Number(values[name + place]),
    );
    const waves: Record<string, (phase: number) => number> = {
      saw,
      pulse: (phase) => saw(phase) - saw(phase + width),
      triangle: (phase) => 2 * Math.abs(saw(phase + 0.25)) - 1,
      sine: (phase) => Math.sin(TURN * phase + index * Math.sin(TURN * ratio * phase)),
    };
    const wave = waves[String(values[`wave${place}`])];
    const pitch = Math.min(
      ...[1, 2].map((other) => (values[`level${other}`] ? Number(values[`semitones${other}`]) : 48)),
    );
    return (cycles) => level * wave(cycles * semitonesToRatio(semitones - pitch));
  }

  function paint(surface: Surface): void {
    const [first, second] = [1, 2].map(oscillator);
    const sum = (position: number): number => first(CYCLES * position) + second(CYCLES * position);
    const reach = Math.max(1, ...Array.from({ length: 400 }, (_, step) => Math.abs(sum(step / 400))));
    const middle = surface.height / 2;
    drawRule(surface, 'row', middle);
    drawCurve(surface, (position) => middle * (1 - (0.8 * sum(position)) / reach), {
      color: theme.colors.accent,
      fillTo: middle,
    });
  }
</script>

<Plot label="Waveform of the oscillators" width={200} {paint} />
