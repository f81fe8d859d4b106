import { app, protocol, session } from 'electron';
import { pageFinder } from '../host/pages.ts';

const SCHEME = 'wavedesk';
/** Set by `npm run dev`, and never honoured in a package. */
const developmentUrl = app.isPackaged && !process.defaultApp ? undefined : process.env.ELECTRON_RENDERER_URL;

/** The one page that the window ever shows. */
export const PAGE_URL = developmentUrl === undefined ? `${SCHEME}://app/` : new URL(developmentUrl).href;

/** Must be called before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Serves the interface, and denies the page everything else: other pages, other windows, the network, devices. */
export function lockDown(): void {
  if (developmentUrl === undefined) {
    const findPage = pageFinder();
    protocol.handle(SCHEME, ({ url }) => {
      const page = url.startsWith(PAGE_URL) ? findPage(new URL(url).pathname, "'none'") : undefined;
      return page
        ? new Response(new Uint8Array(page.body), { headers: page.headers })
        : new Response(null, { status: 404 });
    });
    session.defaultSession.webRequest.onBeforeRequest(({ url }, answer) =>
      answer({ cancel: /^(https?|wss?|file|ftp):/.test(url) }),
    );
  }
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  // The spell checker would fetch dictionaries from the network.
  session.defaultSession.setSpellCheckerLanguages([]);
  session.defaultSession.on('will-download', (event) => event.preventDefault());
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event, url) => url === PAGE_URL || event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}
