import { BrowserWindow, Menu, screen, type Rectangle } from 'electron';
import { join } from 'node:path';
import * as z from 'zod/mini';
import { describeError } from '../../engine/errors.ts';
import { packageRoot } from '../../engine/threads/package-root.ts';
import { log } from '../host/log.ts';
import { changeConfigFile, readConfigFile } from '../host/config-files.ts';
import { PAGE_URL } from './security.ts';

const LAYOUT_FILE = 'window.json';
const layoutSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int(),
  height: z.int(),
  isMaximised: z.boolean(),
});

const overlap = (first: Rectangle, second: Rectangle): boolean =>
  first.x < second.x + second.width &&
  second.x < first.x + first.width &&
  first.y < second.y + second.height &&
  second.y < first.y + first.height;

/** Where the window was, unless that screen has gone. */
function startingLayout(): Partial<z.infer<typeof layoutSchema>> {
  const remembered = layoutSchema.safeParse(readConfigFile(LAYOUT_FILE)).data;
  if (remembered && screen.getAllDisplays().some(({ workArea }) => overlap(workArea, remembered)))
    return remembered;
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  return { width: Math.min(1600, width), height: Math.min(960, height) };
}

export function openWindow(): BrowserWindow {
  const { isMaximised, ...bounds } = startingLayout();
  // The page sends the real menu. This keeps Electron's default one, with its developer tools, from showing first.
  Menu.setApplicationMenu(null);
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 960,
    minHeight: 600,
    title: 'Wavedesk',
    icon: join(packageRoot(), 'resources', 'icon.png'),
    backgroundColor: '#101216',
    webPreferences: {
      preload: join(packageRoot(), 'dist', 'preload', 'index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  if (isMaximised) window.maximize();
  window.on('close', () => {
    try {
      changeConfigFile(LAYOUT_FILE, () => ({
        version: 1,
        ...window.getNormalBounds(),
        isMaximised: window.isMaximized(),
      }));
    } catch (error) {
      log('warning', `The window's layout was not saved: ${describeError(error)}`);
    }
  });
  // The host holds all the state, so a crashed page only needs loading again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    log('error', `The window's process ended: ${reason}`);
    setTimeout(() => window.isDestroyed() || window.reload(), 250);
  });
  void window.loadURL(PAGE_URL);
  return window;
}
