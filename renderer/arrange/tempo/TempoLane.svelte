<!-- The ruler's row for the tempo map: its outline, and a flag for each point. -->
<script lang="ts">
  import { pointsOf } from '../../../engine/session/tempo-points.ts';
  import type { Session } from '../../../engine/session/types.ts';
  import { tempoMapOf } from '../../../engine/tempo/tempo-map.ts';
  import { SEPARATOR, showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { addTempoChange } from '../../commands/lists/tempo.ts';
  import Canvas from '../../controls/Canvas.svelte';
  import type { Surface } from '../../controls/canvas.ts';
  import { theme } from '../../controls/theme.svelte.ts';
  import { tooltip } from '../../controls/tooltip.ts';
  import { pointerOf } from '../gestures/gesture.ts';
  import { viewport } from '../viewport.svelte.ts';
  import TempoFlag from './TempoFlag.svelte';

  const { session }: { session: Session } = $props();

  const LABEL_PIXELS = 90;
  const MAX_FLAGS = 200;

  const tempo = $derived(session.tempo);
  const map = $derived(tempoMapOf(session));
  const points = $derived(pointsOf(tempo));
  const shown = $derived(
    points
      .map((point, index) => ({ point, index, frame: map.frameAt(point.beat) }))
      .filter(({ frame }) =>
        viewport.shows({ start: frame, end: frame + LABEL_PIXELS * viewport.framesPerPixel }),
      )
      .slice(0, MAX_FLAGS),
  );

  function paint({ context, width, height }: Surface): void {
    if (map.isSteady) return;
    const fastest = points.reduce((most, { bpm = 0, rampBpm = 0 }) => Math.max(most, bpm, rampBpm), 0);
    const yOf = (bpm: number): number => 2 + ((height - 5) * (fastest - bpm)) / (fastest - map.slowestBpm);
    const { startFrame, framesPerPixel } = viewport;
    context.beginPath();
    for (let x = 0; x <= width; x++) context.lineTo(x, yOf(map.bpmAt(startFrame + x * framesPerPixel)));
    context.strokeStyle = theme.colors.accent;
    context.stroke();
    context.lineTo(width, height);
    context.lineTo(0, height);
    context.fillStyle = theme.colors['accent-soft'];
    context.fill();
  }

  const addAt = (event: MouseEvent): unknown => addTempoChange(session, pointerOf(event).frame);

  function oncontextmenu(event: MouseEvent): void {
    const here = { label: 'Change the tempo or metre here…', run: () => addAt(event) };
    showContextMenu(event, [here, 'tempo.clear', SEPARATOR, 'tempo.allKeepBeats', 'tempo.rulerKeepsBeats']);
  }
</script>

<div class="lane" role="group" aria-label="Tempo map" {oncontextmenu}>
  <Canvas {paint} />
  <div
    class="ground"
    aria-hidden="true"
    use:tooltip={'Double-click to change the tempo or the metre here'}
    ondblclick={addAt}
  ></div>
  {#each shown as { point, index, frame } (index)}
    <TempoFlag {session} {point} {frame} nextFrame={map.frameAt(points[index + 1]?.beat ?? Infinity)} />
  {/each}
</div>

<style>
  .lane {
    position: relative;
    background: var(--surface-0);
  }
  .ground {
    position: absolute;
    inset: 0;
  }
</style>
