<!-- A marker, a region, the loop or the punch range. Left and Right move it; with Shift, its end. -->
<script lang="ts">
  import GripVertical from '@lucide/svelte/icons/grip-vertical';
  import type { Session } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { positionText } from '../state/preferences.svelte.ts';
  import { gridStep } from './actions/navigate.ts';
  import { pointerOf, startGesture, type Gesture, type Pointer } from './gestures/gesture.ts';
  import { dragSpan, drawLoop, selectAllTracks, shiftedSpan, type SpanPart } from './gestures/ruler.ts';
  import { rangeText } from './gestures/selecting.ts';
  import { keepFocusInLanes } from './point-focus.ts';
  import type { ShownSpan } from './ruler-spans.ts';
  import { viewport } from './viewport.svelte.ts';

  interface Props {
    session: Session;
    span: ShownSpan;
    /** Where the next marker or region starts, at which a marker's name is cut off. */
    nextFrame?: number;
  }
  const { session, span, nextFrame = Infinity }: Props = $props();

  const OVERHANG_PIXELS = 8;
  const MAX_NAME_PIXELS = 120;

  const isNamed = $derived(span.kind === 'marker' || span.kind === 'region');
  const hasLength = $derived(span.end > span.start);
  const left = $derived(
    Math.round(hasLength ? Math.max(-OVERHANG_PIXELS, viewport.xOf(span.start)) : viewport.xOf(span.start)),
  );
  const right = $derived(Math.round(Math.min(viewport.width + OVERHANG_PIXELS, viewport.xOf(span.end))));
  const label = $derived(
    `${span.name}, ${hasLength ? rangeText(span, session) : positionText(span.start, session)}`,
  );

  /** A drag from a marker or a region selects time, as it does beside them. They move by their grip. */
  function gestureFor(part: SpanPart | undefined, press: Pointer): Gesture {
    if (!isNamed && press.altKey) return drawLoop(session, press);
    if (!isNamed || part) return dragSpan(session, span, part ?? 'whole', press);
    return selectAllTracks(session, press, hasLength ? undefined : span.start);
  }

  function onpointerdown(event: PointerEvent): void {
    if (event.button !== 0) return;
    const part = (event.target as Element).closest<HTMLElement>('[data-part]')?.dataset.part as
      SpanPart | undefined;
    startGesture(event, { ...gestureFor(part, pointerOf(event)), click: span.activate });
  }

  function onkeydown(event: KeyboardEvent): void {
    const { key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === 'Delete' || key === 'Backspace') void host.edit(span.removal);
    else if (key === 'F2' && span.rename) span.rename();
    else if (key === 'ArrowLeft' || key === 'ArrowRight') {
      const part = event.shiftKey && hasLength ? 'end' : 'whole';
      const range = shiftedSpan(
        span,
        part,
        gridStep(part === 'end' ? span.end : span.start, key === 'ArrowLeft' ? -1 : 1),
      );
      if (range) void host.edit(span.editTo(range));
    } else return;
    event.preventDefault();
  }
</script>

<button
  type="button"
  class={span.kind}
  aria-label={label}
  aria-pressed={span.isOn}
  style:translate="{left}px"
  style:width={hasLength ? `${Math.max(2, right - left)}px` : undefined}
  style:--room="{Math.max(2, Math.min(MAX_NAME_PIXELS, viewport.xOf(nextFrame) - left - 1))}px"
  use:tooltip={isNamed ? `${label}. Drag its grip to move it.` : label}
  {onpointerdown}
  onmousedown={keepFocusInLanes}
  {onkeydown}
  onclick={({ detail }) => detail === 0 && span.activate()}
  ondblclick={() => span.rename?.()}
  oncontextmenu={(event) => showContextMenu(event, span.menu)}
>
  <span class="truncate">{span.name}</span>
  {#if isNamed}<span data-part="whole"><GripVertical size={11} /></span>{/if}
  {#if hasLength}<span data-part="start"></span><span data-part="end"></span>{/if}
</button>

<style>
  button {
    position: absolute;
    inset: 1px auto 1px 0;
    display: flex;
    align-items: center;
    border-radius: 2px;
    font-size: var(--text-small);
    cursor: grab;
  }
  .truncate {
    padding: 0 5px;
  }
  .marker {
    z-index: 1;
    max-width: var(--room);
    overflow: hidden;
    border-left: 2px solid var(--solo);
    border-radius: 0 3px 3px 0;
    background: color-mix(in srgb, var(--solo) 22%, var(--surface-1));
  }
  .marker:is(:hover, :focus-visible) {
    z-index: 2;
    max-width: 240px;
  }
  .marker,
  .region {
    cursor: pointer;
  }
  .region {
    background: color-mix(in srgb, var(--accent) 24%, var(--surface-1));
    box-shadow: inset 2px 0 var(--accent);
  }
  .loop,
  .punch {
    background: var(--tone);
    color: var(--on-accent);
    font-size: 9px;
    font-weight: 600;
  }
  .loop {
    --tone: var(--play);
  }
  /* Its name is at the other end, and it is thinner, so that a loop of the same length can be told from it. */
  .punch {
    top: 4px;
    justify-content: flex-end;
    line-height: 9px;
    --tone: var(--record);
  }
  [aria-pressed='false'] {
    background: color-mix(in srgb, var(--tone) 18%, var(--surface-0));
    color: var(--text-muted);
  }
  [data-part='whole'] {
    display: flex;
    flex: none;
    align-items: center;
    align-self: stretch;
    margin-left: -3px;
    padding-right: 2px;
    color: var(--text-muted);
    cursor: grab;
  }
  [data-part='start'],
  [data-part='end'] {
    position: absolute;
    inset-block: -1px;
    width: min(8px, 30%);
    cursor: ew-resize;
  }
  [data-part='start'] {
    left: 0;
  }
  [data-part='end'] {
    right: 0;
  }
</style>
