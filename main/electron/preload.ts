import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { HostEvent } from '../host/api.ts';
import type { DesktopBridge } from '../host/desktop-bridge.ts';

const bridge: DesktopBridge = {
  request: (method, params) => ipcRenderer.invoke('request', method, params),
  onEvent: (listener) => void ipcRenderer.on('event', (_event, hostEvent: HostEvent) => listener(hostEvent)),
  choosePaths: (request) => ipcRenderer.invoke('choose-paths', request),
  // Electron before 29 has no webUtils, and puts the path on the file.
  pathOfFile: (file) => webUtils?.getPathForFile(file) ?? (file as File & { path: string }).path,
  setMenu: (menus) => void ipcRenderer.invoke('set-menu', menus),
  onMenuCommand: (listener) => void ipcRenderer.on('menu-command', (_event, id: string) => listener(id)),
  editText: (action) => void ipcRenderer.invoke('edit-text', action),
  reveal: (path) => void ipcRenderer.invoke('reveal', path),
};

contextBridge.exposeInMainWorld('wavedesk', bridge);
