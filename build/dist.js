// `npm run dist`: packages the app for this platform into release/. Arguments go to electron-builder.
import { installPackages } from './packages.js';
import { run } from './shell.js';
import { APP_PACKAGES, installSystemPackages } from './system-packages.js';

installSystemPackages(APP_PACKAGES);
installPackages();
run(process.execPath, ['build/build.js', 'node', 'app']);
run('electron-builder', ['--config', 'build/electron-builder.js', ...process.argv.slice(2)]);
