<script lang="ts">
  import type { ExportReport, ExportResult } from '../../../engine/offline/types.ts';
  import Button from '../../controls/Button.svelte';
  import Dialog from '../../controls/Dialog.svelte';
  import { formatDb, formatFixed } from '../../controls/format.ts';
  import Select from '../../controls/Select.svelte';
  import { desktop } from '../../host/connection.ts';
  import { host } from '../../host/host.svelte.ts';
  import { formatSeconds } from '../../state/time-units.ts';
  import Field from '../Field.svelte';
  import Message from '../Message.svelte';
  import { baseName, folderOf } from '../paths.ts';
  import { formatRate } from '../sample-rates.ts';
  import { exporting } from './exporting.svelte.ts';
  import ExportProgress from './ExportProgress.svelte';
  import ReportPicture from './ReportPicture.svelte';

  const { result: first, close }: { result: ExportResult; close: () => void } = $props();

  const LISTED_PLACES = 8;

  let result = $derived(first);
  let report = $derived<ExportReport | undefined>(result.reports[0]);

  const folder = $derived(
    result.files
      .map(folderOf)
      .reduce((one, other) => (other.length < one.length ? other : one), folderOf(result.files[0] ?? '')),
  );
  const shortened = (text: string): string => text.replaceAll(folder, '');

  const filesByFolder = $derived(
    [...new Set(result.files.map(folderOf))].map((place) => {
      const names = result.files.filter((file) => folderOf(file) === place).map(baseName);
      return { place, names };
    }),
  );

  const finished = $derived(exporting.latest?.result === result ? exporting.latest : null);
  const running = $derived(host.state.jobs.find(({ kind }) => kind === 'export'));
  const partName = $derived(finished?.options.span === 'clips' ? 'Clip' : 'Region');
  const clippedFiles = $derived(result.clippedFiles ?? []);

  async function redo(): Promise<void> {
    if (finished && !exporting.isRunning) result = (await exporting.redoWithLimiter(finished)) ?? result;
    if (exporting.problem) host.notify({ level: 'error', text: exporting.problem });
  }

  function describeClipping({ clipped, sampleRate }: ExportReport): string {
    const times = [...new Set(clipped.map(({ start }) => formatSeconds(start / sampleRate, 1)))];
    const more = times.length > LISTED_PLACES ? ` and ${times.length - LISTED_PLACES} more places` : '';
    return `It passes full scale at ${times.slice(0, LISTED_PLACES).join(', ')}${more}, marked in red.`;
  }
</script>

{#snippet figure(name: string, value: string, unit: string, isOver = false)}
  <div class:over={isOver}>
    <dt class="muted">{name}</dt>
    <dd>{value} <small class="muted">{unit}</small></dd>
  </div>
{/snippet}

<Dialog title="Export report" width={760} onclose={close}>
  {#if result.reports.length > 1}
    <Field label={partName}>
      <Select
        label={partName}
        value={report}
        options={result.reports.map((value) => ({ value, label: value.name }))}
        onchange={(value) => (report = value)}
      />
    </Field>
  {/if}
  {#if report}
    <dl>
      {@render figure('Loudness', formatDb(report.integratedLufs), 'LUFS')}
      {@render figure('Range', formatFixed(report.rangeLu, 1), 'LU')}
      {@render figure('True peak', formatDb(report.truePeakDb), 'dBTP', (report.truePeakDb ?? 0) > 0)}
      {@render figure('Sample peak', formatDb(report.samplePeakDb), 'dBFS', report.clipped.length > 0)}
      {@render figure(
        'Length',
        formatSeconds(report.frames / report.sampleRate, 1),
        `at ${formatRate(report.sampleRate)}`,
      )}
    </dl>
    <ReportPicture {report} />
    {#if report.clipped.length > 0}
      <Message tone="danger" text={describeClipping(report)} />
    {:else if clippedFiles.length > 0}
      <Message tone="danger" text="Samples clipped in {clippedFiles.map(shortened).join(', ')}." />
    {:else}
      <Message tone="good" text="No sample clipped." />
    {/if}
  {/if}
  {#if result.warnings.length > 0}<Message
      tone="warning"
      text={result.warnings.map(shortened).join('\n')}
    />{/if}
  <div class="files">
    <Field label="Folder"><p>{folder}</p></Field>
    <Field label="Files">
      <ul>
        {#each filesByFolder as { place, names } (place)}
          <li><span class="muted">{shortened(place)}</span> {names.join(', ')}</li>
        {/each}
      </ul>
    </Field>
  </div>
  {#snippet footer()}
    {#if running}
      <ExportProgress progress={running.progress} />
      <Button variant="danger" onclick={() => host.send('cancelJob', { id: running.id })}>
        Cancel the export
      </Button>
    {:else if result.isShortOfLoudness && finished && !finished.options.limit}
      <Button onclick={redo}>Redo with the limiter</Button>
    {/if}
    {#if desktop}<Button onclick={() => desktop?.reveal(result.files[0])}>Show the files</Button>{/if}
    <Button variant="primary" data-autofocus onclick={close}>Done</Button>
  {/snippet}
</Dialog>

<style>
  dl {
    display: flex;
    justify-content: space-between;
    margin: 0;
  }
  dd {
    margin: 0;
    font-size: var(--text-title);
    font-weight: 600;
  }
  small {
    font-size: var(--text-small);
    font-weight: 400;
  }
  .over dd {
    color: var(--danger);
  }
  ul {
    min-width: 0;
    overflow-wrap: anywhere;
  }
  .files {
    --label-width: 48px;
    --control-height: 1.45;
  }
  dl,
  .files {
    user-select: text;
  }
</style>
