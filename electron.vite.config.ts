import { svelte } from '@sveltejs/vite-plugin-svelte';
import { defineConfig } from 'electron-vite';
import { aacModule } from './build/aac-module.js';
import { notices } from './build/notices.js';

const commonJs = { format: 'cjs', entryFileNames: 'index.cjs', chunkFileNames: 'chunks/[name].cjs' } as const;

// The targets are those of Electron 25, the oldest runtime that the tests use.
export default defineConfig({
  main: {
    plugins: [notices('app'), aacModule()],
    resolve: { alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' } },
    build: {
      target: 'node18',
      outDir: 'dist/electron',
      externalizeDeps: false,
      rolldownOptions: {
        input: 'main/electron/main.ts',
        external: ['@julusian/midi'],
        output: commonJs,
      },
    },
  },
  preload: {
    build: {
      target: 'node18',
      outDir: 'dist/preload',
      rolldownOptions: { input: 'main/electron/preload.ts', output: commonJs },
    },
  },
  renderer: {
    root: 'renderer',
    plugins: [svelte(), notices('interface')],
    server: { host: '127.0.0.1' },
    build: {
      target: 'chrome114',
      outDir: 'dist/renderer',
      minify: true,
      // The content security policy allows no data: fonts.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 2000,
      rolldownOptions: { input: 'renderer/index.html', checks: { bundlerTimings: false } },
    },
  },
});
