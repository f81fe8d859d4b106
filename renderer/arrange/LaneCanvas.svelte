<!-- Three layers: the grid, the rows, and what lies over them. Each repaints only for its own changes. -->
<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import type { Session } from '../../engine/session/types.ts';
  import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
  import Canvas from '../controls/Canvas.svelte';
  import type { Surface } from '../controls/canvas.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { interaction } from './interaction.svelte.ts';
  import { layout } from './layout.svelte.ts';
  import { paintGround, paintOverlays } from './paint/lanes.ts';
  import { rowPainter } from './paint/rows.ts';
  import type { View } from './paint/scene.ts';
  import { RowCanvases } from './row-canvases.ts';
  import { rowsBetween } from './rows.ts';
  import { silencedStrips } from './silenced.ts';
  import { viewport } from './viewport.svelte.ts';
  import { Pictures } from './waveforms/pictures.ts';

  const { session }: { session: Session } = $props();

  let parent = $state<HTMLElement>();
  let revision = $state(0);
  let isStale = false;

  /** Repaints on the next screen frame, unless something else has by then. */
  function markStale(): void {
    if (!isStale) requestAnimationFrame(() => isStale && revision++);
    isStale = true;
  }

  const canvases = $derived(parent && new RowCanvases(parent, () => revision++));
  const sampleRate = $derived(session.sampleRate);
  const pictures = $derived.by(() => {
    void sampleRate;
    return new Pictures(markStale);
  });
  const sources = $derived(host.state.sources);
  const growingNotes = $derived(host.state.growingNotes);
  const isRecording = $derived(host.state.transport.state === 'recording');
  const silenced = $derived(silencedStrips(session));
  const rows = $derived(rowsBetween(layout.rows, viewport.scrollTop, viewport.scrollTop + viewport.height));
  const view = $derived.by(() => {
    const { startFrame, endFrame, framesPerPixel, scrollTop, width } = viewport;
    const density = devicePixelRatio.current ?? 1;
    return { startFrame, endFrame, framesPerPixel, scrollTop, width, density, colors: theme.colors };
  });
  const viewOn = (surface: Surface): View => ({ ...view, ...surface });

  $effect(() => {
    if (!isRecording) return;
    const stop = host.onFrame(({ takes }) => {
      for (const growth of takes) pictures.grow(growth);
      if (takes.length > 0) markStale();
    });
    const { recordings } = pictures;
    return () => {
      stop();
      recordings.clear();
      markStale();
    };
  });

  $effect(() => {
    void revision;
    isStale = false;
    const painter = rowPainter({
      ...view,
      waveformZoom: preferences.waveformZoom.value,
      timing: session,
      tempo: tempoMapOf(session),
      growingNotes,
      sources,
      pictures,
      silenced,
      selectedClips: selection.clipSet,
      hoveredClip: interaction.hoveredClip,
      point: interaction.point,
      punch: session.punch.enabled ? session.punch : null,
    });
    canvases?.show(rows, view, painter);
  });
</script>

<Canvas paint={(surface) => viewport.grid && paintGround(viewOn(surface), rows, viewport.grid)} />
<div class="rows" bind:this={parent}></div>
<Canvas paint={(surface) => paintOverlays(viewOn(surface), session, rows)} />

<style>
  .rows :global(canvas) {
    position: absolute;
    top: 0;
    left: 0;
    transform-origin: 0 0;
  }
</style>
