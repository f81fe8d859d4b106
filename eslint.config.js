import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import typescript from 'typescript-eslint';

const NODE_API = { regex: '^node:', message: 'This layer is pure: it uses no Node API.' };
const ELECTRON = { regex: '^electron$', message: 'Only main/electron may use Electron.' };
const FRONTS = ['main', 'renderer'];
const RUNTIMES = ['realtime', 'offline', 'devices', 'sources', 'store', 'threads', 'plugins'];

/** Forbids imports that climb out of `folder` into any of the named folders. */
function layer(folder, forbidden, extra = [ELECTRON]) {
  const upwards = {
    regex: `^(\\.\\./)+((engine|main)/)?(${forbidden.join('|')})/`,
    message: 'Imports go one way: see docs/architecture.md.',
  };
  return {
    files: [`${folder}/**`],
    ignores: ['**/*.test.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [upwards, ...extra] }] },
  };
}

function pureLayer(folder, forbidden) {
  const config = layer(folder, [...forbidden, 'formats', ...RUNTIMES, ...FRONTS], [ELECTRON, NODE_API]);
  config.rules['no-restricted-globals'] = ['error', 'process', 'Buffer', 'window', 'document'];
  return config;
}

export default typescript.config(
  { ignores: ['dist', 'release', '.cache', 'test-results', 'test/fixtures', 'engine/kernels/generated'] },
  js.configs.recommended,
  typescript.configs.strict,
  svelte.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['engine/**/*.ts', 'main/**/*.ts', 'renderer/**/*.ts'],
    ignores: ['**/*.test.ts'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: typescript.parser } },
  },
  pureLayer('engine/tempo', ['kernels', 'dsp', 'effects', 'session', 'graph']),
  pureLayer('engine/kernels', ['dsp', 'effects', 'instruments', 'session', 'graph']),
  pureLayer('engine/dsp', ['effects', 'instruments', 'session', 'graph']),
  pureLayer('engine/effects', ['session', 'graph']),
  pureLayer('engine/instruments', ['session', 'graph']),
  pureLayer('engine/modulators', ['session', 'graph']),
  pureLayer('engine/values', ['session', 'graph']),
  pureLayer('engine/session', ['graph']),
  pureLayer('engine/graph', ['scheduler']),
  pureLayer('engine/scheduler', []),
  layer('engine/formats', ['effects', 'session', 'graph', ...RUNTIMES, ...FRONTS]),
  layer('engine/devices', ['graph', 'realtime', 'offline', ...FRONTS]),
  layer('engine/aucat', ['graph', 'sndiod', 'realtime', 'offline', ...FRONTS]),
  layer('engine/sndiod', ['graph', 'realtime', 'offline', ...FRONTS]),
  layer('engine/plugins', ['formats', 'store', 'realtime', 'offline', ...FRONTS]),
  layer('engine/sources', ['realtime', 'offline', ...FRONTS]),
  layer('engine/store', ['graph', 'realtime', 'offline', ...FRONTS]),
  layer('engine/exchange', ['graph', 'realtime', 'offline', ...FRONTS]),
  layer('engine/realtime', ['offline', ...FRONTS]),
  layer('engine/offline', ['realtime', ...FRONTS]),
  layer('main/host', ['electron', 'web', 'cli', 'renderer']),
  layer('main/web', ['electron', 'cli', 'renderer']),
  layer('main/cli', ['electron', 'renderer']),
  layer('main/electron', ['web', 'cli', 'renderer'], []),
  {
    files: ['renderer/**'],
    ignores: ['**/*.test.ts'],
    rules: {
      '@typescript-eslint/no-restricted-imports': [
        'error',
        {
          patterns: [
            NODE_API,
            ELECTRON,
            {
              regex:
                '/main/|/engine/(?!session/|tempo/|values/|effects/|modulators/|instruments/|dsp/|errors|realtime/lead|formats/catalogue)',
              allowTypeImports: true,
              message: 'The renderer imports pure modules and types only.',
            },
          ],
        },
      ],
    },
  },
);
