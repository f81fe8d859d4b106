import { defineConfig } from '@playwright/test';
import { chromiumOptions } from './test/rig/chromium.ts';

// No test sees the machine's plug-ins unless it asks.
process.env.WAVEDESK_USUAL_PLUGIN_FOLDERS = '0';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '*.spec.ts',
  globalSetup: './test/rig/fresh-build.ts',
  // Each test runs an audio engine in real time beside its browser.
  workers: 1,
  // Generous, because no test judges speed; a timeout here only ends a hang.
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: true,
  // A machine that pauses makes a true gap in real time, which many of these tests would count.
  retries: 2,
  reporter: 'list',
  use: {
    viewport: { width: 1280, height: 720 },
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: chromiumOptions,
  },
});
