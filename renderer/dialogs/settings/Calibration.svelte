<script lang="ts">
  import { describeError } from '../../../engine/errors.ts';
  import Button from '../../controls/Button.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { confirm } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import Message from '../Message.svelte';
  import { formatFrames } from '../sample-rates.ts';

  const { sampleRate }: { sampleRate: number } = $props();

  const { device, transport } = $derived(host.state);
  const obstacle = $derived.by(() => {
    if (device.state !== 'running' || device.inputChannels === 0)
      return 'Measuring needs a device with an input.';
    return transport.state === 'stopped' ? undefined : 'Stop the transport to measure.';
  });

  let isMeasuring = $state(false);
  let outcome = $state<{ tone: 'good' | 'danger'; text: string }>();

  // What was measured, or went wrong, says nothing of another device.
  const setup = $derived.by(() => {
    const { input, output, blockFrames } = host.state.settings.device;
    return JSON.stringify([input, output, blockFrames, sampleRate]);
  });
  $effect(() => {
    void setup;
    outcome = undefined;
  });

  async function measure(): Promise<void> {
    const steps = [
      'Turn your speakers and headphones down.',
      'Connect output 1 of the device to its input 1 with a cable.',
      'Switch off the device’s own direct monitoring.',
    ];
    const text = 'A short burst of noise will play, and Wavedesk will time how long it takes to come back.';
    if (!(await confirm({ title: 'Measure the round trip', text, steps, action: 'Measure' }))) return;
    [isMeasuring, outcome] = [true, undefined];
    try {
      const { latencyFrames } = await host.request('calibrate', {});
      const measured = formatFrames(latencyFrames, sampleRate);
      outcome = {
        tone: 'good',
        text: `${measured}, remembered for this device, rate and block size. You can take the cable out.`,
      };
    } catch (error) {
      outcome = { tone: 'danger', text: describeError(error) };
    }
    isMeasuring = false;
  }
</script>

<Field label="Round trip" hint={obstacle}>
  <span>
    {formatFrames(device.roundTripFrames, sampleRate)}, {device.isCalibrated ? 'measured' : 'estimated'}
  </span>
  <Button disabled={isMeasuring || obstacle !== undefined} onclick={measure}>
    {isMeasuring ? 'Measuring…' : 'Measure…'}
  </Button>
</Field>
{#if outcome}<Message {...outcome} />{/if}
