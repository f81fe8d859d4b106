// `npm test`: installs what the tests need, builds, and runs them all. `--quick` runs only those beside the source.
import './setup.js';
import { run, runTogether } from './shell.js';
import { testElectronFolder } from './test-electron.js';
import { prepareWine } from './test-wine.js';

const OFFLINE_TESTS = ['run', '--project', 'unit', '--project', 'isolated'];

run(process.execPath, ['build/build.js']);
if (process.argv.includes('--quick')) {
  run('vitest', [...OFFLINE_TESTS, '--exclude', 'test/**']);
} else {
  testElectronFolder();
  run(process.execPath, ['build/build-driver.js', 'win32-x64']);
  prepareWine();
  run('vitest', OFFLINE_TESTS);
  // Both spend most of their time waiting for sound to play.
  await runTogether(['vitest run --project realtime', 'playwright test']);
}
