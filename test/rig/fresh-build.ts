// Playwright's global set-up. The window's tests run what is in dist/, which a pull or a change of branch leaves behind.
import { execFileSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { projectRoot } from './tools.ts';

const changedMs = (path) => statSync(join(projectRoot, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function isOlderThan(product, folders) {
  const sources = folders.flatMap((folder) =>
    readdirSync(join(projectRoot, folder), { recursive: true })
      .filter((name) => /\.(ts|svelte|css)$/.test(name) && !/\.test\.ts$|generated/.test(name))
      .map((name) => join(folder, name)),
  );
  return sources.some((source) => changedMs(source) > changedMs(product));
}

export default function buildWhatIsStale() {
  const parts = [
    ...(isOlderThan('dist/node/wavedesk.cjs', ['engine', 'main']) ? ['node'] : []),
    ...(isOlderThan('dist/renderer/index.html', ['engine', 'main', 'renderer']) ? ['app'] : []),
  ];
  if (parts.length > 0) execFileSync(process.execPath, ['build/build.js', ...parts], { cwd: projectRoot });
}
