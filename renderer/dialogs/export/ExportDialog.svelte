<script lang="ts">
  import { onDestroy } from 'svelte';
  import { endFrameOf } from '../../../engine/session/queries.ts';
  import type { Session } from '../../../engine/session/types.ts';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import Select from '../../controls/Select.svelte';
  import TextField from '../../controls/TextField.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { Remembered } from '../../state/remembered.svelte.ts';
  import { selection } from '../../state/selection.svelte.ts';
  import { formatSeconds } from '../../state/time-units.ts';
  import { choosePaths } from '../choose-paths.ts';
  import { dialogs } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import Message from '../Message.svelte';
  import { joinPath } from '../paths.ts';
  import Section from '../Section.svelte';
  import DeliverySettings from './DeliverySettings.svelte';
  import { exporting } from './exporting.svelte.ts';

  const { session, close }: { session: Session; close: () => void } = $props();

  const TAGS = {
    title: 'Title',
    artist: 'Artist',
    album: 'Album',
    date: 'Date',
    genre: 'Genre',
    comment: 'Comment',
  };
  const PARTS = [
    { value: 'mix', label: 'The mix' },
    { value: 'stems', label: 'A stem for each track or bus' },
    { value: 'both', label: 'The mix and the stems' },
  ] as const;

  const { document, jobs } = $derived(host.state);
  const { range } = selection;
  const lastFolder = new Remembered<string>('exportFolder', '');
  const summary = host.state.document;

  let folder = $state(
    lastFolder.value || (summary?.isUntitled === false ? summary.folder : host.facts.homeFolder),
  );
  let name = $state(summary?.name ?? 'Mix');
  let span = $state<'all' | 'range' | 'regions'>('all');
  let parts = $state<(typeof PARTS)[number]['value']>('mix');
  let isOpen = true;
  onDestroy(() => (isOpen = false));
  exporting.problem = '';

  const job = $derived(jobs.find(({ kind }) => kind === 'export'));
  const endFrame = $derived(endFrameOf(session));
  const clock = (frame: number): string => formatSeconds(frame / session.sampleRate, 1);
  const regionCount = $derived(session.markers.filter(({ length }) => length > 0).length);
  const spans = $derived([
    { value: 'all', label: `Everything (${clock(endFrame)})` },
    {
      value: 'range',
      label: `The selection (${range ? `${clock(range.start)} to ${clock(range.end)}` : 'none'})`,
      disabled: !range,
    },
    { value: 'regions', label: `Each region (${regionCount || 'none'})`, disabled: regionCount === 0 },
  ] as const);

  const containers = host.facts.exportContainers;
  const extensions = $derived(
    (exporting.settings.formats ?? []).map(
      ({ container }) => containers.find((other) => other.name === container)?.extension,
    ),
  );
  /** A typed extension is dropped, since the formats decide it. */
  const base = $derived(
    name
      .trim()
      .replace(/\.(\w+)$/, (whole, extension: string) =>
        host.facts.audioExtensions.some((known) => known === extension.toLowerCase()) ? '' : whole,
      ),
  );
  const outcome = $derived.by(() => {
    const mixes = [...new Set(extensions)].map(
      (extension) => `${base}${span === 'regions' ? ' - REGION' : ''}.${extension}`,
    );
    return [
      ...(parts === 'stems' ? [] : mixes),
      ...(parts === 'mix' ? [] : [`the folder “${base} stems”`]),
    ].join(', ');
  });
  const isSoloed = $derived([...session.tracks, ...session.buses, ...session.vcas].some(({ solo }) => solo));

  async function browse(): Promise<void> {
    [folder = folder] = await choosePaths({ kind: 'folder', title: 'Export into', defaultPath: folder });
  }

  async function submit(): Promise<void> {
    if (exporting.isRunning) return;
    const into = folder.trim();
    const result = await exporting.run({
      ...exporting.settings,
      path: parts === 'stems' ? undefined : joinPath(into, `${base}.${extensions[0] ?? 'wav'}`),
      stemsFolder: parts === 'mix' ? undefined : joinPath(into, `${base} stems`),
      span: span === 'regions' ? span : span === 'range' && range ? range : undefined,
      makeFolder: true,
      report: true,
    });
    if (result) lastFolder.value = into;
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

  function setTag(tag: string, text: string): void {
    const tags = Object.entries({ ...session.tags, [tag]: text.trim() }).filter(([, value]) => value !== '');
    void host.edit({ type: 'setTags', tags: Object.fromEntries(tags) });
  }
</script>

<Dialog title="Export {document?.name ?? ''}" width={840} onclose={close} onsubmit={submit}>
  <fieldset disabled={job !== undefined}>
    <div class="column">
      <Section title="Files">
        <Field label="Name"><TextField label="Name" bind:value={name} /></Field>
        <Field label="Folder">
          <TextField label="Folder" bind:value={folder} />
          <Button onclick={browse}>Choose…</Button>
        </Field>
        <Field label="Time">
          <Select label="Time" value={span} options={spans} onchange={(value) => (span = value)} />
        </Field>
        <Field label="Write">
          <Select label="Write" value={parts} options={PARTS} onchange={(value) => (parts = value)} />
        </Field>
      </Section>
      <Section title="Tags">
        {#each Object.entries(TAGS) as [tag, label] (tag)}
          <Field {label}>
            <TextField
              {label}
              value={session.tags[tag] ?? ''}
              onchange={({ currentTarget }) => setTag(tag, currentTarget.value)}
            />
          </Field>
        {/each}
      </Section>
    </div>
    <div class="column"><DeliverySettings sessionRate={session.sampleRate} /></div>
  </fieldset>
  {#if exporting.problem}
    <Message tone="danger" text={exporting.problem} />
  {:else if endFrame === 0}
    <Message tone="warning" text="There is nothing to export yet. Import or record some audio first." />
  {:else if isSoloed}
    <Message tone="warning" text="Something is soloed, and the export will sound that way too." />
  {/if}
  {#snippet footer()}
    {#if job}
      <progress aria-label="Export" value={job.progress}></progress>
      <span class="muted">{Math.round(100 * job.progress)}%</span>
      <Button onclick={close} {@attach takeFocus}>Go on in the background</Button>
      <Button variant="danger" onclick={() => host.send('cancelJob', { id: job.id })}>
        Cancel the export
      </Button>
    {:else}
      <span class="outcome muted truncate">{base && `Writes ${outcome}`}</span>
      {#if exporting.latest}
        {@const result = exporting.latest}
        <Button variant="quiet" onclick={() => dialogs.open({ kind: 'report', result })}>Last report</Button>
      {/if}
      <Button onclick={close}>Cancel</Button>
      <Button
        type="submit"
        variant="primary"
        disabled={base === '' || folder.trim() === '' || endFrame === 0}
      >
        Export
      </Button>
    {/if}
  {/snippet}
</Dialog>

<style>
  fieldset {
    display: grid;
    grid-template-columns: minmax(0, 1fr) 384px;
    gap: var(--space-6);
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
  .outcome,
  progress {
    flex: 1;
  }
  progress {
    height: 6px;
    overflow: hidden;
    border-radius: 3px;
    appearance: none;
  }
  progress::-webkit-progress-bar {
    background: var(--surface-0);
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
</style>
