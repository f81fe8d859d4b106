import { app, dialog, powerSaveBlocker, systemPreferences, type BrowserWindow } from 'electron';
import { join, resolve } from 'node:path';
import { setMicrophoneRequest } from '../../engine/devices/permission.ts';
import { describeError } from '../../engine/errors.ts';
import { Host } from '../host/host.ts';
import { READY_LINE } from '../host/launch-protocol.ts';
import { log } from '../host/log.ts';
import { appFolders } from '../host/config-files.ts';
import { connectWindow } from './bridge.ts';
import { lockDown, registerScheme } from './security.ts';
import { openWindow } from './window.ts';

/** The sessions and files named on the command line. Unpackaged, the first plain argument is the app itself. */
function pathsFromArguments(): string[] {
  const plain = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const paths = plain.map((argument) => resolve(argument));
  return app.isPackaged && !process.defaultApp ? paths : paths.slice(1);
}

function confirmClosingWhileRecording(window: BrowserWindow, host: Host): void {
  window.on('close', (event) => {
    if (!host.isRecording) return;
    event.preventDefault();
    // The blocking form of this dialog would stall the host while the take runs.
    void dialog
      .showMessageBox(window, {
        message: 'Wavedesk is recording.',
        buttons: ['Keep recording', 'Keep the take and quit'],
        cancelId: 0,
      })
      .then(({ response }) => response === 1 && app.quit());
  });
}

/** A performer does not touch the keyboard, and the machine must not take that for idleness. */
function stayAwakeWhileRolling(host: Host): void {
  let blocker: number | null = null;
  host.subscribe((event) => {
    if (event.type !== 'state' || !event.changes.transport) return;
    if (event.changes.transport.state !== 'stopped')
      blocker ??= powerSaveBlocker.start('prevent-app-suspension');
    else if (blocker !== null) {
      powerSaveBlocker.stop(blocker);
      blocker = null;
    }
  });
}

async function run(startPaths: string[]): Promise<void> {
  await app.whenReady();
  lockDown();
  if (process.platform === 'darwin')
    setMicrophoneRequest(() => systemPreferences.askForMediaAccess('microphone'));
  const host = new Host();
  const window = openWindow();
  connectWindow(window, host);
  confirmClosingWhileRecording(window, host);
  stayAwakeWhileRolling(host);
  process.stdout.write(`${READY_LINE}\n`);

  const started = host.start(startPaths.splice(0)).catch((error: unknown) => host.tell(error));
  const open = (paths: string[]): void => {
    if (window.isMinimized()) window.restore();
    window.focus();
    started.then(() => host.openPaths(paths)).catch((error: unknown) => host.tell(error));
  };
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { paths: string[] }).paths));
  app.on('open-file', (_event, path) => open([path]));
  app.on('window-all-closed', () => app.quit());
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => app.quit());
  app.once('before-quit', (event) => {
    event.preventDefault();
    void host
      .close()
      .catch((error: unknown) => log('error', describeError(error)))
      .then(() => app.quit());
  });
  // Electron's own response is a dialog that blocks this thread, and with it the saving of a take.
  process.on('uncaughtException', (error) => {
    log('error', String(error.stack));
    host.tell(error);
  });
}

// Chromium's caches stay out of the folder that holds the settings.
app.setPath('userData', join(appFolders().data, 'window'));
// Whoever started the app may be gone by the time that it prints.
process.stdout.on('error', () => undefined);
const paths = pathsFromArguments();
if (app.requestSingleInstanceLock({ paths })) {
  // macOS names the files to open in events that can come before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    paths.push(path);
  });
  registerScheme();
  run(paths).catch((error: unknown) => {
    process.stderr.write(`${describeError(error)}\n`);
    app.exit(1);
  });
} else {
  app.quit();
}
