<!-- A zone's file, with its ends and its loop to drag. The knobs beside it do the same from the keyboard. -->
<script lang="ts">
  import type { Zone } from '../../engine/instruments/sampler/zones.ts';
  import { sampleSource } from '../../engine/session/instrument-sources.ts';
  import { sourceKey } from '../../engine/session/sources.ts';
  import type { Surface } from '../controls/canvas.ts';
  import { followDrag } from '../controls/drag.ts';
  import Plot from '../controls/Plot.svelte';
  import { drawTimeGrid } from '../controls/plots.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import { Outline } from '../effects/displays/outline.svelte.ts';
  import { edgesOf, withEdge, type Edge, type Sample } from './zone-controls.ts';

  interface Props {
    zone: Zone;
    sample: Sample;
    /** How far the file's waveform has been worked out. */
    peakFrames: number;
    onchange: (zone: Zone) => Promise<unknown>;
  }
  const { zone, sample, peakFrames, onchange }: Props = $props();

  let dragged = $state.raw<Zone | null>(null);

  const outline = new Outline(() => ({ key: sourceKey(sampleSource(zone.file)), frames: peakFrames }));
  const edges = $derived(edgesOf(dragged ?? zone, sample));

  function paint(surface: Surface): void {
    const { context, width, height } = surface;
    const { magnitudes } = outline;
    const xOf = (frame: number): number => (width * frame) / sample.frames;
    const binWidth = xOf(peakFrames) / magnitudes.length;
    const pixelsPerUnit = (0.42 * height) / (Math.max(...magnitudes) || 1);
    if (edges.loopStart !== undefined && edges.loopEnd !== undefined) {
      context.fillStyle = theme.colors['accent-soft'];
      context.fillRect(xOf(edges.loopStart), 0, xOf(edges.loopEnd - edges.loopStart), height);
    }
    drawTimeGrid(surface, sample.frames / sample.sampleRate);
    magnitudes.forEach((magnitude, bin) => {
      const [x, reach] = [bin * binWidth, Math.max(0.5, magnitude * pixelsPerUnit)];
      context.fillStyle =
        theme.colors[x + binWidth > xOf(edges.start) && x < xOf(edges.end) ? 'accent' : 'line-strong'];
      context.fillRect(x, height / 2 - reach, Math.max(1, binWidth), 2 * reach);
    });
  }

  function drag(press: PointerEvent & { currentTarget: HTMLElement }, edge: Edge): void {
    const plot = press.currentTarget.parentElement?.getBoundingClientRect();
    if (press.button !== 0 || !plot) return;
    const at = ({ clientX }: PointerEvent): Zone =>
      withEdge(zone, sample, edge, (sample.frames * (clientX - plot.left)) / plot.width);
    followDrag(press, {
      move: (event) => (dragged = at(event)),
      end: (event) => void onchange(at(event)).finally(() => (dragged = null)),
      cancel: () => (dragged = null),
    });
  }
</script>

<Plot label="Waveform of the zone" width={260} {paint}>
  {#each Object.entries(edges) as [edge, frame] (edge)}
    <span
      role="presentation"
      data-edge={edge}
      style:left="clamp(2px, {(100 * frame) / sample.frames}%, 100% - 2px)"
      onpointerdown={(event) => drag(event, edge as Edge)}
    ></span>
  {/each}
</Plot>

<style>
  /* The loop's handles have the lower half, so that both can be taken where they meet the zone's. */
  span {
    position: absolute;
    top: 0;
    width: 11px;
    height: 100%;
    margin-left: -5px;
    background: linear-gradient(var(--color), var(--color)) center / 2px 100% no-repeat;
    cursor: ew-resize;
    touch-action: none;
    --color: var(--text);
  }
  [data-edge^='loop'] {
    top: 50%;
    height: 50%;
    --color: var(--play);
  }
</style>
