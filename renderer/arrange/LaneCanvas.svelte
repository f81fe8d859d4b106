<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import Canvas from '../controls/Canvas.svelte';
  import type { Surface } from '../controls/canvas.ts';
  import { theme } from '../controls/theme.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { preferences } from '../state/preferences.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { interaction } from './interaction.svelte.ts';
  import { layout } from './layout.svelte.ts';
  import { paintLanes } from './paint/lanes.ts';
  import { rowsBetween } from './rows.ts';
  import { silencedTracks } from './silenced.ts';
  import { viewport } from './viewport.svelte.ts';
  import { Pictures } from './waveforms/pictures.ts';

  const { session }: { session: Session } = $props();

  let revision = $state(0);
  let isStale = false;

  /** Repaints on the next screen frame, unless something else has by then. */
  function markStale(): void {
    if (!isStale) requestAnimationFrame(() => isStale && revision++);
    isStale = true;
  }

  const sampleRate = $derived(session.sampleRate);
  const pictures = $derived.by(() => {
    void sampleRate;
    return new Pictures(markStale);
  });
  const sources = $derived(host.state.sources);
  const isRecording = $derived(host.state.transport.state === 'recording');
  const silenced = $derived(silencedTracks(session));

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

  function paint(surface: Surface): void {
    void revision;
    isStale = false;
    const { startFrame, endFrame, framesPerPixel, scrollTop, grid } = viewport;
    const view = { startFrame, endFrame, framesPerPixel, scrollTop };
    const scene = {
      ...surface,
      ...view,
      waveformZoom: preferences.waveformZoom.value,
      colors: theme.colors,
      sources,
      pictures,
      selectedClips: selection.clipSet,
      hoveredClip: interaction.hoveredClip,
      punch: session.punch.enabled ? session.punch : null,
    };
    if (grid)
      paintLanes(
        scene,
        session,
        rowsBetween(layout.rows, scrollTop, scrollTop + surface.height),
        grid,
        silenced,
      );
  }
</script>

<Canvas {paint} />
