import { describeError } from '../../../engine/errors.ts';
import type { ExportOptions, ExportResult, ExportSettings } from '../../../engine/offline/types.ts';
import { host } from '../../host/host.svelte.ts';
import { confirm } from '../dialogs.svelte.ts';

/** How the engine's refusal to replace a file reads. */
const EXISTS = /^(.*) already exists\. /s;

/** What outlives the export dialog: an export goes on when it is closed. */
class Exporting {
  settings = $state.raw<ExportSettings>({ formats: [{ container: 'wav', encoding: 's24' }] });
  isRunning = $state(false);
  problem = $state('');
  latest = $state.raw<ExportResult | null>(null);

  /** Null if it failed or was cancelled. */
  async run(options: ExportOptions): Promise<ExportResult | null> {
    this.isRunning = true;
    this.problem = '';
    try {
      const result = await host
        .request('exportAudio', { options })
        .catch((error) => this.#replace(options, error));
      this.latest = result ?? this.latest;
      return result;
    } catch (error) {
      this.problem = describeError(error);
      return null;
    } finally {
      this.isRunning = false;
    }
  }

  /** Only the engine knows every name that an export will write, so its refusal is what prompts the question. */
  async #replace(options: ExportOptions, error: unknown): Promise<ExportResult | null> {
    const path = EXISTS.exec(describeError(error))?.[1];
    if (path === undefined) throw error;
    const isSeveral = options.stemsFolder || options.span === 'regions' || (options.formats?.length ?? 1) > 1;
    const text = `${path} already exists.${isSeveral ? ' Any other file of this export that exists is replaced too.' : ''}`;
    if (!(await confirm({ title: 'Replace the file?', text, action: 'Replace' }))) return null;
    return host.request('exportAudio', { options: { ...options, overwrite: true } });
  }
}

export const exporting = new Exporting();
