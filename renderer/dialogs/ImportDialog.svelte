<script lang="ts">
  import type { RawOptions } from '../../engine/formats/types.ts';
  import type { ImportOptions } from '../../engine/offline/types.ts';
  import Button from '../controls/Button.svelte';
  import Checkbox from '../controls/Checkbox.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Select from '../controls/Select.svelte';
  import { importFiles } from '../shell/import-audio.ts';
  import Field from './Field.svelte';
  import { baseName } from './paths.ts';
  import RawSettings from './RawSettings.svelte';
  import TrackChoice from './TrackChoice.svelte';

  const { options, close }: { options: ImportOptions; close: () => void } = $props();

  const SHOWN_NAMES = 6;

  const { files } = $derived(options);
  let at = $derived(options.at ?? 0);
  let track = $derived(options.track);
  let splitChannels = $state(false);
  let isRaw = $derived(files.every((file) => /\.(raw|pcm)$/i.test(file)));
  let raw = $state.raw<RawOptions>({ encoding: 's16le', sampleRate: 44_100, channelCount: 2 });

  const places = $derived([
    { value: 0, label: 'At the start' },
    ...(typeof options.at === 'number' && options.at > 0
      ? [{ value: options.at, label: 'At the playhead' }]
      : []),
    { value: 'recorded' as const, label: 'Where each was recorded' },
  ]);

  function submit(): void {
    void importFiles({ files, at, track, splitChannels, raw: isRaw ? raw : undefined });
    close();
  }
</script>

<Dialog
  title={files.length === 1 ? 'Import a file' : `Import ${files.length} files`}
  onclose={close}
  onsubmit={submit}
>
  <p class="muted">
    {files.slice(0, SHOWN_NAMES).map(baseName).join(', ')}
    {#if files.length > SHOWN_NAMES}and {files.length - SHOWN_NAMES} more{/if}
  </p>
  <Field label="Place" hint={at === 'recorded' ? 'By the time stamp in a broadcast WAV file.' : undefined}>
    <Select label="Place" value={at} options={places} onchange={(place) => (at = place)} />
  </Field>
  <TrackChoice
    bind:track
    newLabel="New tracks"
    hint={track && files.length > 1 ? 'The other files go on the tracks below it.' : undefined}
  />
  <Field label="Channels">
    <Checkbox
      label="Give each channel its own track"
      checked={splitChannels}
      onchange={(checked) => (splitChannels = checked)}
    />
  </Field>
  <Field label="Format">
    <Checkbox
      label="Raw: bare samples with no header"
      checked={isRaw}
      onchange={(checked) => (isRaw = checked)}
    />
  </Field>
  {#if isRaw}<RawSettings bind:raw />{/if}
  {#snippet footer()}
    <Button onclick={close}>Cancel</Button>
    <Button type="submit" variant="primary">Import</Button>
  {/snippet}
</Dialog>
