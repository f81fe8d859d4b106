// `npm test`: installs what the tests need, builds, and runs them all. `--quick` runs only those beside the source.
import './setup.js';
import { run } from './shell.js';
import { testElectronFolder } from './test-electron.js';
import { prepareWine } from './test-wine.js';

run(process.execPath, ['build/build.js']);
if (process.argv.includes('--quick')) {
  run('vitest', ['run', '--project', 'unit', '--project', 'isolated', '--exclude', 'test/**']);
} else {
  testElectronFolder();
  run(process.execPath, ['build/build-driver.js', 'win32-x64']);
  prepareWine();
  run('vitest', ['run']);
  run('playwright', ['test']);
}
