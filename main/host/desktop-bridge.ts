// What Electron gives the page: a way to the host, and the system's menus and dialogs.
import type { Answer, HostEvent, Method } from './api.ts';

/** An entry of the native menu bar. The window builds these from its command table. */
export type MenuEntry =
  | { readonly kind: 'separator' }
  | { readonly kind: 'submenu'; readonly label: string; readonly entries: readonly MenuEntry[] }
  | {
      readonly kind: 'command';
      readonly id: string;
      readonly label: string;
      readonly enabled: boolean;
      readonly checked?: boolean;
      /** In Electron's notation. It is only shown: the window handles all keys itself. */
      readonly accelerator?: string;
    };

export interface PathRequest {
  readonly kind:
    'audio-files' | 'audio-file' | 'session' | 'archive' | 'project' | 'soundfont' | 'folder' | 'save';
  readonly title: string;
  readonly defaultPath?: string;
}

export type TextAction = 'undo' | 'redo' | 'cut' | 'copy' | 'paste' | 'selectAll';

/** What the preload script offers as `window.wavedesk`. A browser has none, and talks over a WebSocket. */
export interface DesktopBridge {
  request(method: Method, params: object): Promise<Answer>;
  onEvent(listener: (event: HostEvent) => void): void;
  /** A native dialog. Empty if it was cancelled. */
  choosePaths(request: PathRequest): Promise<string[]>;
  pathOfFile(file: File): string;
  setMenu(menus: readonly MenuEntry[]): void;
  /** Acts on the text field that has the focus. */
  editText(action: TextAction): void;
  onMenuCommand(listener: (id: string) => void): void;
  /** Shows a file in the system's file manager. */
  reveal(path: string): void;
}
