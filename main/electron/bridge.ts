// The main process's side of preload.ts. Every message passes `answer`, which checks who sent it.
import { ipcMain, shell, type BrowserWindow } from 'electron';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { path } from '../../engine/session/schema.ts';
import { oneOf, validate } from '../../engine/session/validation.ts';
import type { Host } from '../host/host.ts';
import { choosePaths } from './dialogs.ts';
import { setMenu } from './menu.ts';
import { PAGE_URL } from './security.ts';

const textAction = oneOf(['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll']);

export function connectWindow(window: BrowserWindow, host: Host): void {
  const contents = window.webContents;
  const answer = (channel: string, handle: (...args: unknown[]) => unknown): void =>
    ipcMain.handle(channel, ({ sender, senderFrame }, ...args: unknown[]) => {
      const isOurPage =
        sender === contents && senderFrame === contents.mainFrame && senderFrame.url === PAGE_URL;
      if (!isOurPage) throw new WavedeskError('This sender is not allowed.');
      return handle(...args);
    });
  const send = (channel: string, message: unknown): void => {
    if (!contents.isDestroyed() && !contents.isCrashed()) contents.send(channel, message);
  };

  answer('request', (method, params) => host.request(method, params));
  answer('choose-paths', (request) => choosePaths(window, request));
  answer('set-menu', (menus) => setMenu(menus, (id) => send('menu-command', id)));
  answer('edit-text', (action) => contents[validate(textAction, action, 'The action')]());
  answer('reveal', (unchecked) => {
    const file = resolve(validate(path, unchecked, 'The path'));
    if (existsSync(file)) shell.showItemInFolder(file);
  });

  host.subscribe((event) => send('event', event));
  contents.on('did-start-loading', () => host.windowLeft());
}
