import { describeError } from '../../../engine/errors.ts';
import type { ExportOptions, ExportResult } from '../../../engine/offline/types.ts';
import type { Session } from '../../../engine/session/types.ts';
import { MAX_NAME_CHARACTERS } from '../../../engine/session/schema.ts';
import { baseName } from '../paths.ts';
import { host } from '../../host/host.svelte.ts';
import { Remembered } from '../../state/remembered.svelte.ts';
import { confirm } from '../dialogs.svelte.ts';
import { fittedTo, parseForms, withForm, type ExportForm } from './export-form.ts';

/** How the engine's refusal to replace a file reads. */
const EXISTS = /^(.*) already exists\. /s;

interface Finished {
  readonly sessionFolder: string | undefined;
  readonly options: ExportOptions;
  readonly result: ExportResult;
}

export function exportFolder(): string {
  const { document } = host.state;
  return document?.isUntitled === false ? document.folder : host.facts.homeFolder;
}

/** Only the engine can tell which files exist, so its refusal is what prompts the question. */
export async function orReplacing(
  isSeveral: boolean,
  write: (overwrite: true | undefined) => Promise<ExportResult | null>,
): Promise<ExportResult | null> {
  try {
    return await write(undefined);
  } catch (error) {
    const path = EXISTS.exec(describeError(error))?.[1];
    if (path === undefined) throw error;
    const text = `${path} already exists.${isSeveral ? ' Any other file of this export that exists is replaced too.' : ''}`;
    return (await confirm({ title: 'Replace the file?', text, action: 'Replace' })) ? write(true) : null;
  }
}

function freshForm(): ExportForm {
  const { document } = host.state;
  return {
    name: 'Export',
    file: document?.name ?? 'Mix',
    folder: exportFolder(),
    formats: [{ container: 'wav', encoding: 's24' }],
  };
}

/** What outlives the export dialog: each session's form, and an export, which goes on when it is closed. */
class Exporting {
  form = $state.raw<ExportForm>({ name: '', file: '', folder: '' });
  isRunning = $state(false);
  problem = $state('');
  readonly #forms = new Remembered<string>('exportForms', '[]');
  #finished = $state.raw<Finished | null>(null);

  /** Of the session that is open. */
  get latest(): Finished | null {
    return this.#finished?.sessionFolder === host.state.document?.folder ? this.#finished : null;
  }

  /** Takes up the form where this session left it. */
  resume(session: Session): void {
    const stored = parseForms(this.#forms.value).find(([folder]) => folder === host.state.document?.folder);
    this.form = fittedTo(session, stored?.[1] ?? freshForm());
    this.problem = '';
  }

  change(changes: Partial<ExportForm>): void {
    this.replace({ ...this.form, ...changes });
  }

  replace(form: ExportForm): void {
    this.form = form;
    this.problem = '';
    if (host.state.document)
      this.#forms.value = withForm(this.#forms.value, host.state.document.folder, form);
  }

  /** Null if it failed or was cancelled. */
  async run(plan: () => Promise<ExportOptions>): Promise<ExportResult | null> {
    const sessionFolder = host.state.document?.folder;
    this.isRunning = true;
    this.problem = '';
    try {
      const options = await plan();
      const { stemsFolder, span, formats = [] } = options;
      const isSeveral = stemsFolder !== undefined || typeof span === 'string' || formats.length > 1;
      const isMix = options.path !== undefined && typeof span !== 'string';
      const snapshot = isMix ? `Export: ${baseName(options.path)}`.slice(0, MAX_NAME_CHARACTERS) : undefined;
      const result = await orReplacing(isSeveral, (overwrite) =>
        host.request('exportAudio', { options: overwrite ? { ...options, overwrite } : options, snapshot }),
      );
      if (result) this.#finished = { sessionFolder, options, result };
      return result;
    } catch (error) {
      this.problem = describeError(error);
      return null;
    } finally {
      this.isRunning = false;
    }
  }

  /** Writes the latest export's files again, and keeps the limiter on for the next. */
  redoWithLimiter({ options }: Finished): Promise<ExportResult | null> {
    if (this.form.loudnessLufs !== undefined) this.change({ limit: true });
    return this.run(() => Promise.resolve({ ...options, limit: true, overwrite: true }));
  }
}

export const exporting = new Exporting();
