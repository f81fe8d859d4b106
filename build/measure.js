// Runs a benchmark or another long measurement, after setting up and building what it needs.
import { installPackages } from './packages.js';
import { run } from './shell.js';
import { TEST_PACKAGES, installSystemPackages } from './system-packages.js';

installSystemPackages(TEST_PACKAGES);
installPackages();
run(process.execPath, ['build/build.js', 'node', 'library', 'app']);
run('tsx', process.argv.slice(2));
