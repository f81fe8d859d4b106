<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import { SEPARATOR, showContextMenu } from '../commands/context-menu.svelte.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import Canvas from '../controls/Canvas.svelte';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { playhead } from '../state/playhead.svelte.ts';
  import { positionText, preferences } from '../state/preferences.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { otherUnit, TIME_UNITS } from '../state/time-units.ts';
  import { pointerOf, startGesture, type Gesture, type Pointer } from './gestures/gesture.ts';
  import { drawLoop, scrub, selectAllTracks } from './gestures/ruler.ts';
  import { gridFor } from './grid.ts';
  import { layout } from './layout.svelte.ts';
  import { paintRuler, paintSecondRuler } from './paint/ruler.ts';
  import { keepFocusInLanes } from './point-focus.ts';
  import RulerSpan from './RulerSpan.svelte';
  import { markerSpan, switchedSpan } from './ruler-spans.ts';
  import { Snapper } from './snap.ts';
  import TempoLane from './tempo/TempoLane.svelte';
  import { viewport } from './viewport.svelte.ts';

  const { session }: { session: Session } = $props();

  /** How far a marker's name may reach into the view from its left. */
  const LABEL_PIXELS = 120;
  const MAX_MARKERS = 200;

  const markers = $derived(
    session.markers
      .filter(({ at, length }) =>
        viewport.shows({ start: at, end: at + length + LABEL_PIXELS * viewport.framesPerPixel }),
      )
      .slice(0, MAX_MARKERS),
  );
  const starts = $derived(markers.map(({ at }) => at).sort((first, second) => first - second));
  /** It stands still during play, or a screen reader would never stop talking. */
  const announcedFrame = $derived(
    host.state.transport.state === 'stopped' ? playhead.frame : host.state.transport.frame,
  );

  const secondGrid = $derived(gridFor(otherUnit(preferences.unit.value), viewport.framesPerPixel, session));

  const starting = (gestureFor: (session: Session, press: Pointer) => Gesture) => (event: PointerEvent) => {
    if (event.button === 0) startGesture(event, gestureFor(session, pointerOf(event)));
  };

  function addMarker(event: MouseEvent): void {
    const pointer = pointerOf(event);
    void host.edit({ type: 'addMarker', at: new Snapper(session).snap(pointer.frame, pointer) });
  }

  function oncontextmenu(event: MouseEvent): void {
    const here = { label: 'Add marker here', run: () => addMarker(event) };
    showContextMenu(event, [
      here,
      'marker.addRegion',
      'transport.loopSelection',
      'transport.punchSelection',
      SEPARATOR,
      ...TIME_UNITS.map((unit) => `unit.${unit}`),
      { label: 'Grid', entries: idsOfSubmenu('Grid') },
    ]);
  }
</script>

<div class="ruler" role="group" aria-label="Ruler" {oncontextmenu}>
  <TempoLane {session} />
  <div class="markers" role="group" aria-label="Markers">
    <div
      class="ground"
      aria-hidden="true"
      use:tooltip={'Double-click to add a marker. Drag to select time on all tracks.'}
      onpointerdown={starting(selectAllTracks)}
      ondblclick={addMarker}
    ></div>
    {#each markers as marker (marker.id)}
      <RulerSpan
        {session}
        span={markerSpan(session, marker)}
        nextFrame={starts.find((at) => at > marker.at)}
      />
    {/each}
  </div>
  <div class="ranges" role="group" aria-label="Loop and punch ranges">
    <Canvas paint={(surface) => paintSecondRuler(surface, secondGrid)} />
    <div
      class="ground"
      aria-hidden="true"
      use:tooltip={'Drag to set the loop, or with Alt the punch range'}
      onpointerdown={starting(drawLoop)}
    ></div>
    {#each ['loop', 'punch'] as const as name (name)}
      {#if session[name].end > session[name].start && viewport.shows(session[name])}
        <RulerSpan {session} span={switchedSpan(session, name)} />
      {/if}
    {/each}
  </div>
  <div
    class="scale"
    role="slider"
    tabindex="0"
    aria-label="Playhead"
    aria-valuemin={0}
    aria-valuemax={Math.max(layout.endFrame, announcedFrame)}
    aria-valuenow={announcedFrame}
    aria-valuetext={positionText(announcedFrame, session)}
    onpointerdown={starting(scrub)}
    onmousedown={keepFocusInLanes}
  >
    <Canvas paint={(surface) => viewport.grid && paintRuler(surface, viewport.grid, selection.range)} />
  </div>
</div>

<style>
  .ruler {
    display: grid;
    grid-area: ruler;
    grid-template-rows: 16px 18px 14px 1fr;
    border-bottom: 1px solid var(--line-strong);
    contain: strict;
  }
  .ruler > div {
    position: relative;
  }
  .ground {
    position: absolute;
    inset: 0;
  }
  .ranges {
    background: var(--surface-0);
  }
  .scale {
    background: var(--surface-2);
    cursor: ew-resize;
  }
</style>
