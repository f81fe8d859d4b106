import { readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { SessionCopy } from '../../engine/store/copy.ts';
import { SessionStore } from '../../engine/store/store.ts';
import type { Desk } from './desk.ts';
import {
  fillFolder,
  liesIn,
  realPathOf,
  replacedNotice,
  requireNewFolder,
  workplaceFor,
} from './new-folder.ts';
import { OWN_ENTRIES, recentSessions, summaryOf } from './recent.ts';

function refuseWhileBusy(desk: Desk): void {
  desk.refuseWhileRecording('save the session elsewhere');
  if (desk.jobs.isBusy) throw new WavedeskError('Wait for the work in the status bar to finish, then save.');
}

/** Moves an untitled session to a new folder, or copies a named one there, and goes on in it. */
export async function saveAs(desk: Desk, folder: string, replace: boolean): Promise<void> {
  const { publisher, jobs } = desk;
  const document = desk.requireDocument();
  const { store } = document;
  const { isUntitled } = summaryOf(store.folder);
  const announce = (text: string): void => publisher.notify({ level: 'info', text });
  const check = (): void => {
    if (desk.document !== document)
      throw new WavedeskError('The session was closed before it had been saved.');
    refuseWhileBusy(desk);
    if (OWN_ENTRIES.some((name) => liesIn(join(store.folder, name), folder)))
      throw new WavedeskError('A session cannot be saved inside its own audio, cache or history folder.');
    requireNewFolder(folder, replace, store.folder);
  };
  document.save();
  if (!isUntitled && realPathOf(folder) === realPathOf(store.folder)) return announce(`Saved in ${folder}`);
  check();

  const copy = new SessionCopy(store.file, workplaceFor(folder), { isMove: isUntitled, vacated: folder });
  const notices: string[] = [];
  let copied = store.session;
  try {
    const label = `Saving ${basename(folder)}`;
    if ((await jobs.run('archive', label, (control) => copy.copyAudio(control))) === null) return;
    await desk.switchTo(async () => {
      // Stopping ends any automation pass, which the copy must have.
      await desk.stop();
      check();
      copied = store.session;
      for (const text of copy.finish()) notices.push(text);
      const keptAt = fillFolder(folder, copy.folder);
      if (keptAt !== null) notices.push(replacedNotice(keptAt));
      return SessionStore.open(folder);
    });
  } finally {
    copy.discard();
  }
  // The untitled original goes only if the copy has all that it had.
  if (isUntitled && store.session === copied) {
    const others = readdirSync(store.folder).filter((name) => !OWN_ENTRIES.includes(name));
    rmSync(store.folder, { recursive: true, force: true });
    if (others.length > 0) notices.push(`${others.join(', ')} moved with the session, into ${folder}.`);
  }
  [`Saved in ${folder}`, ...notices].forEach(announce);
  publisher.update({ recent: recentSessions() });
}
