<!-- What the scan has found, and why the rest failed. -->
<script lang="ts">
  import { FORMAT_NAMES, PLUGIN_FORMATS } from '../../engine/effects/plugin/types.ts';
  import Button from '../controls/Button.svelte';
  import Message from '../dialogs/Message.svelte';
  import Section from '../dialogs/Section.svelte';
  import { host } from '../host/host.svelte.ts';

  const { installedPlugins: plugins, pluginScan: scan } = $derived(host.state);
  const failed = $derived(plugins.flatMap((plugin) => ('error' in plugin ? plugin : [])));
  const counts = $derived(
    PLUGIN_FORMATS.map(
      (format) =>
        `${plugins.filter((plugin) => plugin.format === format && !('error' in plugin)).length} ${FORMAT_NAMES[format]}`,
    ),
  );
</script>

<Section title="Installed">
  <div class="scan">
    {#if scan.progress === null}
      <p role="status">{counts.join(', ')}</p>
    {:else}
      <progress aria-label="Scanning for plug-ins" value={scan.progress}></progress>
    {/if}
    <Button disabled={scan.progress !== null} onclick={() => host.send('scanPlugins', {})}>
      Look for new ones
    </Button>
    <Button disabled={scan.progress !== null} onclick={() => host.send('scanPlugins', { anew: true })}>
      Try all again
    </Button>
  </div>
  {#if scan.problem}<Message tone="warning" text={scan.problem} />{/if}
  <p class="muted">
    They are found in each format's usual folders, and in those of CLAP_PATH, VST3_PATH and LV2_PATH. Effects
    are offered under Add effect, and instruments on a note track.
  </p>
</Section>
{#if failed.length > 0}
  <Section title="Failed the scan">
    <ul>
      {#each failed as { name, format, error, path }, index (index)}
        <li>
          <strong>{name}</strong> ({FORMAT_NAMES[format]}): {error}
          <div class="muted">{path}</div>
        </li>
      {/each}
    </ul>
  </Section>
{/if}

<style>
  .scan {
    display: flex;
    gap: var(--space-2);
    align-items: center;
  }
  .scan > :first-child {
    flex: 1;
    accent-color: var(--accent);
  }
  li {
    margin-bottom: var(--space-2);
    overflow-wrap: anywhere;
    user-select: text;
  }
  li div {
    font-size: var(--text-small);
  }
</style>
