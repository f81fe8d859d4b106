import { WavedeskError } from '../../engine/errors.ts';
import { withCutFades } from '../../engine/session/cut-fades.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { SessionStore } from '../../engine/store/store.ts';
import type { Desk } from './desk.ts';
import { editWithFiles } from './effect-files.ts';
import type { Handlers } from './handler.ts';
import { printInserts } from './hardware-inserts.ts';
import { typedPath } from './new-folder.ts';
import { untitledFolder } from './recent.ts';
import { runTask } from './tasks.ts';
import { sessionFromTemplate } from './templates.ts';

type SessionMethod =
  | 'newSession'
  | 'openSession'
  | 'saveSession'
  | 'closeSession'
  | 'edit'
  | 'preview'
  | 'undo'
  | 'redo'
  | 'goToHistory'
  | 'runTask'
  | 'cancelJob'
  | 'peaks'
  | 'transients'
  | 'spectrogram';

export const setsSampleRate = (edit: Edit): boolean =>
  edit.type === 'setSampleRate' || (edit.type === 'batch' && edit.edits.some(setsSampleRate));

/** The requests about the session: opening it, changing it and getting audio in. */
export function sessionHandlers(desk: Desk): Handlers<SessionMethod> {
  const { jobs } = desk;

  async function newSession(template: string): Promise<void> {
    const session = sessionFromTemplate(template);
    await desk.switchTo(() =>
      SessionStore.create(untitledFolder(template === 'demo' ? 'Demo song' : 'Untitled'), session),
    );
    if (template === 'demo') await runTask(desk, { type: 'demo' });
  }

  function goToHistory(position: (current: number) => number): void {
    desk.refuseWhileRecording('undo or redo');
    desk.requireDocument().goTo(position);
  }

  return {
    newSession: ({ template = 'empty' }) => newSession(template),
    openSession: ({ path }) => desk.open(typedPath(path)),
    saveSession: () => desk.requireDocument().save(),
    closeSession: () => desk.switchTo(() => null),

    edit({ edit, fadeCuts }) {
      if (setsSampleRate(edit)) desk.refuseWhileRecording('change the sample rate');
      const { committed, sources } = desk.requireDocument();
      return editWithFiles(desk, fadeCuts ? withCutFades(committed, edit, sources.lookup) : edit);
    },

    preview({ edit }) {
      if (edit && setsSampleRate(edit))
        throw new WavedeskError('A change of sample rate cannot be previewed.');
      desk.document?.preview(edit);
    },

    undo: () => goToHistory((current) => current - 1),
    redo: () => goToHistory((current) => current + 1),
    goToHistory: ({ position }) => goToHistory(() => position),

    async runTask({ task }) {
      if (!desk.document && task.type === 'import') await newSession('empty');
      // To freeze a strip that has a hardware insert is to print it.
      const printed = task.type === 'freeze' ? await printInserts(desk, task.track) : [];
      if (printed === null || (task.type === 'freeze' && printed.includes(task.track))) return;
      await runTask(desk, task);
    },

    cancelJob: ({ id }) => jobs.cancel(id),
    peaks: (window) => desk.requireDocument().sources.peaks(window),
    transients: (query) => desk.requireDocument().sources.transients(query),
    spectrogram: (window) => desk.requireDocument().sources.spectrogram(window),
  };
}
