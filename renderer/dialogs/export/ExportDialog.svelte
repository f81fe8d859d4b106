<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import { describeError } from '../../../engine/errors.ts';
  import { NAME_FIELDS } from '../../../engine/session/name-pattern.ts';
  import { endFrameOf } from '../../../engine/session/queries.ts';
  import type { Session } from '../../../engine/session/types.ts';
  import { runCommand } from '../../commands/table.ts';
  import ExportChecks from '../../checks/ExportChecks.svelte';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Select from '../../controls/Select.svelte';
  import TextField from '../../controls/TextField.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { hasLiveInserts } from '../../mixer/commands.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { choosePaths } from '../choose-paths.ts';
  import { dialogs } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import Message from '../Message.svelte';
  import Section from '../Section.svelte';
  import DeliverySettings from './DeliverySettings.svelte';
  import { exporting } from './exporting.svelte.ts';
  import ExportParts from './ExportParts.svelte';
  import ExportProgress from './ExportProgress.svelte';
  import ExportTags from './ExportTags.svelte';
  import SavedJobs from './SavedJobs.svelte';

  const { session, close }: { session: Session; close: () => void } = $props();

  const FIELD_OPTIONS = Object.entries(NAME_FIELDS).map(([field, meaning]) => ({
    value: `{${field}}`,
    label: `{${field}}: ${meaning}`,
  }));

  untrack(() => {
    exporting.resume(session);
    const { name, span } = exporting.form;
    if (typeof span !== 'object') return;
    // Last time's selection means nothing now, but a job's range does.
    const saved = session.exports.find((job) => job.name === name)?.span;
    const range = typeof saved === 'object' ? saved : selection.range;
    exporting.change({ span: range ? { start: range.start, end: range.end } : undefined });
  });

  let clips = $state.raw<string[]>();
  let outline = $state.raw({ names: [] as readonly string[], problem: '' });
  let isOpen = true;
  onDestroy(() => (isOpen = false));

  const { document, jobs } = $derived(host.state);
  const { form } = $derived(exporting);
  const running = $derived(jobs.find(({ kind }) => kind === 'export'));
  const isEmpty = $derived(endFrameOf(session) === 0);
  const isNamed = $derived([form.file, form.folder, form.video].every((text) => text?.trim() !== ''));
  const isSoloed = $derived([...session.tracks, ...session.buses, ...session.vcas].some(({ solo }) => solo));
  const onlyClips = $derived(form.span === 'clips' && !form.tracks ? clips : undefined);
  const outcome = $derived(
    `Writes ${outline.names.length > 2 ? `${outline.names.length} files: ` : ''}${outline.names.slice(0, 20).join(', ')}`,
  );

  const obstacle = $derived.by(() => {
    if (form.video !== undefined) return 'A job cannot hold a video.';
    return onlyClips && 'A job cannot hold a selection of clips. Choose their tracks instead.';
  });

  function plan() {
    const { video, ...job } = form;
    return host.request('planExport', { job, clips: onlyClips, video });
  }

  $effect(() => {
    // The tags and the tracks' names go into the files' names.
    void session;
    if (!isNamed) return void (outline = { names: [], problem: '' });
    let isCurrent = true;
    plan().then(
      ({ names }) => isCurrent && (outline = { names, problem: '' }),
      (error: unknown) => isCurrent && (outline = { names: [], problem: describeError(error) }),
    );
    return () => (isCurrent = false);
  });

  async function browse(): Promise<void> {
    const [folder] = await choosePaths({ kind: 'folder', title: 'Export into', defaultPath: form.folder });
    if (folder !== undefined) exporting.change({ folder });
  }

  async function submit(): Promise<void> {
    if (exporting.isRunning) return;
    const into = form.folder.trim();
    const result = await exporting.run(async () => ({ ...(await plan()).options, report: true }));
    if (isOpen && result) {
      close();
      await dialogs.open({ kind: 'report', result });
    } else if (result) {
      host.notify({ level: 'info', text: `Exported into ${into}. The export dialog has the report.` });
      for (const text of result.warnings) host.notify({ level: 'warning', text });
    } else if (!isOpen && exporting.problem) host.notify({ level: 'error', text: exporting.problem });
  }

  /** The fields are disabled while an export runs, and would drop the focus. */
  const takeFocus = (button: HTMLElement): void => button.focus();
  const setPattern = (text: string): void =>
    exporting.change({ namePattern: text.trim() === '' ? undefined : text });
</script>

<Dialog title="Export {document?.name ?? ''}" width={860} onclose={close} onsubmit={submit}>
  <ExportChecks {session} {close} />
  <fieldset disabled={running !== undefined}>
    <div class="column">
      <Section title="Files">
        <SavedJobs {session} {obstacle} />
        <Field label="Name">
          <TextField
            label="Name"
            data-autofocus
            bind:value={() => form.file, (file) => exporting.change({ file })}
          />
        </Field>
        <Field label="Folder">
          <TextField
            label="Folder"
            bind:value={() => form.folder, (folder) => exporting.change({ folder })}
          />
          <Button onclick={browse}>Choose…</Button>
        </Field>
        <ExportParts {session} bind:clips />
        {#if form.video === undefined}
          <Field label="Pattern">
            <TextField
              label="Pattern"
              placeholder="Automatic file names"
              bind:value={() => form.namePattern ?? '', setPattern}
            />
            <span class="fields">
              <Select
                label="Add a field"
                placeholder="Add…"
                value=""
                options={FIELD_OPTIONS}
                onchange={(field) => setPattern((form.namePattern ?? '').replace(/\}$/, '} ') + field)}
              />
            </span>
          </Field>{/if}
      </Section>
      {#if form.video === undefined}<Section title="Tags"><ExportTags tags={session.tags} /></Section>{/if}
    </div>
    <div class="column"><DeliverySettings {session} /></div>
  </fieldset>
  {#if exporting.problem}
    <Message tone="danger" text={exporting.problem} />
  {:else if isEmpty}
    <Message tone="warning" text="There is nothing to export yet. Import or record some audio first." />
  {:else if outline.problem}
    <Message tone="warning" text={outline.problem} />
  {:else if hasLiveInserts(session)}
    <Message
      tone="warning"
      text="A hardware insert has to be printed, in real time, before it can be exported."
    />
    <div>
      <Button disabled={jobs.length > 0} onclick={() => runCommand('mix.printInserts')}>
        Print hardware inserts
      </Button>
    </div>
  {:else if isSoloed}
    <Message tone="warning" text="Something is soloed, and the export will sound that way too." />
  {/if}
  {#snippet footer()}
    {#if running}
      <ExportProgress progress={running.progress} />
      <Button onclick={close} {@attach takeFocus}>Go on in the background</Button>
      <Button variant="danger" onclick={() => host.send('cancelJob', { id: running.id })}>
        Cancel the export
      </Button>
    {:else}
      <span class="outcome muted truncate" title={outline.names.slice(0, 40).join('\n')}>
        {outline.names.length > 0 ? outcome : ''}
      </span>
      {#if exporting.latest}
        {@const { result } = exporting.latest}
        <Button variant="quiet" onclick={() => dialogs.open({ kind: 'report', result })}>Last report</Button>
      {/if}
      <Button onclick={close}>Cancel</Button>
      <Button type="submit" variant="primary" disabled={!isNamed || isEmpty}>Export</Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  fieldset {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 384px;
    gap: var(--space-6);
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .column {
    display: flex;
    flex-direction: column;
    gap: var(--space-4);
  }
  .column:first-child {
    --label-width: 60px;
  }
  .fields {
    display: grid;
    flex: none;
    grid-template-columns: 72px;
  }
  .outcome {
    flex: 1;
  }
</style>
