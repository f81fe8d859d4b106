import { configDefaults, defineConfig } from 'vitest/config';

/** These mock a module, which works only where no other test has loaded it, or will. */
const ISOLATED = '{engine,main}/**/*.isolated.test.ts';

export default defineConfig({
  test: {
    // Generous, because no test judges speed; a timeout here only ends a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // No test sees the machine's plug-ins unless it asks.
    env: { WAVEDESK_USUAL_PLUGIN_FOLDERS: '0' },
    // Node by itself cannot load this module: see build/aac-module.js.
    server: { deps: { inline: [/aac-encoder/] } },
    projects: [
      {
        extends: true,
        test: {
          name: 'unit',
          include: [
            '{engine,main,renderer}/**/*.test.ts',
            'test/{integration,manual,model,package,quality}/**/*.test.ts',
          ],
          exclude: [...configDefaults.exclude, ISOLATED],
          isolate: false,
          maxWorkers: '100%',
          setupFiles: ['test/rig/seed.ts'],
        },
      },
      { extends: true, test: { name: 'isolated', include: [ISOLATED], maxWorkers: '100%' } },
      {
        // These run in real time on the virtual sound card, so they wait for the others, and go one at a time.
        extends: true,
        test: {
          name: 'realtime',
          include: ['test/realtime/**/*.test.ts'],
          fileParallelism: false,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
