<script lang="ts">
  import { DEFAULT_LEAD_MS } from '../../../engine/realtime/lead.ts';
  import type { DeviceSettings } from '../../../engine/realtime/types.ts';
  import { formatValue } from '../../controls/format.ts';
  import NumberField from '../../controls/NumberField.svelte';
  import Select from '../../controls/Select.svelte';
  import { host } from '../../host/host.svelte.ts';
  import Field from '../Field.svelte';
  import Message from '../Message.svelte';
  import { formatFrames, formatRate, including, rateOptions } from '../sample-rates.ts';
  import Section from '../Section.svelte';
  import Calibration from './Calibration.svelte';

  const BLOCK_SIZES = [64, 128, 256, 512, 1024, 2048, 4096];
  /** It stands in for a whole device, and cannot be the input beside a real output. */
  const DUMMY_ID = 'dummy';
  const LEADS_MS = [20, 40, DEFAULT_LEAD_MS, 200, 500];
  const MAX_OFFSET_FRAMES = 100_000;

  const { device: status, devices, settings, transport } = $derived(host.state);
  const sampleRate = $derived(host.session?.sampleRate ?? status.sampleRate);
  const isRecording = $derived(transport.state === 'recording' || transport.state === 'count-in');
  const leadMs = $derived(settings.device.leadMs ?? DEFAULT_LEAD_MS);
  const blocks = $derived(
    including(BLOCK_SIZES, settings.device.blockFrames).map((value) => ({
      value,
      label: formatFrames(value, sampleRate),
    })),
  );

  function change(changes: Partial<DeviceSettings>): void {
    void host.send('changeSettings', { device: { ...settings.device, ...changes } });
  }

  /** Settings that were written by hand may give a device's name in place of its id. */
  function chosenFor(side: 'input' | 'output'): string | null {
    const wanted = settings.device[side];
    return devices.find((device) => device.name === wanted && device[`${side}Channels`] > 0)?.id ?? wanted;
  }

  function choicesFor(side: 'input' | 'output'): { value: string | null; label: string; group?: string }[] {
    const present = devices
      .filter((device) => device[`${side}Channels`] > 0 && (side === 'output' || device.id !== DUMMY_ID))
      .map(({ id, name, hostApi, layout, inputChannels, isDefaultInput, isDefaultOutput }) => {
        const isDefault = side === 'input' ? isDefaultInput : isDefaultOutput;
        const channels = side === 'input' ? `${inputChannels} in` : layout;
        return { value: id, label: `${name} · ${channels}${isDefault ? ' · default' : ''}`, group: hostApi };
      });
    const chosen = chosenFor(side);
    const isListed = chosen === null || present.some(({ value }) => value === chosen);
    // A card that only one program can open is missing from a scan while it is ours.
    const isAbsent = status.state === 'lost' || status.state === 'dummy';
    return [
      {
        value: null,
        label: side === 'input' ? 'The one that goes with the output' : 'The best one there is',
      },
      ...(isListed ? [] : [{ value: chosen, label: isAbsent ? `${chosen} (not connected)` : chosen }]),
      ...present,
    ];
  }
</script>

<Section title="Device">
  {#each [['output', 'Output'], ['input', 'Input']] as const as [side, label] (side)}
    <Field {label}>
      <Select
        {label}
        value={chosenFor(side)}
        options={choicesFor(side)}
        disabled={isRecording}
        onchange={(id) => change({ [side]: id })}
      />
    </Field>
  {/each}
  <Field label="Block size" hint="Smaller answers sooner. Choose a larger one if the sound drops out.">
    <Select
      label="Block size"
      value={settings.device.blockFrames}
      options={blocks}
      disabled={isRecording}
      onchange={(blockFrames) => change({ blockFrames })}
    />
  </Field>
  <Field
    label="Render ahead"
    hint="More rides out a busy computer. With less, faders and knobs answer sooner."
  >
    <Select
      label="Render ahead"
      value={leadMs}
      options={including(LEADS_MS, leadMs).map((value) => ({ value, label: `${value} ms` }))}
      onchange={(chosen) => change({ leadMs: chosen })}
    />
  </Field>
  {#if host.session}
    <Field label="Session rate" hint="Nothing moves in time, and no file is changed.">
      <Select
        label="Session rate"
        value={sampleRate}
        options={rateOptions(sampleRate)}
        disabled={isRecording}
        onchange={(rate) => host.edit({ type: 'setSampleRate', sampleRate: rate })}
      />
    </Field>
  {/if}
  {#if status.problem}
    <Message tone="warning" text={status.problem} />
  {:else if status.state === 'running'}
    {@const conversion = status.sampleRate === sampleRate ? '' : ', converted to and from the session’s rate'}
    <Message
      tone="good"
      text="{status.name}: {status.inputChannels} in, {status.outputChannels} out, at {formatRate(
        status.sampleRate,
      )}{conversion}."
    />
  {:else}
    <p class="muted" role="status">
      {status.state === 'dummy' ? 'Time passes, but there is no sound.' : 'Opening the device…'}
    </p>
  {/if}
</Section>
<Section title="Lining up overdubs">
  <Calibration {sampleRate} />
  <Field label="Manual offset" hint="Added to the round trip. Raise it if takes land late.">
    <NumberField
      label="Manual offset"
      unit="frames"
      {sampleRate}
      caption="frames ({formatValue(settings.device.manualOffsetFrames / sampleRate, 's')})"
      min={-MAX_OFFSET_FRAMES}
      max={MAX_OFFSET_FRAMES}
      disabled={isRecording}
      value={settings.device.manualOffsetFrames}
      onchange={(manualOffsetFrames) => change({ manualOffsetFrames })}
    />
  </Field>
</Section>
