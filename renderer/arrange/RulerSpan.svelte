<!-- A marker, a region, the loop or the punch range. Left and Right move it; with Shift, its end. -->
<script lang="ts">
  import type { Session } from '../../engine/session/types.ts';
  import { showContextMenu } from '../commands/context-menu.svelte.ts';
  import { tooltip } from '../controls/tooltip.ts';
  import { host } from '../host/host.svelte.ts';
  import { positionText } from '../state/preferences.svelte.ts';
  import { gridStep } from './actions/navigate.ts';
  import { pointerOf, startGesture } from './gestures/gesture.ts';
  import { dragSpan, shiftedSpan, type SpanPart } from './gestures/ruler.ts';
  import { rangeText } from './gestures/selecting.ts';
  import { keepFocusInLanes } from './point-focus.ts';
  import type { ShownSpan } from './ruler-spans.ts';
  import { viewport } from './viewport.svelte.ts';

  const { session, span }: { session: Session; span: ShownSpan } = $props();

  const OVERHANG_PIXELS = 8;

  const hasLength = $derived(span.end > span.start);
  const left = $derived(
    Math.round(hasLength ? Math.max(-OVERHANG_PIXELS, viewport.xOf(span.start)) : viewport.xOf(span.start)),
  );
  const right = $derived(Math.round(Math.min(viewport.width + OVERHANG_PIXELS, viewport.xOf(span.end))));
  const label = $derived(
    `${span.name}, ${hasLength ? rangeText(span, session) : positionText(span.start, session)}`,
  );

  function onpointerdown(event: PointerEvent): void {
    if (event.button !== 0) return;
    const part = ((event.target as HTMLElement).dataset.part ?? 'whole') as SpanPart;
    startGesture(event, { ...dragSpan(session, span, part, pointerOf(event)), click: span.activate });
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
  use:tooltip={label}
  {onpointerdown}
  onmousedown={keepFocusInLanes}
  {onkeydown}
  onclick={({ detail }) => detail === 0 && span.activate()}
  ondblclick={() => span.rename?.()}
  oncontextmenu={(event) => showContextMenu(event, span.menu)}
>
  <span class="truncate">{span.name}</span>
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
    max-width: 120px;
    border-left: 2px solid var(--solo);
    border-radius: 0 3px 3px 0;
    background: color-mix(in srgb, var(--solo) 22%, var(--surface-1));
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
  [data-part] {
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
