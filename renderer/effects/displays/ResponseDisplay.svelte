<!-- An effect's frequency response over the live spectrum of its output. -->
<script lang="ts">
  import { dynamicBandResponseDb } from '../../../engine/effects/dynamic-eq.ts';
  import { eqBandResponseDb } from '../../../engine/effects/eq.ts';
  import { FILTER_DISPLAY } from '../../../engine/effects/filter.ts';
  import { TRACK_COLORS } from '../../../engine/session/queries.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import { formatFixed } from '../../controls/format.ts';
  import Plot from '../../controls/Plot.svelte';
  import {
    drawCurve,
    drawFrequencyGrid,
    drawLabel,
    drawRule,
    frequencyAt,
    SpectrumTrace,
  } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { host } from '../../host/host.svelte.ts';
  import { bandsOf } from '../bands.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import { watching } from '../watching.svelte.ts';
  import BandHandle from './BandHandle.svelte';

  const { view }: { view: EffectView } = $props();

  const spectrum = new SpectrumTrace();
  let plot: Plot;
  let figures = $state.raw<readonly number[]>();

  const isEq = $derived(Object.hasOwn(view.definition.params, 'band1On'));
  const range = $derived(
    isEq || view.definition.family === 'Dynamics'
      ? { topDb: 21, bottomDb: -21, stepDb: 6 }
      : { topDb: 30, bottomDb: -54, stepDb: 12 },
  );
  const bands = $derived(bandsOf(view.definition));
  const sampleRate = $derived(host.session?.sampleRate ?? 48_000);
  const isSwept = $derived(view.definition.type === 'filter' && view.values.modulation !== 'off');
  const sweptHz = $derived(figures?.[FILTER_DISPLAY.frequencyHz] ?? 0);
  const response = $derived(
    view.definition.responseDb?.(
      isSwept && sweptHz > 0 ? { ...view.modulatedValues, frequency: sweptHz } : view.modulatedValues,
      sampleRate,
      figures,
    ),
  );

  /** A dynamic band is shown as far as it can move. */
  function responseOfBand(index: number): (frequencyHz: number) => number {
    const { definition, values } = view;
    if (definition.type === 'eq') return eqBandResponseDb(values, index + 1, sampleRate);
    if (isEq)
      return dynamicBandResponseDb(values, index, Number(values[`band${index + 1}RangeDb`]), sampleRate);
    return definition.responseDb?.(values, sampleRate) ?? (() => 0);
  }

  $effect(() =>
    view.onFigures((latest) => {
      if (latest.some((figure, index) => figure !== figures?.[index])) figures = [...latest];
    }),
  );
  $effect(() => {
    if (!plot.isInView()) return;
    return watching.tap({ strip: view.stripId, effect: view.id, stage: null }, ({ spectrumDb }) => {
      spectrum.take(spectrumDb);
      plot.repaint();
    });
  });

  function paint(surface: Surface): void {
    const { topDb, bottomDb, stepDb } = range;
    const heightOf = (db: number): number => ((topDb - db) / (topDb - bottomDb)) * surface.height;
    const curveOf = (gainDb: (frequencyHz: number) => number) => (position: number) =>
      heightOf(gainDb(Math.min(frequencyAt(position), sampleRate / 2)));
    drawFrequencyGrid(surface);
    for (let db = topDb - stepDb / 2; db > bottomDb + stepDb / 2; db -= stepDb) {
      drawRule(surface, 'row', heightOf(db), db === 0);
      if (db % (2 * stepDb) === 0) drawLabel(surface, formatFixed(db, 0), 3, heightOf(db) - 6);
    }
    if (spectrum.draw(surface, theme.colors['text-muted'], 0)) plot.repaint();
    if (isEq) {
      const band = curveOf(responseOfBand(view.band));
      drawCurve(surface, band, { color: TRACK_COLORS[view.band], lineWidth: 0, fillTo: heightOf(0) });
    }
    if (response) drawCurve(surface, curveOf(response), { color: theme.colors.accent, lineWidth: 1.75 });
  }
</script>

<Plot bind:this={plot} label="Frequency response of {view.definition.label}" width={isEq ? 400 : 260} {paint}>
  {#each bands as band, index (band.frequency)}
    <BandHandle {view} {band} {index} {range} responseDb={responseOfBand(index)} />
  {/each}
</Plot>
