<!-- Lights the parts of the timeline that sound different from what the session is compared with. -->
<script lang="ts">
  import { viewport } from '../arrange/viewport.svelte.ts';
  import { host } from '../host/host.svelte.ts';

  const LEAST_PIXELS = 2;

  /** Those that meet on the screen are drawn as one. */
  const bands = $derived.by(() => {
    const shown: { left: number; right: number }[] = [];
    for (const { start, end } of host.state.comparison?.ranges ?? []) {
      const left = Math.max(-LEAST_PIXELS, viewport.xOf(start));
      const right = Math.min(viewport.width + LEAST_PIXELS, viewport.xOf(end));
      const last = shown.at(-1);
      if (right < left) continue;
      if (last && left <= last.right) last.right = Math.max(last.right, right);
      else shown.push({ left, right: Math.max(right, left + LEAST_PIXELS) });
    }
    return shown;
  });
</script>

{#each bands as { left, right }, index (index)}
  <div data-changed style:left="{left}px" style:width="{right - left}px"></div>
{/each}

<style>
  div {
    position: absolute;
    inset-block: 0;
    border-top: 3px solid var(--warning);
    background: color-mix(in srgb, var(--warning) 16%, transparent);
    pointer-events: none;
  }
</style>
