<!-- The first card of a note track's rack. Files that are dropped on it become its sound. -->
<script lang="ts">
  import Power from '@lucide/svelte/icons/power';
  import { isKeySounding } from '../../engine/instruments/voices/polyphony.ts';
  import type { EffectSlot, Track } from '../../engine/session/types.ts';
  import { attempt } from '../commands/table.ts';
  import Button from '../controls/Button.svelte';
  import IconButton from '../controls/IconButton.svelte';
  import MenuButton from '../controls/MenuButton.svelte';
  import { EffectView } from '../effects/effect-view.svelte.ts';
  import EffectControls from '../effects/EffectControls.svelte';
  import { playing } from '../notes/playing.svelte.ts';
  import PluginControls from '../plugins/PluginControls.svelte';
  import { pluginPresetMenu, pluginPresetName } from '../plugins/presets.ts';
  import { carriesFiles } from '../shell/files.ts';
  import { changeInstrument, instrumentMenu } from './actions.ts';
  import { receiveDrop } from './files.ts';
  import KeyStrip from './KeyStrip.svelte';
  import { pagesOf } from './pages.ts';
  import { presetMenu, presetName } from './presets.ts';

  const { track, slot }: { track: Track; slot: EffectSlot } = $props();

  const view = new EffectView(() => ({ strip: track, slot }));
  const { label, description } = $derived(view.definition);
  const pages = $derived(pagesOf(slot.type));

  let pageName = $state('');
  let height = $state(0);
  let isUnderFiles = $state(false);
  let isUnderPointer = $state(false);
  let voiceCount = $state(0);
  let sounding = $state.raw<readonly number[]>([]);

  const page = $derived(pages.find(({ name }) => name === pageName) ?? pages[0]);

  $effect(() => (isUnderPointer ? playing.keepReady() : undefined));
  $effect(() =>
    view.onFigures((figures) => {
      const keys = Array.from({ length: 128 }, (_, key) => key).filter((key) => isKeySounding(figures, key));
      if (keys.join() !== sounding.join()) sounding = keys;
      voiceCount = figures[0];
    }),
  );

  function ondragover(event: DragEvent): void {
    isUnderFiles = carriesFiles(event);
    if (isUnderFiles) event.preventDefault();
  }

  function ondrop(event: DragEvent): void {
    const { dataTransfer } = event;
    isUnderFiles = false;
    if (!dataTransfer || !carriesFiles(event)) return;
    event.preventDefault();
    void attempt(() => receiveDrop(track, dataTransfer));
  }
</script>

<div
  class="instrument"
  class:target={isUnderFiles}
  role="group"
  aria-label={label}
  data-instrument
  onpointerenter={() => (isUnderPointer = true)}
  onpointerleave={() => (isUnderPointer = false)}
  {ondragover}
  ondragleave={() => (isUnderFiles = false)}
  {ondrop}
>
  <div class="bar">
    <IconButton
      icon={Power}
      label="{label} on"
      tip={slot.bypass ? 'Silenced. Switch it on' : 'Silence it'}
      pressed={!slot.bypass}
      size={22}
      onclick={() => changeInstrument(track.id, { bypass: !slot.bypass })}
    />
    <MenuButton
      label="Instrument"
      text={label}
      tip="{description} Instrument"
      entries={() => instrumentMenu(track)}
    />
    <MenuButton
      label="{label} preset"
      text={(slot.plugin ? pluginPresetName(slot, slot.plugin) : presetName(slot)) ?? 'Custom'}
      tip="Presets"
      entries={() => (slot.plugin ? pluginPresetMenu(track, slot, slot.plugin) : presetMenu(track.id, slot))}
    />
    {#each pages.length > 1 ? pages : [] as { name } (name)}
      <Button
        variant="quiet"
        aria-label="{label} page: {name}"
        pressed={name === page.name}
        onclick={() => (pageName = name)}
      >
        {name}
      </Button>
    {/each}
    <KeyStrip {track} {sounding} />
    {#if view.definition.displayLength}<span class="count muted">
        {voiceCount}
        {voiceCount === 1 ? 'voice' : 'voices'}
      </span>{/if}
  </div>
  <div class="body" bind:clientHeight={height}>
    {#if page.Display}
      {#key view.isMeasured}<page.Display {view} {height} />{/key}
    {/if}
    {#if slot.plugin}<PluginControls {view} plugin={slot.plugin} {height} />{:else}<EffectControls
        {view}
        {height}
        only={page.groups}
      />{/if}
  </div>
</div>

<style>
  .instrument {
    display: grid;
    flex: none;
    grid-template-rows: auto minmax(0, 1fr);
    margin-left: 6px;
    border: 1px solid var(--line-strong);
    border-radius: 6px;
    background: var(--surface-2);
  }
  .target {
    outline: 2px dashed var(--accent);
    outline-offset: -2px;
  }
  .bar {
    display: flex;
    gap: 3px;
    align-items: center;
    padding: 3px;
    border-bottom: 1px solid var(--line);
    --control-height: 22px;
  }
  .bar > :global(.menu-button) {
    width: 92px;
  }
  .bar > :global(.menu-button + .menu-button) {
    width: 132px;
    margin-right: var(--space-2);
  }
  .count {
    width: 56px;
    font-size: var(--text-small);
    font-variant-numeric: tabular-nums;
    text-align: center;
  }
  .body {
    display: flex;
    gap: var(--space-1);
    min-height: 0;
    margin: 6px;
  }
</style>
