<!-- What a plug-in is and how it fares, with its editor and its block. -->
<script lang="ts">
  import { knownPlugin, pluginName } from '../../engine/effects/plugin/known.ts';
  import {
    DEFAULT_PLUGIN_BLOCK,
    FORMAT_NAMES,
    PLUGIN_BLOCKS,
    type PluginRef,
  } from '../../engine/effects/plugin/types.ts';
  import Button from '../controls/Button.svelte';
  import Select from '../controls/Select.svelte';
  import type { EffectView } from '../effects/effect-view.svelte.ts';
  import { host } from '../host/host.svelte.ts';
  import { statusOf } from './presets.ts';

  const { view, plugin }: { view: EffectView; plugin: PluginRef } = $props();

  const BLOCKS = PLUGIN_BLOCKS.map((value): { value: number; label: string } => ({
    value,
    label: `Block ${value}`,
  }));

  const at = $derived({ strip: view.stripId, effect: view.id });
  const name = $derived(pluginName(plugin));
  const description = $derived(knownPlugin(plugin));
  const status = $derived(statusOf(view.strip, view.slot));
  const blockFrames = $derived(plugin.blockFrames ?? DEFAULT_PLUGIN_BLOCK);
  const latencyMs = $derived(
    (1000 * (blockFrames + (status?.latencyFrames ?? 0))) / (host.session?.sampleRate ?? 1),
  );
</script>

<div class="status" class:troubled={status?.problem}>
  <span class="muted truncate">
    {[FORMAT_NAMES[plugin.format], description?.vendor].filter(Boolean).join(' · ')}
  </span>
  {#if status?.problem}
    <p role="alert">{status.problem}</p>
    <Button
      onclick={() => host.send('restartPlugin', at)}
      aria-label="{status.state === 'missing' ? 'Look again for' : 'Restart'} {name}"
    >
      {status.state === 'missing' ? 'Look again' : 'Restart'}
    </Button>
  {:else}
    {#if description?.hasEditor}
      <Button
        aria-label="Editor of {name}"
        tip="The plug-in's own window"
        pressed={status?.isEditorOpen ?? false}
        disabled={status?.state !== 'running'}
        onclick={() => host.send('showPluginEditor', { ...at, isOpen: !status?.isEditorOpen })}
      >
        Editor
      </Button>
    {/if}
    <Select
      label="Block of {name}"
      tip="The frames that it gets at a time. Fewer are quicker to monitor through, and cost more."
      value={blockFrames}
      options={BLOCKS}
      onchange={(frames) => host.edit({ type: 'setPlugin', ...at, blockFrames: frames })}
    />
    <span class="muted" role="status">
      {!status
        ? 'Not running'
        : status.state === 'loading'
          ? 'Loading…'
          : `Latency ${latencyMs.toFixed(1)} ms`}
    </span>
  {/if}
</div>

<style>
  .status {
    display: flex;
    flex-direction: column;
    gap: var(--space-1);
    width: 132px;
    min-height: 0;
    font-size: var(--text-small);
  }
  .status > :global(*) {
    flex: none;
  }
  .troubled {
    width: 220px;
  }
  .status > p {
    flex: 0 1 auto;
    overflow-y: auto;
    color: var(--warning);
    overflow-wrap: anywhere;
  }
</style>
