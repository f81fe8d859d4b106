<!-- No element can be as wide as an hour of single samples, so the browser's own scroll bar will not do.
     Keys move the view by moving the playhead and the selection, so screen readers are not told of this. -->
<script lang="ts">
  import { clamp } from '../../engine/dsp/units.ts';
  import { followDrag } from '../controls/drag.ts';

  interface Props {
    axis: 'x' | 'y';
    total: number;
    visible: number;
    offset: number;
  }
  let { axis, total, visible, offset = $bindable() }: Props = $props();

  const MIN_THUMB_PIXELS = 32;

  let width = $state(0);
  let height = $state(0);
  const length = $derived(axis === 'x' ? width : height);
  const thumb = $derived(Math.max(MIN_THUMB_PIXELS, (length * visible) / total));
  const unitsPerPixel = $derived((total - visible) / (length - thumb));
  const start = $derived(offset / unitsPerPixel);

  function onpointerdown(press: PointerEvent): void {
    if (press.button !== 0 || total <= visible) return;
    const [before, scale, limit] = [offset, unitsPerPixel, total - visible];
    const isOnThumb = press.target !== press.currentTarget;
    if (!isOnThumb)
      offset = clamp(((axis === 'x' ? press.offsetX : press.offsetY) - thumb / 2) * scale, 0, limit);
    const from = offset;
    const along = (event: PointerEvent): number => (axis === 'x' ? event.clientX : event.clientY);
    followDrag(press, {
      move: (event) => (offset = clamp(from + (along(event) - along(press)) * scale, 0, limit)),
      end: () => undefined,
      cancel: () => (offset = before),
    });
  }
</script>

<div class="track" aria-hidden="true" bind:clientWidth={width} bind:clientHeight={height} {onpointerdown}>
  {#if total > visible}
    <div
      class="thumb"
      style:width={axis === 'x' ? `${thumb}px` : '100%'}
      style:height={axis === 'y' ? `${thumb}px` : '100%'}
      style:translate={axis === 'x' ? `${start}px` : `0 ${start}px`}
    ></div>
  {/if}
</div>

<style>
  .track {
    height: 100%;
    contain: strict;
  }
  .thumb {
    border: 3px solid transparent;
    border-radius: 6px;
    background: var(--line-strong) padding-box;
  }
  .thumb:hover {
    background-color: var(--text-muted);
  }
</style>
