// `npm run dist`: packages the app for this platform into release/. Arguments go to electron-builder.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installPackages } from './packages.js';
import { root, run } from './shell.js';
import { APP_PACKAGES, installSystemPackages } from './system-packages.js';

installSystemPackages(APP_PACKAGES);
installPackages();
if (!existsSync(join(root, 'node_modules/naudiodon/build/Release/naudiodon.node'))) {
  console.error(
    'naudiodon is not compiled, so the package would have no sound. Run `npm ci` with a C++ compiler installed.',
  );
  process.exit(1);
}
run(process.execPath, ['build/build.js', 'node', 'app']);
run('electron-builder', ['--config', 'build/electron-builder.js', ...process.argv.slice(2)]);
