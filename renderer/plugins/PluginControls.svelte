<!-- A plug-in's card. Some have thousands of parameters, so they come a page at a time, and can be searched. -->
<script lang="ts">
  import ChevronLeft from '@lucide/svelte/icons/chevron-left';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import { clamp } from '../../engine/dsp/units.ts';
  import type { Param } from '../../engine/effects/parameters.ts';
  import { knownPlugin } from '../../engine/effects/plugin/known.ts';
  import type { PluginRef } from '../../engine/effects/plugin/types.ts';
  import IconButton from '../controls/IconButton.svelte';
  import TextField from '../controls/TextField.svelte';
  import type { EffectView } from '../effects/effect-view.svelte.ts';
  import { rowsIn } from '../effects/param-layout.ts';
  import PluginParam from './PluginParam.svelte';
  import PluginStatus from './PluginStatus.svelte';

  const { view, plugin, height }: { view: EffectView; plugin: PluginRef; height: number } = $props();

  const MOST_COLUMNS = 8;
  /** A knob's caption, its value, and the gap to the next row. */
  const TEXT_PIXELS = 40;

  let search = $state('');
  let wantedPage = $state(0);

  const { rows, rowPixels } = $derived(rowsIn(height));
  const pageSize = $derived(rows * MOST_COLUMNS);
  // In the plug-in's order, which an object with numbers for keys does not keep.
  const all = $derived(
    (knownPlugin(plugin)?.params ?? []).map(({ id }): [string, Param] => [id, view.definition.params[id]]),
  );
  const found = $derived.by(() => {
    const words = search.toLowerCase().split(/\s+/);
    return all.filter(([id, { label, group = '' }]) =>
      words.every((word) => `${label} ${group} ${id}`.toLowerCase().includes(word)),
    );
  });
  const pageCount = $derived(Math.max(1, Math.ceil(found.length / pageSize)));
  const page = $derived(Math.min(wantedPage, pageCount - 1));
  const shown = $derived(found.slice(page * pageSize, (page + 1) * pageSize));
  const columns = $derived(Math.min(MOST_COLUMNS, Math.ceil(all.length / rows)));
</script>

<div class="side">
  <PluginStatus {view} {plugin} />
  {#if all.length > pageSize || search}
    <TextField
      label="Find a parameter of {view.definition.label}"
      placeholder="Find a parameter"
      bind:value={search}
      oninput={() => (wantedPage = 0)}
    />
    <div class="pager">
      <IconButton
        icon={ChevronLeft}
        label="Earlier parameters"
        size={20}
        disabled={page === 0}
        onclick={() => (wantedPage = page - 1)}
      />
      <span class="muted" role="status">{found.length === 0 ? 'None' : `${page + 1} of ${pageCount}`}</span>
      <IconButton
        icon={ChevronRight}
        label="Later parameters"
        size={20}
        disabled={page === pageCount - 1}
        onclick={() => (wantedPage = page + 1)}
      />
    </div>
  {/if}
</div>
{#if all.length > 0}
  <div
    class="grid"
    style:--columns={columns}
    style:--knob-size="{clamp(Math.floor(rowPixels) - TEXT_PIXELS, 32, 48)}px"
    style:grid-auto-rows="{rowPixels}px"
  >
    {#each shown as [name, spec] (name)}
      <div><PluginParam {view} {name} {spec} /></div>
    {/each}
  </div>
{/if}

<style>
  .side {
    display: grid;
    grid-template-columns: min-content;
    gap: var(--space-1);
    align-content: start;
    overflow: hidden auto;
    font-size: var(--text-small);
  }
  .side :global(input) {
    width: 100%;
    min-width: 0;
  }
  .pager {
    display: flex;
    align-items: center;
    justify-content: space-between;
  }
  .grid {
    display: grid;
    grid-template-columns: repeat(var(--columns), 92px);
    align-content: center;
    padding-left: var(--space-1);
    border-left: 1px solid var(--line);
  }
  /* A plug-in's words may be of any length. */
  .grid :global(:is(.caption, .value, .field > span)) {
    display: block;
    max-width: 90px;
    overflow: hidden;
    text-overflow: ellipsis;
  }
</style>
