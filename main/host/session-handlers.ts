import { rmSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { areEqual } from '../../engine/session/diff.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import { deleteSnapshot, readSnapshot, saveSnapshot } from '../../engine/store/snapshots.ts';
import { SessionStore } from '../../engine/store/store.ts';
import type { Desk } from './desk.ts';
import { editWithFiles } from './effect-files.ts';
import type { Handlers } from './handler.ts';
import { forgetRecent, recentSessions, summaryOf, untitledFolder } from './recent.ts';
import { relinkEdit } from './relink.ts';
import { copySession } from './save-as.ts';
import { runTask } from './tasks.ts';
import { sessionFromTemplate } from './templates.ts';

type SessionMethod =
  | 'newSession'
  | 'openSession'
  | 'saveSessionAs'
  | 'saveSession'
  | 'closeSession'
  | 'forgetRecent'
  | 'saveSnapshot'
  | 'restoreSnapshot'
  | 'deleteSnapshot'
  | 'edit'
  | 'preview'
  | 'undo'
  | 'redo'
  | 'goToHistory'
  | 'runTask'
  | 'relink'
  | 'exportAudio'
  | 'cancelJob'
  | 'peaks'
  | 'spectrogram';

const setsSampleRate = (edit: Edit): boolean =>
  edit.type === 'setSampleRate' || (edit.type === 'batch' && edit.edits.some(setsSampleRate));

/** The requests about the session: opening it, changing it and getting audio in and out. */
export function sessionHandlers(desk: Desk): Handlers<SessionMethod> {
  const { publisher, jobs } = desk;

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
    openSession: ({ path }) => desk.open(path),
    saveSession: () => desk.requireDocument().save(),
    closeSession: () => desk.switchTo(() => null),

    async saveSessionAs({ path }) {
      const document = desk.requireDocument();
      const { store } = document;
      if (jobs.isBusy) throw new WavedeskError('Wait for the work in the status bar to finish, then save.');
      document.save();
      let copied = store.session;
      await desk.switchTo(async () => {
        const copy = await copySession(store, resolve(path));
        copied = copy.session;
        return copy;
      });
      // The untitled original goes only if the copy has all that it had.
      if (summaryOf(store.folder).isUntitled && areEqual(store.session, copied))
        rmSync(store.folder, { recursive: true, force: true });
      publisher.update({ recent: recentSessions() });
    },

    forgetRecent({ folder }) {
      forgetRecent(folder);
      publisher.update({ recent: recentSessions() });
    },

    saveSnapshot({ name }) {
      const { store, committed } = desk.requireDocument();
      saveSnapshot(store.folder, name, committed);
      desk.refreshSnapshots();
    },

    restoreSnapshot({ name }) {
      desk.refuseWhileRecording('restore a snapshot');
      const document = desk.requireDocument();
      document.replace(`Restore snapshot ${name}`, readSnapshot(document.store.folder, name));
    },

    deleteSnapshot({ name }) {
      deleteSnapshot(desk.requireDocument().store.folder, name);
      desk.refreshSnapshots();
    },

    edit({ edit }) {
      if (setsSampleRate(edit)) desk.refuseWhileRecording('change the sample rate');
      return editWithFiles(desk, edit);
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
      await runTask(desk, task);
    },

    relink({ from, to }) {
      const document = desk.requireDocument();
      const edit = relinkEdit(document.committed, document.store.folder, from, to);
      document.sources.retry();
      document.edit(edit);
    },

    exportAudio({ options }) {
      const { committed: session, store } = desk.requireDocument();
      const label = `Exporting ${options.path === undefined ? 'stems' : basename(options.path)}`;
      return jobs.run('export', label, (control) =>
        runJob('export', { target: { session, folder: store.folder }, options }, control),
      );
    },

    cancelJob: ({ id }) => jobs.cancel(id),
    peaks: (window) => desk.requireDocument().sources.peaks(window),
    spectrogram: (window) => desk.requireDocument().sources.spectrogram(window),
  };
}
