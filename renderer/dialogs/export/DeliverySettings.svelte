<!-- All that an export preset holds. -->
<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import type { ExportFormat, ExportSettings } from '../../../engine/offline/types.ts';
  import { summingChannels } from '../../../engine/session/channels.ts';
  import type { Session } from '../../../engine/session/types.ts';
  import Button from '../../controls/Button.svelte';
  import Checkbox from '../../controls/Checkbox.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import NumberField from '../../controls/NumberField.svelte';
  import Select from '../../controls/Select.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { askNewName, confirmDeleting } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import { formatRate, rateOptions } from '../sample-rates.ts';
  import Section from '../Section.svelte';
  import { settingsOf, signatureOf } from './export-form.ts';
  import { exporting } from './exporting.svelte.ts';
  import FormatRow from './FormatRow.svelte';

  const { session }: { session: Session } = $props();

  const MAX_FORMATS = 6;
  const CHANNELS = [
    { value: undefined, label: 'As the master' },
    { value: 2, label: 'Stereo' },
    { value: 1, label: 'Mono' },
  ] as const;
  const CONVERTERS = [
    { value: 'best', label: 'Best conversion' },
    { value: 'medium', label: 'Medium' },
    { value: 'fastest', label: 'Fastest' },
    { value: 'linear', label: 'Linear (lo-fi)' },
    { value: 'hold', label: 'Hold (lo-fi)' },
  ] as const;

  const settings = $derived(settingsOf(exporting.form));
  const formats = $derived(settings.formats ?? [{ container: 'wav' }]);
  const sessionRate = $derived(session.sampleRate);
  const own = $derived(host.state.settings.exportPresets);

  const presets = $derived([...host.facts.exportPresets, ...own]);
  const preset = $derived(presets.findLast((other) => signatureOf(other.settings) === signatureOf(settings)));

  const change = (changes: ExportSettings): void => exporting.change(changes);

  function addFormat(): void {
    const isFree = (name: string): boolean => !formats.some(({ container }) => container === name);
    const container = ['wav', 'flac', 'mp3', 'aac', 'opus', 'vorbis', 'aiff'].find(isFree) ?? 'wav';
    change({ formats: [...formats, { container }] });
  }

  const replace = (index: number, ...next: ExportFormat[]): void =>
    change({ formats: formats.toSpliced(index, 1, ...next) });
  const without = (name: string) => own.filter((other) => other.name !== name);

  async function savePreset(): Promise<void> {
    const name = await askNewName('preset', own);
    if (name !== null)
      await host.send('changeSettings', { exportPresets: [...without(name), { name, settings }] });
  }

  async function deletePreset(name: string): Promise<void> {
    if (await confirmDeleting('preset', name))
      await host.send('changeSettings', { exportPresets: without(name) });
  }
</script>

<Section title="Format">
  <Field label="Preset">
    <Select
      label="Preset"
      placeholder="Custom"
      value={preset}
      options={presets.map((value) => ({
        value,
        label: value.name,
        group: own.includes(value) ? 'Yours' : undefined,
      }))}
      onchange={(chosen) => change(settingsOf(chosen?.settings ?? settings))}
    />
    <Button onclick={savePreset}>Save…</Button>
    {#if preset && own.includes(preset)}
      <IconButton icon={Trash2} label="Delete the preset" onclick={() => deletePreset(preset.name)} />
    {/if}
  </Field>
  {#if exporting.form.video === undefined}
    {#each formats as format, index (index)}
      <FormatRow
        {format}
        sampleRate={settings.sampleRate ?? sessionRate}
        channelCount={settings.channels ?? summingChannels(session.master)}
        suffix={index === 0 ? '' : ` ${index + 1}`}
        onchange={(next) => replace(index, next)}
        onremove={formats.length > 1 ? () => replace(index) : undefined}
      />
    {/each}
    {#if formats.length < MAX_FORMATS}
      <div><Button variant="quiet" onclick={addFormat}><Plus size={13} /> Another format</Button></div>
    {/if}{/if}
  <Field label="Sample rate">
    <Select
      label="Sample rate"
      value={settings.sampleRate}
      options={[
        { value: undefined, label: `Session (${formatRate(sessionRate)})` },
        ...rateOptions(settings.sampleRate),
      ]}
      onchange={(sampleRate) => change({ sampleRate })}
    />
    {#if (settings.sampleRate ?? sessionRate) !== sessionRate}
      <Select
        label="Rate conversion"
        value={settings.quality ?? 'best'}
        options={CONVERTERS}
        onchange={(quality) => change({ quality })}
      />
    {/if}
  </Field>
  <Field label="Channels">
    <Select
      label="Channels"
      value={settings.channels}
      options={CHANNELS}
      onchange={(channels) => change({ channels })}
    />
  </Field>
</Section>
<Section title="Level and ending">
  <div class="target">
    <Checkbox
      label="Set the loudness to"
      checked={settings.loudnessLufs !== undefined}
      onchange={(isOn) =>
        change(
          isOn
            ? { loudnessLufs: -14, truePeakDb: settings.truePeakDb ?? -1 }
            : { loudnessLufs: undefined, limit: undefined },
        )}
    />
    <NumberField
      label="Loudness target"
      unit="LUFS"
      min={-70}
      max={0}
      disabled={settings.loudnessLufs === undefined}
      value={settings.loudnessLufs ?? -14}
      onchange={(loudnessLufs) => change({ loudnessLufs })}
    />
    <Checkbox
      label="Keep true peaks under"
      checked={settings.truePeakDb !== undefined}
      onchange={(isOn) => change({ truePeakDb: isOn ? -1 : undefined })}
    />
    <NumberField
      label="True-peak ceiling"
      unit="dBTP"
      min={-60}
      max={0}
      step={0.1}
      disabled={settings.truePeakDb === undefined}
      value={settings.truePeakDb ?? -1}
      onchange={(truePeakDb) => change({ truePeakDb })}
    />
  </div>
  <Checkbox
    label="Use a limiter if gain alone cannot meet both"
    disabled={settings.loudnessLufs === undefined}
    checked={settings.limit === true}
    onchange={(isOn) => change({ limit: isOn || undefined })}
  />
  <Checkbox
    label="Let effects ring out after the end"
    checked={settings.tails !== false}
    onchange={(isOn) => change({ tails: isOn && undefined })}
  />
</Section>

<style>
  .target {
    display: grid;
    grid-template-columns: 160px auto;
    gap: 6px;
  }
</style>
