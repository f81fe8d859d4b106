<!-- Fills its parent. It repaints when state that `paint` reads changes, and on `repaint`; never while off screen. -->
<script lang="ts">
  import { devicePixelRatio } from 'svelte/reactivity/window';
  import { prepareCanvas, type Surface } from './canvas.ts';

  interface Props {
    paint: (surface: Surface) => void;
    /** Without one, screen readers pass the picture over. */
    label?: string;
  }
  const { paint, label }: Props = $props();

  let canvas: HTMLCanvasElement;
  /** Binding the width would lay the page out for each new canvas. */
  let box = $state.raw<DOMRectReadOnly>();
  const width = $derived(Math.round(box?.width ?? 0));
  const height = $derived(Math.round(box?.height ?? 0));
  let isVisible = $state(false);
  let request = 0;

  function paintNow(): void {
    if (isVisible && width > 0 && height > 0)
      paint({ context: prepareCanvas(canvas, width, height), width, height });
  }

  export function isInView(): boolean {
    return isVisible;
  }

  export function repaint(): void {
    if (!isVisible) return;
    request ||= requestAnimationFrame(() => {
      request = 0;
      paintNow();
    });
  }

  $effect(() => {
    if (devicePixelRatio.current) paintNow();
  });

  $effect(() => {
    const observer = new IntersectionObserver((entries) => {
      isVisible = entries[entries.length - 1].isIntersecting;
    });
    observer.observe(canvas);
    return () => {
      observer.disconnect();
      cancelAnimationFrame(request);
    };
  });
</script>

<canvas
  bind:this={canvas}
  bind:contentRect={box}
  role={label ? 'img' : undefined}
  aria-label={label}
  aria-hidden={!label}
></canvas>

<style>
  canvas {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
  }
</style>
