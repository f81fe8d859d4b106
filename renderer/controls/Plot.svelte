<!-- A canvas in a sunken frame, which takes the room that its parent has left. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Canvas from './Canvas.svelte';
  import type { Surface } from './canvas.ts';

  interface Props {
    label: string;
    paint: (surface: Surface) => void;
    /** Its width in pixels, where the parent does not decide it. `--plot-scale` multiplies it. */
    width?: number;
    children?: Snippet;
  }
  const { label, paint, width, children }: Props = $props();

  let canvas: Canvas;

  export function isInView(): boolean {
    return canvas.isInView();
  }

  export function repaint(): void {
    canvas.repaint();
  }
</script>

<div style:width={width && `calc(${width}px * var(--plot-scale, 1))`}>
  <Canvas bind:this={canvas} {label} {paint} />
  {@render children?.()}
</div>

<style>
  div {
    position: relative;
    flex: 1 1 auto;
    min-height: 0;
    overflow: hidden;
    border-radius: var(--radius);
    background: var(--surface-0);
  }
</style>
