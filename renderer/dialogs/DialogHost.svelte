<script lang="ts">
  import AddEffectDialog from '../effects/AddEffectDialog.svelte';
  import { host } from '../host/host.svelte.ts';
  import FeelDialog from '../roll/FeelDialog.svelte';
  import VariationsDialog from '../variations/VariationsDialog.svelte';
  import AboutDialog from './AboutDialog.svelte';
  import ClipDialog from './ClipDialog.svelte';
  import ConfirmDialog from './ConfirmDialog.svelte';
  import { dialogs } from './dialogs.svelte.ts';
  import ExchangeReportDialog from './ExchangeReportDialog.svelte';
  import ExportDialog from './export/ExportDialog.svelte';
  import ReportDialog from './export/ReportDialog.svelte';
  import FileChooser from './FileChooser.svelte';
  import FlawsDialog from './FlawsDialog.svelte';
  import GenerateDialog from './GenerateDialog.svelte';
  import ImportDialog from './ImportDialog.svelte';
  import PausesDialog from './PausesDialog.svelte';
  import QuantiseDialog from './QuantiseDialog.svelte';
  import RelinkDialog from './RelinkDialog.svelte';
  import RepairDialog from './RepairDialog.svelte';
  import SettingsDialog from './settings/SettingsDialog.svelte';
  import ShapeDialog from './ShapeDialog.svelte';
  import SnapshotsDialog from './SnapshotsDialog.svelte';
  import TempoDialog from './TempoDialog.svelte';
  import TextDialog from './TextDialog.svelte';
  import ValueDialog from './ValueDialog.svelte';

  // Another window can close the session, and its export dialog must not come back with the next one.
  $effect(() => {
    if (!host.session) dialogs.stack.find(({ request }) => request.kind === 'export')?.close();
  });
</script>

{#each dialogs.stack as { request, close } (request)}
  {#if request.kind === 'text'}
    <TextDialog question={request.question} answer={request.answer} {close} />
  {:else if request.kind === 'value'}
    <ValueDialog question={request.question} answer={request.answer} {close} />
  {:else if request.kind === 'confirm'}
    <ConfirmDialog question={request.question} answer={request.answer} {close} />
  {:else if request.kind === 'paths'}
    <FileChooser question={request.question} answer={request.answer} {close} />
  {:else if request.kind === 'effect'}
    <AddEffectDialog strips={request.strips} place={request.place} {close} />
  {:else if request.kind === 'export' && host.session}
    <ExportDialog session={host.session} {close} />
  {:else if request.kind === 'variations' && host.session}
    <VariationsDialog
      session={host.session}
      strip={request.strip}
      kept={request.kept}
      grid={request.grid}
      {close}
    />
  {:else if request.kind === 'report'}
    <ReportDialog result={request.result} {close} />
  {:else if request.kind === 'exchange'}
    <ExchangeReportDialog summary={request.summary} report={request.report} {close} />
  {:else if request.kind === 'settings'}
    <SettingsDialog firstPage={request.page} {close} />
  {:else if request.kind === 'generate'}
    <GenerateDialog generator={request.generator} {close} />
  {:else if request.kind === 'import'}
    <ImportDialog options={request} {close} />
  {:else if request.kind === 'clip' && host.session}
    <ClipDialog session={host.session} ids={request.clips} {close} />
  {:else if request.kind === 'pauses' && host.session}
    <PausesDialog session={host.session} shortens={request.shortens} {close} />
  {:else if request.kind === 'quantise'}
    <QuantiseDialog clips={request.clips} {close} />
  {:else if request.kind === 'tempo' && host.session}
    <TempoDialog session={host.session} point={request.point} isNew={request.isNew} {close} />
  {:else if request.kind === 'repair' && host.session}
    <RepairDialog session={host.session} drawn={request.patch} {close} />
  {:else if request.kind === 'feel'}
    <FeelDialog roll={request.roll} humanises={request.humanises} {close} />
  {:else if request.kind === 'shape'}
    <ShapeDialog row={request.row} range={request.range} {close} />
  {:else if request.kind === 'snapshots'}
    <SnapshotsDialog {close} />
  {:else if request.kind === 'relink'}
    <RelinkDialog {close} />
  {:else if request.kind === 'flaws'}
    <FlawsDialog {close} />
  {:else if request.kind === 'about'}
    <AboutDialog {close} />
  {/if}
{/each}
