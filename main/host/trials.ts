import { WavedeskError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { withCutFades } from '../../engine/session/cut-fades.ts';
import type { ParamsOf, ResultOf } from './api.ts';
import type { Desk } from './desk.ts';
import { makeScratchFolder, removeScratch } from './scratch.ts';
import { setsSampleRate } from './session-handlers.ts';

/** Lets an edit or a task be seen and heard before it is made. There is one trial at a time, and it leaves nothing behind. */
export class Trials {
  readonly #desk: Desk;
  #latest = new AbortController();
  #removeFiles = (): void => undefined;

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  end(): void {
    this.#latest.abort();
    this.#desk.document?.tryOut(null);
    this.#removeFiles();
  }

  /** The trial before stays in force until this one is ready. */
  async start({ edit, task, fadeCuts }: ParamsOf<'tryOut'>): Promise<ResultOf<'tryOut'>> {
    if (!edit && !task) {
      this.end();
      return null;
    }
    if (task?.type === 'import') throw new WavedeskError('An import cannot be previewed.');
    if (edit && setsSampleRate(edit)) throw new WavedeskError('A change of sample rate cannot be previewed.');
    const desk = this.#desk;
    const document = desk.requireDocument();
    const { committed: session, store, sources } = document;
    desk.refuseWhileRecording('preview');
    this.#latest.abort();
    const latest = (this.#latest = new AbortController());
    const scratch = makeScratchFolder(store.folder);
    const removeFiles = (): void => removeScratch(store.folder, scratch);
    try {
      const outcome = task
        ? await desk.jobs.run('task', 'Preparing a preview', ({ signal, onProgress }) => {
            signal?.addEventListener('abort', () => latest.abort());
            const order = { target: { session, folder: store.folder }, task, scratch };
            return runJob('trial', order, { signal: latest.signal, onProgress });
          })
        : { edit: edit && (fadeCuts ? withCutFades(session, edit, sources.lookup) : edit), warnings: [] };
      if (!outcome || latest.signal.aborted || desk.document !== document) return null;
      document.tryOut(outcome.edit ?? null);
      this.#removeFiles();
      this.#removeFiles = removeFiles;
      return { warnings: outcome.warnings };
    } finally {
      if (this.#removeFiles !== removeFiles) removeFiles();
    }
  }
}
