<!-- Loads the form from the session's export jobs, and saves it as one. -->
<script lang="ts">
  import Trash2 from '@lucide/svelte/icons/trash-2';
  import { DEFAULT_JOB_FOLDER } from '../../../engine/session/export-settings.ts';
  import type { ExportJob, Session } from '../../../engine/session/types.ts';
  import Button from '../../controls/Button.svelte';
  import IconButton from '../../controls/IconButton.svelte';
  import Select from '../../controls/Select.svelte';
  import { host } from '../../host/host.svelte.ts';
  import { askText, confirmReplacing } from '../dialogs.svelte.ts';
  import Field from '../Field.svelte';
  import { inSessionFolder, joinPath } from '../paths.ts';
  import { signatureOf, type ExportForm } from './export-form.ts';
  import { exporting } from './exporting.svelte.ts';

  /** `obstacle` says why the form cannot be saved as it is. */
  const { session, obstacle }: { session: Session; obstacle?: string } = $props();

  const home = $derived(host.state.document?.folder ?? '');

  function formOf(job: ExportJob): ExportForm {
    const { name, file = name, folder = DEFAULT_JOB_FOLDER } = job;
    return { ...job, file, folder: folder === '.' ? home : inSessionFolder(folder) };
  }

  /** A folder inside the session's is saved as relative, so that it moves with the session. */
  function storedFolder(typed: string): string {
    const folder = typed.trim().replace(/^~(?=$|[\\/])/, () => host.facts.homeFolder);
    const [inside, path] = [joinPath(home, ''), joinPath(folder, '')];
    if (!path.startsWith(inside)) return folder;
    return path.slice(inside.length, -1).replaceAll(host.facts.pathSeparator, '/') || '.';
  }

  const { form } = $derived(exporting);
  const loaded = $derived(session.exports.find(({ name }) => name === form.name));
  const current = $derived(loaded && signatureOf(formOf(loaded)) === signatureOf(form) ? loaded : undefined);

  async function save(): Promise<void> {
    if (obstacle) return void (exporting.problem = obstacle);
    const name = await askText({
      title: 'Save export job',
      label: 'Name',
      value: loaded?.name,
      action: 'Save',
    });
    if (name === null) return;
    const isAnother = name !== loaded?.name && session.exports.some((job) => job.name === name);
    if (isAnother && !(await confirmReplacing('job', name))) return;
    const job = {
      ...form,
      name,
      formats: form.formats && [...form.formats],
      folder: storedFolder(form.folder),
    };
    await host.edit({ type: 'setExportJob', job });
    exporting.replace(formOf(job));
  }
</script>

<Field label="Job">
  <Select
    label="Job"
    placeholder={loaded
      ? `${loaded.name} (changed)`
      : session.exports.length > 0
        ? 'Choose a saved job'
        : 'None saved'}
    disabled={session.exports.length === 0}
    value={current}
    options={session.exports.map((value) => ({ value, label: value.name }))}
    onchange={(job) => job && exporting.replace(formOf(job))}
  />
  <Button onclick={save}>Save job…</Button>
  {#if loaded}
    <IconButton
      icon={Trash2}
      label="Delete the job"
      onclick={() => host.edit({ type: 'removeExportJob', job: loaded.name })}
    />
  {/if}
</Field>
