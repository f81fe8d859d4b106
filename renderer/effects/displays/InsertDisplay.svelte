<!-- Where a hardware insert is plugged in, and whether an export can have it yet. -->
<script lang="ts">
  import { cablesOf, describeRun } from '../../../engine/effects/outboard.ts';
  import { channelsOf, widens } from '../../../engine/session/channels.ts';
  import { attempt } from '../../commands/table.ts';
  import Button from '../../controls/Button.svelte';
  import { formatValue } from '../../controls/format.ts';
  import { host } from '../../host/host.svelte.ts';
  import type { EffectView } from '../effect-view.svelte.ts';

  const { view }: { view: EffectView } = $props();

  let isBusy = $state(false);

  const { device } = $derived(host.state);
  const sampleRate = $derived(host.session?.sampleRate ?? device.sampleRate);
  const isPrinted = $derived(view.strip.frozen !== null);
  const { outputs, inputs, delayFrames } = $derived.by(() => {
    const { strip, slot } = view;
    const { input = 2, chain = 2 } = host.session ? channelsOf(host.session, strip, host.lookupSource) : {};
    const place = strip.effects.findIndex(({ id }) => id === slot.id);
    const channelCount = place < 0 || widens(strip.effects.slice(0, place)) ? chain : input;
    return cablesOf(slot.params, { sampleRate, channelCount });
  });
  const problem = $derived.by(() => {
    if (device.state !== 'running') return 'There is no sound device, so nothing comes back.';
    if (Math.max(...outputs) >= device.offeredOutputs) return 'The device has no such output.';
    return Math.max(...inputs) >= device.offeredInputs ? 'The device has no such input.' : '';
  });

  async function run(work: () => Promise<unknown>): Promise<void> {
    isBusy = true;
    await attempt(work);
    isBusy = false;
  }
</script>

<div class="insert">
  <strong>Out {describeRun(outputs)} → In {describeRun(inputs)}</strong>
  <span class="muted">
    There and back in {formatValue((device.roundTripFrames + delayFrames) / sampleRate, 's')}
  </span>
  <span role="status" class:warning={!isPrinted}>
    {isPrinted ? 'Printed. The hardware is free.' : problem || 'Live. Print it before you export.'}
  </span>
  <div>
    <Button
      disabled={isBusy || isPrinted}
      tip="Sends bursts of noise through the hardware, and sets Delay"
      onclick={() => run(() => host.request('measureInsert', { strip: view.stripId, effect: view.id }))}
    >
      Measure
    </Button>
    {#if isPrinted}
      <Button onclick={() => host.edit({ type: 'setStrip', strip: view.stripId, changes: { frozen: null } })}>
        Go live
      </Button>
    {:else}
      <Button
        disabled={isBusy || view.slot.bypass}
        tip="Plays the strip through the hardware in real time, and freezes it"
        onclick={() => run(() => host.request('printInserts', { strip: view.stripId }))}
      >
        Print
      </Button>
    {/if}
  </div>
</div>

<style>
  .insert {
    display: grid;
    flex: none;
    gap: var(--space-2);
    align-content: center;
    width: 180px;
    padding: 0 var(--space-2);
    font-size: var(--text-small);
  }
  .insert div {
    display: flex;
    gap: var(--space-2);
  }
  .warning {
    color: var(--warning);
  }
</style>
