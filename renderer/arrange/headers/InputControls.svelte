<!-- Which inputs or MIDI ports a track records, and whether they are heard through it. -->
<script lang="ts">
  import Headphones from '@lucide/svelte/icons/headphones';
  import type { Track } from '../../../engine/session/types.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { inputMenu, inputsText } from '../../commands/strip-menu.ts';
  import IconButton from '../../controls/IconButton.svelte';
  import { tooltip } from '../../controls/tooltip.ts';
  import { host } from '../../host/host.svelte.ts';
  import { noteInputText } from '../../notes/port-menus.ts';

  const { track }: { track: Track } = $props();

  const MONITORING = {
    off: { next: 'auto', tip: 'Monitoring is off. Click to hear the input, best on headphones.' },
    auto: {
      next: 'on',
      tip: 'Monitoring is automatic: the input is heard while armed, but not in playback.',
    },
    on: { next: 'off', tip: 'Monitoring is on: the input is always heard.' },
  } as const;

  const monitoring = $derived(MONITORING[track.monitor]);
  const isMissing = $derived(
    track.armed &&
      !track.instrument &&
      (track.subDevice
        ? !host.state.server.isListening
        : track.inputs.some((input) => input >= host.state.device.inputChannels)),
  );
  const lack = $derived(
    track.subDevice
      ? 'The audio server is off. Turn it on under View, Other programs.'
      : 'The device lacks this input. Choose another.',
  );
  const text = $derived(
    track.instrument ? `MIDI: ${noteInputText(track)}` : `In ${track.subDevice ?? inputsText(track.inputs)}`,
  );
</script>

{#if !track.instrument}
  <IconButton
    icon={Headphones}
    size={20}
    label="Monitoring of {track.name}: {track.monitor}"
    tip={monitoring.tip}
    pressed={track.monitor !== 'off'}
    tone={track.monitor === 'on' ? 'play' : 'accent'}
    onclick={() => host.edit({ type: 'setStrip', strip: track.id, changes: { monitor: monitoring.next } })}
  />
{/if}
<button
  type="button"
  class="truncate"
  class:missing={isMissing}
  aria-haspopup="menu"
  aria-label="{text}, for {track.name}"
  use:tooltip={isMissing ? lack : `${text}. Click to choose the input.`}
  onclick={(event) => showContextMenu(event, inputMenu(track))}
>
  {text}
</button>

<style>
  button {
    flex: 1;
    height: 100%;
    border-radius: 3px;
    color: var(--text-muted);
    font-size: var(--text-small);
    font-variant-numeric: normal;
    box-shadow: inset 0 0 0 1px var(--line-strong);
    cursor: pointer;
  }
  button:hover {
    background: var(--surface-4);
    color: var(--text);
  }
  .missing {
    color: var(--warning);
    box-shadow: inset 0 0 0 1px var(--warning);
  }
</style>
