import { spawn } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { appFolders } from '../host/config-files.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'open', win32: 'explorer' };

/** Asks the desktop to show an address, if there is a desktop. Other users can read a command's arguments, so the token goes in a file. */
export function openInBrowser(url: string): void {
  const opener = OPENERS[process.platform];
  if (!opener && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) return;
  const { data } = appFolders();
  const page = join(data, 'open.html');
  mkdirSync(data, { recursive: true });
  rmSync(page, { force: true });
  writeFileSync(page, `<!doctype html><meta http-equiv="refresh" content="0; url=${url}">`, { mode: 0o600 });
  // The address has been printed, which is enough when no browser can be started.
  spawn(opener ?? 'xdg-open', [page], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
