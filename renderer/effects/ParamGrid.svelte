<!-- Lays out one group of parameters. -->
<script lang="ts" module>
  export const ROW_PIXELS = 63;
</script>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Param } from '../../engine/effects/parameters.ts';
  import { spanOf, type ParamGroup } from './param-layout.ts';

  interface Props {
    group: ParamGroup;
    columns: number;
    field: Snippet<[name: string, spec: Param]>;
  }
  const { group, columns, field }: Props = $props();
</script>

<div class="grid" style:--columns={columns} style:grid-auto-rows="{ROW_PIXELS}px">
  {#each group.params as [name, spec] (name)}
    <div style:grid-column="span {spanOf(spec)}">{@render field(name, spec)}</div>
  {/each}
</div>

<style>
  .grid {
    display: grid;
    grid-template-columns: repeat(var(--columns), 68px);
  }
</style>
