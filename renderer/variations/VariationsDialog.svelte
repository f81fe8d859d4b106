<script lang="ts">
  import { untrack } from 'svelte';
  import { describeError } from '../../engine/errors.ts';
  import type { ExportFormat, VariationOptions } from '../../engine/offline/types.ts';
  import { VARIATION_FIELDS } from '../../engine/session/name-pattern.ts';
  import type { Session, Strip, Variation } from '../../engine/session/types.ts';
  import Button from '../controls/Button.svelte';
  import Dialog from '../controls/Dialog.svelte';
  import Select from '../controls/Select.svelte';
  import TextField from '../controls/TextField.svelte';
  import { choosePaths } from '../dialogs/choose-paths.ts';
  import { exportFolder, orReplacing } from '../dialogs/export/exporting.svelte.ts';
  import ExportProgress from '../dialogs/export/ExportProgress.svelte';
  import FormatRow from '../dialogs/export/FormatRow.svelte';
  import Field from '../dialogs/Field.svelte';
  import Message from '../dialogs/Message.svelte';
  import { joinPath } from '../dialogs/paths.ts';
  import { host } from '../host/host.svelte.ts';
  import { Remembered } from '../state/remembered.svelte.ts';
  import { selection } from '../state/selection.svelte.ts';

  interface Props {
    session: Session;
    strip: Strip;
    kept: readonly Variation[];
    grid: readonly Variation[];
    close: () => void;
  }
  const { session, strip, kept, grid, close }: Props = $props();

  const LEVELS = [
    { value: 'own', label: 'As they are' },
    { value: 'ceiling', label: 'Turned down to −1 dBTP if over' },
    { value: 'alike', label: 'Each at −18 LUFS' },
  ] as const;
  const FIELDS = Object.keys(VARIATION_FIELDS).map((field) => `{${field}}`);
  const pattern = new Remembered<string>('variationPattern', '{track} {seed}');
  const range = selection.range && { start: selection.range.start, end: selection.range.end };

  let isKept = $state(untrack(() => kept.length > 0));
  let isRange = $state(range !== null);
  let level = $state<(typeof LEVELS)[number]['value']>('ceiling');
  let folder = $state(joinPath(exportFolder(), 'variations'));
  let format = $state.raw<ExportFormat>({ container: 'wav', encoding: 's24' });
  let names = $state.raw<readonly string[]>([]);
  let problem = $state('');

  const running = $derived(host.state.jobs.find(({ kind }) => kind === 'export'));
  const options: VariationOptions = $derived({
    strip: strip.id,
    variations: isKept ? kept : grid,
    folder,
    namePattern: pattern.value,
    formats: [format],
    span: (isRange && range) || undefined,
    truePeakDb: level === 'own' ? undefined : -1,
    loudnessLufs: level === 'alike' ? -18 : undefined,
  });

  $effect(() => {
    let isCurrent = true;
    const show = (planned: readonly string[], text = ''): unknown =>
      isCurrent && ([names, problem] = [planned, text]);
    if (folder.trim() === '' || pattern.value === '') show([], 'Give a folder and a pattern.');
    else
      host
        .request('planVariations', { options })
        .then(show, (error: unknown) => show([], describeError(error)));
    return () => (isCurrent = false);
  });

  async function browse(): Promise<void> {
    folder =
      (await choosePaths({ kind: 'folder', title: 'Export into', defaultPath: folder })).at(0) ?? folder;
  }

  async function submit(): Promise<void> {
    if (running || names.length === 0) return;
    const chosen = options;
    try {
      const result = await orReplacing(names.length > 1, (overwrite) =>
        host.request('exportVariations', { options: { ...chosen, overwrite } }),
      );
      if (!result) return;
      close();
      const count = result.files.length === 1 ? '1 variation' : `${result.files.length} variations`;
      host.notify({
        level: 'info',
        text: `Exported ${count} into ${chosen.folder}. Drop one on a rack to restore its chain.`,
      });
      for (const text of result.warnings) host.notify({ level: 'warning', text });
    } catch (error) {
      host.notify({ level: 'error', text: describeError(error) });
    }
  }
</script>

<Dialog title="Export variations of {strip.name}" width={520} onclose={close} onsubmit={submit}>
  <Field label="Which" hint="Each is {strip.name} alone, after its effects and before its fader.">
    <Select
      label="Which"
      value={isKept}
      options={[
        { value: true, label: `The ${kept.length} kept`, disabled: kept.length === 0 },
        { value: false, label: `The ${grid.length} in the grid`, disabled: grid.length === 0 },
      ]}
      onchange={(value) => (isKept = value)}
    />
    <Select
      label="Span"
      value={isRange}
      options={[
        { value: false, label: 'All of its audio' },
        { value: true, label: 'The selected range', disabled: range === null },
      ]}
      onchange={(value) => (isRange = value)}
    />
  </Field>
  <Field label="Folder">
    <TextField label="Folder" bind:value={folder} />
    <Button onclick={browse}>Choose…</Button>
  </Field>
  <Field label="Pattern" hint="It takes {FIELDS.join(' ')}, and / for a folder.">
    <TextField label="Pattern" data-autofocus bind:value={pattern.value} />
  </Field>
  <Field label="Format">
    <FormatRow
      {format}
      sampleRate={session.sampleRate}
      channelCount={2}
      suffix=""
      onchange={(value) => (format = value)}
    />
  </Field>
  <Field label="Level">
    <Select label="Level" value={level} options={LEVELS} onchange={(value) => (level = value)} />
  </Field>
  {#if problem}
    <Message tone="danger" text={problem} />
  {:else}
    <p class="muted truncate">Writes {names.join(', ')}</p>
  {/if}
  {#snippet footer()}
    {#if running}
      <ExportProgress progress={running.progress} />
      <Button onclick={() => host.send('cancelJob', { id: running.id })}>Stop</Button>
    {:else}
      <Button onclick={close}>Cancel</Button>
      <Button type="submit" variant="primary" disabled={names.length === 0}>Export</Button>
    {/if}
  {/snippet}
</Dialog>
