<!-- A sampler's zones as pads, and the one that is chosen. -->
<script lang="ts">
  import Scissors from '@lucide/svelte/icons/scissors';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import type { Param } from '../../engine/effects/parameters.ts';
  import { isPad, rangesOf, zoneName, type Zone } from '../../engine/instruments/sampler/zones.ts';
  import { sampleSource } from '../../engine/session/instrument-sources.ts';
  import { sourceKey } from '../../engine/session/sources.ts';
  import type { Track } from '../../engine/session/types.ts';
  import { SEPARATOR, type MenuItem } from '../commands/context-menu.svelte.ts';
  import { attempt } from '../commands/table.ts';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import TextField from '../controls/TextField.svelte';
  import type { EffectView } from '../effects/effect-view.svelte.ts';
  import { columnsFor, rowsIn } from '../effects/param-layout.ts';
  import ParamField from '../effects/ParamField.svelte';
  import ParamGrid from '../effects/ParamGrid.svelte';
  import { host } from '../host/host.svelte.ts';
  import { changeInstrument, holdKey } from './actions.ts';
  import { chooseFolder, chooseSamples, sliceZone } from './files.ts';
  import { keyLabel } from './keys.ts';
  import { controlsOf } from './zone-controls.ts';
  import ZoneWave from './ZoneWave.svelte';

  const { view, height }: { view: EffectView; height: number } = $props();

  let wantedIndex = $state(0);

  const statusOf = ({ file }: Zone) => host.state.sources[sourceKey(sampleSource(file))];
  const track = $derived(view.strip as Track);
  const zones = $derived(view.slot.zones ?? []);
  const index = $derived(Math.min(wantedIndex, zones.length - 1));
  const zone = $derived(zones[index] as Zone | undefined);
  const status = $derived(zone && statusOf(zone));
  const ready = $derived(status?.state === 'ready' && status.frames > 0 ? status : undefined);
  const sample = $derived(ready?.sample && { ...ready.sample, frames: ready.frames });
  const controls = $derived(zone && sample ? controlsOf(zone, sample) : {});
  const group = $derived({
    name: '',
    params: Object.entries(controls).map(([name, { spec }]) => [name, spec] as const),
  });
  const { rows, rowPixels } = $derived(rowsIn(height));

  const replace = (...others: Zone[]): Promise<boolean> =>
    changeInstrument(track.id, { zones: zones.toSpliced(index, 1, ...others) });

  function keysOf(zone: Zone): string {
    const { lowKey, highKey } = rangesOf(zone);
    if (lowKey === 0 && highKey === 127) return 'All keys';
    return isPad(zone) ? keyLabel(lowKey) : `${keyLabel(lowKey)} to ${keyLabel(highKey)}`;
  }

  function strike(zone: Zone): void {
    const { lowKey, highKey, highVelocity } = rangesOf(zone);
    holdKey(track.id, Math.max(lowKey, Math.min(highKey, zone.rootKey ?? 60)), highVelocity);
  }

  const addMenu = (): MenuItem[] => [
    { label: 'Samples…', run: () => chooseSamples(track) },
    { label: 'Samples as pads…', run: () => chooseSamples(track, true) },
    { label: 'A folder…', run: () => chooseFolder(track) },
    SEPARATOR,
    { label: 'A copy of this zone', enabled: zone !== undefined, run: () => zone && replace(zone, zone) },
  ];
</script>

{#snippet field(name: string, spec: Param)}
  {@const control = controls[name]}
  {#if control}
    <ParamField
      label="{track.name} zone: {spec.label}"
      {spec}
      value={control.value}
      values={{}}
      onchange={(value) => replace(control.change(value))}
    />
  {/if}
{/snippet}

<div class="list">
  <div class="tools">
    <MenuButton label="Zones" text="Add" tip="Add zones, or drop files here" entries={addMenu} />
    {#if zone}
      <TextField
        label="Name of the zone"
        value={zoneName(zone)}
        maxlength={256}
        onchange={({ currentTarget }) => replace({ ...zone, name: currentTarget.value })}
      />
      <IconButton
        icon={Scissors}
        label="Slice at transients"
        disabled={!sample}
        size={22}
        onclick={() => attempt(() => sliceZone(track, zone, sample?.frames ?? 0))}
      />
      <IconButton icon={Trash2} label="Remove the zone" size={22} onclick={() => replace()} />
    {/if}
  </div>
  <div class="pads" role="group" aria-label="Zones" data-scrolls>
    {#each zones as other, place (place)}
      <button
        type="button"
        class:faulty={'problem' in (statusOf(other) ?? {})}
        aria-pressed={place === index}
        onpointerdown={({ button }) => button === 0 && strike(other)}
        onclick={() => (wantedIndex = place)}
      >
        <span class="truncate">{zoneName(other)}</span>
        <span class="truncate muted">{keysOf(other)}</span>
      </button>
    {/each}
  </div>
</div>
{#if zone && sample && ready}
  <ZoneWave {zone} {sample} peakFrames={ready.peakFrames} onchange={replace} />
  <div class="fields"><ParamGrid {group} columns={columnsFor(group, rows)} {rowPixels} {field} /></div>
{:else}
  <p class="muted" role="status">
    {#if !zone}Drop a sample here to play it on every key, or a folder for a kit or a whole instrument.
    {:else if status && 'problem' in status}{status.problem}
    {:else if status?.state === 'ready'}The file holds no audio.
    {:else}Reading the file…{/if}
  </p>
{/if}

<style>
  .list {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    width: 276px;
    --control-height: 22px;
  }
  .tools {
    display: flex;
    gap: 3px;
    align-items: center;
  }
  .tools > :global(.menu-button) {
    flex: none;
    width: 52px;
  }
  .pads {
    display: grid;
    grid-template-columns: repeat(3, minmax(0, 1fr));
    gap: 3px;
    overflow-y: auto;
  }
  .pads button {
    display: grid;
    padding: 2px 5px;
    border: 1px solid var(--line);
    border-radius: 4px;
    background: var(--surface-3);
    font-size: var(--text-small);
    text-align: left;
    cursor: pointer;
  }
  .pads [aria-pressed='true'] {
    border-color: var(--accent);
  }
  .pads .faulty {
    border-color: var(--danger);
  }
  .fields {
    align-self: center;
  }
  p {
    display: grid;
    flex: 1;
    place-items: center;
    width: 320px;
    margin: 0;
    padding: var(--space-4);
    border: 1px dashed var(--line-strong);
    border-radius: 6px;
    text-align: center;
  }
</style>
