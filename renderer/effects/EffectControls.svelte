<!-- An effect's controls, derived from its parameter table. Of several bands, one is shown at a time. -->
<script lang="ts">
  import type { Param } from '../../engine/effects/parameters.ts';
  import { TRACK_COLORS } from '../../engine/session/queries.ts';
  import { bandsOf } from './bands.ts';
  import type { EffectView } from './effect-view.svelte.ts';
  import EffectParam from './EffectParam.svelte';
  import { columnsFor, groupParams, rowsIn } from './param-layout.ts';
  import ParamGrid from './ParamGrid.svelte';

  /** `only` names the groups to show, where that is not all. */
  const { view, height, only }: { view: EffectView; height: number; only?: readonly string[] } = $props();

  const HEADING_PIXELS = 20;
  const TABS_PIXELS = 28;

  const bands = $derived(bandsOf(view.definition).filter(({ group }) => group));
  const groups = $derived(
    groupParams(view.definition.params, view.slot.params).filter(({ name }) => only?.includes(name) ?? true),
  );
  const plainGroups = $derived(groups.filter(({ name }) => !bands.some(({ group }) => group === name)));
  const bandGroup = $derived(groups.find(({ name }) => name === bands[view.band]?.group));
  const hasHeadings = $derived(plainGroups.some(({ name }) => name));
  const { rows, rowPixels } = $derived(
    rowsIn(height - (bandGroup ? TABS_PIXELS : hasHeadings ? HEADING_PIXELS : 0)),
  );
</script>

{#snippet field(name: string, spec: Param)}
  <EffectParam {view} {name} {spec} />
{/snippet}

{#if bandGroup}
  <div class="group">
    <div class="tabs" role="group" aria-label="Bands">
      {#each bands as band, index (index)}
        <button
          type="button"
          class:off={band.on && !view.values[band.on]}
          style:--color={TRACK_COLORS[index]}
          aria-label={band.group}
          aria-pressed={index === view.band}
          onclick={() => (view.band = index)}
        >
          {index + 1}
        </button>
      {/each}
    </div>
    <ParamGrid group={bandGroup} columns={columnsFor(bandGroup, Math.min(2, rows))} {rowPixels} {field} />
  </div>
{/if}
{#each plainGroups as group (group.name)}
  <div class="group">
    {#if hasHeadings}<div class="heading">{group.name}</div>{/if}
    <ParamGrid {group} columns={columnsFor(group, rows)} {rowPixels} {field} />
  </div>
{/each}

<style>
  .group:only-child {
    align-self: center;
  }
  .group + .group {
    padding-left: var(--space-1);
    border-left: 1px solid var(--line);
  }
  .heading {
    height: 20px;
    font-size: var(--text-small);
    font-weight: 600;
    text-align: center;
  }
  .tabs {
    display: flex;
    gap: 2px;
    margin: 0 var(--space-1) var(--space-2);
  }
  button {
    flex: 1;
    height: 20px;
    border-bottom: 2px solid var(--color);
    border-radius: 3px 3px 0 0;
    font-size: var(--text-small);
    cursor: pointer;
  }
  .off {
    border-color: var(--line-strong);
    color: var(--text-muted);
  }
  button:hover,
  button[aria-pressed='true'] {
    background: var(--surface-4);
    color: var(--text);
  }
</style>
