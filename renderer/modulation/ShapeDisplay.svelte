<!-- The course of a modulator that runs through cycles, worked out by the engine's own code, and where it is now. -->
<script lang="ts">
  import { Moment } from '../../engine/modulators/definition.ts';
  import { modulatorDefinition } from '../../engine/modulators/registry.ts';
  import type { Modulator, Strip } from '../../engine/session/types.ts';
  import type { Surface } from '../controls/canvas.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawCurve, drawDot, drawRule } from '../controls/plots.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import { readingOf } from './readings.svelte.ts';

  const { strip, modulator, label }: { strip: Strip; modulator: Modulator; label: string } = $props();

  const MARGIN_PIXELS = 5;
  /** What does not repeat is shown a page at a time. */
  const PAGE_CYCLES = 8;

  const definition = $derived(modulatorDefinition(modulator.type));
  const params = $derived(modulator.params);
  const shape = $derived(definition.create(params));
  const cyclesShown = $derived(definition.periodOf?.(params) ?? PAGE_CYCLES);

  function paint(surface: Surface): void {
    const { width, height } = surface;
    const { modulation, text } = theme.colors;
    const reading = readingOf(strip.id, modulator.id);
    const pages = Math.max(0, reading?.cycles ?? 0) / cyclesShown;
    // The very first cycle has nothing to glide from.
    const start = cyclesShown * (definition.periodOf ? 1 : Math.floor(pages));
    const moment = new Moment(definition.params, params);
    moment.cyclesPerSecond = Number.EPSILON;
    const heightOf = (output: number): number =>
      MARGIN_PIXELS + (height - 2 * MARGIN_PIXELS) * (definition.isBipolar ? (1 - output) / 2 : 1 - output);
    const heightAt = (position: number): number => {
      moment.cycles = start + (0.0001 + 0.9998 * position) * cyclesShown;
      shape(moment);
      return heightOf(moment.output);
    };
    drawRule(surface, 'row', heightOf(0));
    drawCurve(surface, heightAt, { color: modulation, fillTo: heightOf(0) });
    if (reading) drawDot(surface, (pages % 1) * width, heightOf(reading.output), text);
  }
</script>

<Plot {label} {paint} />
