<!-- Lays out one group of parameters. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import { clamp } from '../../engine/dsp/units.ts';
  import type { Param } from '../../engine/effects/parameters.ts';
  import { spanOf, type ParamGroup } from './param-layout.ts';

  interface Props {
    group: ParamGroup;
    columns: number;
    rowPixels: number;
    field: Snippet<[name: string, spec: Param]>;
  }
  const { group, columns, rowPixels, field }: Props = $props();

  /** A knob's caption, its value, and the gap to the next row. */
  const TEXT_PIXELS = 40;
</script>

<div
  class="grid"
  style:--columns={columns}
  style:--knob-size="{clamp(Math.floor(rowPixels) - TEXT_PIXELS, 32, 48)}px"
  style:grid-auto-rows="{rowPixels}px"
>
  {#each group.params as [name, spec] (name)}
    <div style:grid-column="span {spanOf(spec)}">{@render field(name, spec)}</div>
  {/each}
</div>

<style>
  .grid {
    display: grid;
    grid-template-columns: repeat(var(--columns), 72px);
  }
</style>
