import { filesOf } from '../../engine/session/files.ts';
import { noteRelinks } from '../../engine/store/relinks.ts';
import { deleteSnapshot, readSnapshot, saveSnapshot } from '../../engine/store/snapshots.ts';
import { WholeSession } from '../../engine/store/whole-session.ts';
import type { Desk } from './desk.ts';
import type { Handlers } from './handler.ts';
import { typedPath } from './new-folder.ts';
import { deleteUntitled, forgetRecent, recentSessions } from './recent.ts';
import { findRelinks, relinkEdit, shortfallOf } from './relink.ts';
import { saveAs } from './save-as.ts';

type FolderMethod =
  | 'saveSessionAs'
  | 'forgetRecent'
  | 'deleteUntitled'
  | 'saveSnapshot'
  | 'restoreSnapshot'
  | 'deleteSnapshot'
  | 'compareWith'
  | 'takeBackChange'
  | 'relink';

/** The requests about a session's folder: where it is, its snapshots, and the files that it names. */
export function folderHandlers(desk: Desk): Handlers<FolderMethod> {
  const { publisher } = desk;

  return {
    saveSessionAs: ({ path, replace = false }) => saveAs(desk, typedPath(path), replace),

    forgetRecent({ folder }) {
      forgetRecent(folder);
      publisher.update({ recent: recentSessions() });
    },

    deleteUntitled({ folder }) {
      deleteUntitled(folder);
      publisher.update({ recent: recentSessions() });
    },

    saveSnapshot({ name, replace }) {
      const { store, committed } = desk.requireDocument();
      saveSnapshot(store.folder, name, committed, { replace });
      desk.refreshSnapshots();
    },

    restoreSnapshot({ name }) {
      desk.refuseWhileRecording('restore a snapshot');
      const document = desk.requireDocument();
      document.replace(
        `Restore snapshot ${name}`,
        readSnapshot(document.store.folder, name, document.committed),
      );
    },

    compareWith: (subject) => desk.comparer.start(subject),

    takeBackChange: (change) => desk.comparer.takeBack(change),

    deleteSnapshot({ name }) {
      deleteSnapshot(desk.requireDocument().store.folder, name);
      desk.refreshSnapshots();
    },

    async relink({ from, to }) {
      const document = desk.requireDocument();
      const { folder, file } = document.store;
      const relinks = findRelinks(new WholeSession(file).users.keys(), folder, from, to);
      const inUse = filesOf(document.committed);
      document.sources.retry();
      document.edit(relinkEdit(relinks.filter((relink) => inUse.has(relink.from))));
      noteRelinks(folder, relinks);
      await document.sources.whenPlayable();
      for (const relink of relinks) {
        const text = shortfallOf(relink.to, document.committed, document.sources.lookup);
        if (text !== null) publisher.notify({ level: 'warning', text });
      }
    },
  };
}
