// `npm test`: installs what the tests need, builds, and runs them all.
import { installPackages } from './packages.js';
import { run } from './shell.js';
import { TEST_PACKAGES, installSystemPackages } from './system-packages.js';
import { testElectronFolder } from './test-electron.js';

installSystemPackages(TEST_PACKAGES);
installPackages();
run(process.execPath, ['build/build.js']);
testElectronFolder();
run('vitest', ['run']);
run('playwright', ['test']);
