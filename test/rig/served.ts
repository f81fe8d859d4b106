// Playwright's `test`, with a `serve` fixture that opens the served interface in the test's page.
import { test as base, expect } from '@playwright/test';
import { join } from 'node:path';
import { connectTo, startServer } from './server.ts';
import { scratchFolder, soxRead } from './tools.ts';

export { expect };

/** What a test can see of the host behind the page. */
export function deskOf(server, request) {
  return {
    ...server,
    request,
    session: async () => (await request('connect')).session,
    state: async () => (await request('connect')).state,
    /** The names of the undo steps that are in force. */
    async history() {
      const { labels, position } = (await request('connect')).state.history;
      // What each step touched follows a dot.
      return labels.slice(0, position).map((label) => label.split(' · ')[0]);
    },
    /** Exports the mix as floats, and returns its channels as SoX decodes them. */
    async exportMix(options = {}) {
      const path = join(scratchFolder(), 'mix.wav');
      await request('exportAudio', {
        options: { path, formats: [{ container: 'wav', encoding: 'f32' }], ...options },
      });
      return soxRead(path).channels;
    },
  };
}

/** `await serve(folder, options)` takes the arguments of `startServer`. Any error in the page fails the test. */
export const test = base.extend({
  serve: async ({ page }, use) => {
    const servers = [];
    const errors = [];
    page.on('pageerror', (error) => errors.push(error.stack));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await use(async (sessionFolder, options) => {
      const server = await startServer(sessionFolder, options);
      servers.push(server);
      await page.goto(server.url);
      await page.getByRole('main').waitFor();
      return deskOf(server, await connectTo(server.url));
    });
    const errorsWhileServed = [...errors];
    await Promise.all(servers.map((server) => server.stop()));
    expect(errorsWhileServed).toEqual([]);
  },
});
