<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import { isAudioClip } from '../../engine/session/notes/placed.ts';
  import { showContextMenu, type MenuItem } from '../commands/context-menu.svelte.ts';
  import { idsOfSubmenu } from '../commands/menus.ts';
  import { attempt, runCommand } from '../commands/table.ts';
  import { followDrag } from '../controls/drag.ts';
  import { host } from '../host/host.svelte.ts';
  import { carriesFiles, receiveDrop } from '../shell/files.ts';
  import { selection } from '../state/selection.svelte.ts';
  import { removePoint } from './actions/points.ts';
  import FailureMarks from '../checks/FailureMarks.svelte';
  import LitRanges from './LitRanges.svelte';
  import ClipStandIns from './ClipStandIns.svelte';
  import CountIn from './CountIn.svelte';
  import EmptyTimeline from './EmptyTimeline.svelte';
  import { pointAt } from './gestures/automation.ts';
  import { pointerOf, startGesture, type Pointer } from './gestures/gesture.ts';
  import { HINTS } from './gestures/hints.ts';
  import { clipAt, zoneAt } from './gestures/zones.ts';
  import { interaction } from './interaction.svelte.ts';
  import LaneCanvas from './LaneCanvas.svelte';
  import { layout } from './layout.svelte.ts';
  import { clipMenu, EMPTY_MENU, laneMenu, noteGroundMenu, RANGE_MENU, takeMenu } from './menus.ts';
  import { focusPointOf } from './point-focus.ts';
  import { rowAt } from './rows.ts';
  import { Snapper } from './snap.ts';
  import { viewport } from './viewport.svelte.ts';
  import { addNoteClip, freeBarAt } from '../notes/clip-actions.ts';

  const { session }: { session: Session } = $props();

  let cursor = $state('default');
  let drop = $state<{ at: number; track?: string; top: number; height: number } | null>(null);
  /** A double click on bare line adds a point with its first click, and must not take it away with its second. */
  let wasOnPoint = false;

  function pan(press: PointerEvent): void {
    let last = press;
    const move = (event: PointerEvent): void => {
      viewport.scrollBy(last.clientX - event.clientX, last.clientY - event.clientY);
      last = event;
    };
    followDrag(press, { move, end: () => undefined, cancel: () => undefined });
  }

  function onpointerdown(event: PointerEvent): void {
    if (event.button === 1) pan(event);
    if (event.button !== 0) return;
    interaction.point = null;
    const zone = zoneAt(session, pointerOf(event));
    // Once the work has turned to a lane, Delete must not reach the clips that were selected before.
    if (zone.row?.kind === 'automation') selection.clear();
    startGesture(event, zone.start());
  }

  function onmousedown(event: MouseEvent): void {
    const pointer = pointerOf(event);
    const row = rowAt(layout.rows, pointer.y);
    if (row?.kind !== 'automation' || !interaction.point) return;
    if (event.detail === 1) wasOnPoint = pointAt(row, pointer) >= 0;
    event.preventDefault();
    focusPointOf(row);
  }

  function onpointermove(event: PointerEvent): void {
    if (event.buttons !== 0) return;
    const zone = zoneAt(session, pointerOf(event));
    [cursor, interaction.hint] = HINTS[zone.kind];
    interaction.hoveredClip = zone.clip?.id ?? null;
  }

  function ondblclick(event: MouseEvent): void {
    const pointer = pointerOf(event);
    const { row, clip, kind, doubleClick } = zoneAt(session, pointer);
    if (doubleClick) doubleClick();
    else if (clip) runCommand(isAudioClip(clip) ? 'clip.properties' : 'notes.edit');
    else if (kind === 'noteGround' && row?.kind === 'track')
      void addNoteClip(session, row.fader, freeBarAt(session, row.fader, pointer.frame)).then(() =>
        runCommand('notes.edit'),
      );
    else if (row?.kind === 'automation' && wasOnPoint && pointAt(row, pointer) >= 0)
      removePoint(row, pointAt(row, pointer));
  }

  function menuAt(pointer: Pointer): MenuItem[] {
    const row = rowAt(layout.rows, pointer.y);
    const { range } = selection;
    if (row?.kind === 'automation') return laneMenu(row, pointer.frame, pointAt(row, pointer));
    if (row?.kind === 'take') return takeMenu(row);
    if (range && pointer.frame >= range.start && pointer.frame <= range.end) return RANGE_MENU;
    const clip = row?.kind === 'track' && clipAt(row, pointer);
    if (!clip)
      return row?.kind === 'track' && row.fader.instrument
        ? noteGroundMenu(session, row, pointer.frame)
        : EMPTY_MENU;
    const entries = clipMenu(row.fader.id, clip);
    const { kind, menu } = zoneAt(session, pointer);
    if (menu) return menu;
    if (kind !== 'fadeIn' && kind !== 'fadeOut') return entries;
    return idsOfSubmenu(kind === 'fadeIn' ? 'Fade-in shape' : 'Fade-out shape');
  }

  /** Over a track the files go on it. Anywhere else they get new tracks; in an empty session, from the start. */
  function ondragover(event: DragEvent): void {
    if (!carriesFiles(event)) return;
    const pointer = pointerOf(event);
    const row = rowAt(layout.rows, pointer.y);
    const at = layout.endFrame === 0 ? 0 : new Snapper(session).snap(pointer.frame, pointer);
    drop =
      row?.kind === 'track'
        ? { at, track: row.fader.id, top: row.top, height: row.height }
        : { at, top: pointer.y - 20, height: 40 };
  }

  function ondrop(event: DragEvent): void {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    ondragover(event);
    const place = { at: drop?.at, track: drop?.track };
    drop = null;
    void attempt(() => receiveDrop(event, place));
  }
</script>

<div
  class="lanes"
  role="group"
  aria-label="Lanes"
  tabindex="-1"
  bind:this={viewport.element}
  bind:clientWidth={viewport.width}
  bind:clientHeight={viewport.height}
  {ondragover}
  {ondrop}
  ondragleave={() => (drop = null)}
>
  <div
    class="surface"
    aria-hidden="true"
    style:cursor
    {onpointerdown}
    {onmousedown}
    {onpointermove}
    {ondblclick}
    onpointerleave={() => Object.assign(interaction, { hoveredClip: null, hint: '' })}
    oncontextmenu={(event) => showContextMenu(event, menuAt(pointerOf(event)))}
  >
    <LaneCanvas {session} />
  </div>
  <LitRanges ranges={host.state.comparison?.ranges ?? []} tone="warning" kind="changed" />
  <FailureMarks {session} />
  <ClipStandIns {session} />
  {#if layout.endFrame === 0}<EmptyTimeline {session} />{/if}
  {#if host.state.transport.state === 'count-in'}<CountIn {session} />{/if}
  {#if drop}
    <div
      class="drop"
      style:left="{viewport.xOf(drop.at)}px"
      style:top="{drop.top - viewport.scrollTop}px"
      style:height="{drop.height}px"
    >
      {drop.track === undefined ? 'Add on new tracks' : 'Add on this track'}
    </div>
  {/if}
</div>

<style>
  .lanes {
    position: relative;
    grid-area: lanes;
    background: var(--surface-0);
    outline: none;
    contain: strict;
  }
  .surface {
    position: absolute;
    inset: 0;
    touch-action: none;
  }
  .drop {
    position: absolute;
    display: flex;
    align-items: center;
    width: 220px;
    padding-left: var(--space-3);
    border-left: 2px solid var(--accent);
    background: linear-gradient(to right, var(--surface-4), transparent);
    pointer-events: none;
  }
</style>
