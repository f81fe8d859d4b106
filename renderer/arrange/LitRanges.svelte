<!-- Lights parts of the timeline, over all of its lanes. -->
<script lang="ts" generics="Range extends FrameRange">
  import type { Snippet } from 'svelte';
  import type { FrameRange } from '../../engine/session/types.ts';
  import { viewport } from './viewport.svelte.ts';

  interface Props {
    /** In order of start. */
    ranges: readonly Range[];
    tone: 'warning' | 'danger';
    /** What it lights, such as `changed`. */
    kind: string;
    /** Stands at the start of each band, and is given the ranges in it. */
    flag?: Snippet<[Range[]]>;
  }
  const { ranges, tone, kind, flag }: Props = $props();

  const LEAST_PIXELS = 2;

  /** Those that meet on the screen are drawn as one. */
  const bands = $derived.by(() => {
    const shown: { left: number; right: number; members: Range[] }[] = [];
    for (const range of ranges) {
      const left = Math.max(-LEAST_PIXELS, viewport.xOf(range.start));
      const right = Math.min(viewport.width + LEAST_PIXELS, viewport.xOf(range.end));
      const last = shown.at(-1);
      if (right < left) continue;
      if (last && left <= last.right) {
        last.right = Math.max(last.right, right);
        last.members.push(range);
      } else shown.push({ left, right: Math.max(right, left + LEAST_PIXELS), members: [range] });
    }
    return shown;
  });
</script>

{#each bands as { left, right, members }, index (index)}
  <div
    data-lit={kind}
    style:--tone="var(--{tone})"
    style:--strength={right - left > 2 * LEAST_PIXELS ? '16%' : '60%'}
    style:left="{left}px"
    style:width="{right - left}px"
  >
    {@render flag?.(members)}
  </div>
{/each}

<style>
  div {
    position: absolute;
    inset-block: 0;
    border-top: 3px solid var(--tone);
    background: color-mix(in srgb, var(--tone) var(--strength), transparent);
    pointer-events: none;
  }
</style>
