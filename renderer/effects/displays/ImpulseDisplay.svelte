<!-- The convolver's response as it is used: cut to length, turned round and delayed. -->
<script lang="ts">
  import { plainSource } from '../../../engine/session/files.ts';
  import { sourceKey } from '../../../engine/session/sources.ts';
  import type { Surface } from '../../controls/canvas.ts';
  import Plot from '../../controls/Plot.svelte';
  import { drawLabel, drawRule, drawTimeGrid } from '../../controls/plots.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { host } from '../../host/host.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';
  import { Outline } from './outline.svelte.ts';

  const { view }: { view: EffectView } = $props();

  const file = $derived(String(view.slot.params.file));
  const key = $derived(sourceKey(plainSource(file)));
  const status = $derived(file === '' ? undefined : host.state.sources[key]);
  const sampleRate = $derived(host.session?.sampleRate ?? 48_000);
  const frames = $derived(
    status?.state === 'ready'
      ? Math.min(status.peakFrames, Math.ceil(Number(view.slot.params.length) * sampleRate))
      : 0,
  );

  const waveform = new Outline(() => ({ key, frames }));
  const outline = $derived(waveform.magnitudes);

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    drawRule(surface, 'row', height / 2);
    if (outline.length === 0) {
      const text = !status
        ? 'Choose a response'
        : 'problem' in status
          ? `The file is ${status.state}`
          : 'Reading the file…';
      return drawLabel(surface, text, width / 2, height / 2 - 10, 'center');
    }
    const preDelay = Number(view.values.preDelay);
    const seconds = preDelay + frames / sampleRate;
    const left = (width * preDelay) / seconds;
    const binWidth = (width - left) / outline.length;
    const pixelsPerUnit = (0.4 * height) / (Math.max(...outline) || 1);
    drawTimeGrid(surface, seconds);
    context.beginPath();
    (view.values.reverse ? outline.toReversed() : outline).forEach((magnitude, bin) => {
      const reach = magnitude * pixelsPerUnit;
      context.rect(left + bin * binWidth, height / 2 - reach, Math.max(1, binWidth), 2 * reach);
    });
    context.fillStyle = theme.colors.accent;
    context.fill();
  }
</script>

<Plot label="Waveform of the response" width={220} {paint} />
