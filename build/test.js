// `npm test`: installs what the tests need, builds, and runs them. `--full` adds the longer browser tests.
import './setup.js';
import { run } from './shell.js';
import { testElectronFolder } from './test-electron.js';

run(process.execPath, ['build/build.js']);
testElectronFolder();
run('vitest', ['run']);
run('playwright', ['test', ...(process.argv.includes('--full') ? [] : ['--grep-invert', '@full'])]);
