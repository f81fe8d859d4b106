// The built interface, as the app's own protocol and the web server both serve it.
import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import { WavedeskError } from '../../engine/errors.ts';
import { packageRoot } from '../../engine/threads/package-root.ts';

const CONTENT_TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

export interface Page {
  readonly body: Buffer;
  readonly headers: Record<string, string>;
}

/** Style attributes are allowed because menus and popovers are placed with them; they can run nothing and load nothing. */
function contentSecurityPolicy(connectTo: string): string {
  return [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "style-src-attr 'unsafe-inline'",
    "font-src 'self'",
    "img-src 'self'",
    `connect-src ${connectTo}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** Looks up a URL's path in a list of the built files. No path from outside is ever handed to the file system. */
export function pageFinder(): (urlPath: string, connectTo: string) => Page | undefined {
  const folder = join(packageRoot(), 'dist', 'renderer');
  if (!existsSync(join(folder, 'index.html')))
    throw new WavedeskError('The interface has not been built. Run `npm run build`.');
  const files = new Map([['/', join(folder, 'index.html')]]);
  const addFiles = (path: string, urlPath: string): void => {
    if (!statSync(path).isDirectory()) files.set(urlPath, path);
    else for (const name of readdirSync(path)) addFiles(join(path, name), `${urlPath}/${name}`);
  };
  addFiles(folder, '');

  return (urlPath, connectTo) => {
    const file = files.get(urlPath);
    if (file === undefined) return undefined;
    const headers = {
      'Content-Type': CONTENT_TYPES[extname(file)] ?? 'application/octet-stream',
      'Content-Security-Policy': contentSecurityPolicy(connectTo),
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cross-Origin-Opener-Policy': 'same-origin',
      'Cross-Origin-Resource-Policy': 'same-origin',
      'Cache-Control': 'no-store',
    };
    return { body: readFileSync(file), headers };
  };
}
