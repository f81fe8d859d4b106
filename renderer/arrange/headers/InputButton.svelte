<script lang="ts">
  import Headphones from '@lucide/svelte/icons/headphones';
  import HeadphoneOff from '@lucide/svelte/icons/headphone-off';
  import type { Track } from '../../../engine/session/types.ts';
  import { showContextMenu } from '../../commands/context-menu.svelte.ts';
  import { inputMenu, inputsText } from '../../commands/strip-menu.ts';
  import { tooltip } from '../../controls/tooltip.ts';
  import { host } from '../../host/host.svelte.ts';

  const { track }: { track: Track } = $props();

  const isMissing = $derived(
    track.armed && track.inputs.some((input) => input >= host.state.device.inputChannels),
  );
</script>

<button
  type="button"
  class:monitored={track.monitor !== 'off'}
  class:missing={isMissing}
  aria-haspopup="menu"
  aria-label="In {inputsText(track.inputs)}, monitor {track.monitor}, for {track.name}"
  use:tooltip={isMissing ? 'The device lacks this input. Choose another.' : 'Input and monitoring'}
  onclick={(event) => showContextMenu(event, inputMenu(track))}
>
  {#if track.monitor === 'off'}<HeadphoneOff size={11} />{:else}<Headphones size={11} />{/if}
  <span class="truncate">In {inputsText(track.inputs)}</span>
</button>

<style>
  button {
    display: flex;
    gap: var(--space-1);
    align-items: center;
    justify-content: center;
    width: 100%;
    height: 100%;
    border-radius: 3px;
    color: var(--text-muted);
    font-size: var(--text-small);
    box-shadow: inset 0 0 0 1px var(--line-strong);
    cursor: pointer;
  }
  button:hover {
    background: var(--surface-4);
    color: var(--text);
  }
  .monitored :global(svg) {
    color: var(--accent);
  }
  .missing {
    color: var(--warning);
  }
</style>
