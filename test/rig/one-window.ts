// Playwright's `test`, with one server and one page for all the tests of a run, which open their sessions in turn.
// Starting the two costs more than most tests do. A failure starts them anew.
import { test as base, expect } from '@playwright/test';
import { button, panel } from './controls.ts';
import { deskOf } from './served.ts';
import { connectTo, startServer } from './server.ts';

export { expect };

/** Puts back what outlasts a session. */
async function tidy({ page, desk, settings, viewport }) {
  await page
    .locator('button[aria-label^="Close "]')
    .evaluateAll((panels) => panels.forEach((close) => close.click()));
  await desk.request('closeSession');
  const { midi, effectPresets, chains, exportPresets } = settings;
  await desk.request('changeSettings', { midi, effectPresets, chains, exportPresets });
  await panel(page).waitFor({ state: 'detached' });
  await expect(async () => {
    await page.keyboard.press('Escape');
    expect(await page.getByRole('dialog').count()).toBe(0);
  }).toPass({ intervals: [20] });
  await button(page.getByRole('log'), 'Dismiss').evaluateAll((all) => all.forEach((one) => one.click()));
  await page.setViewportSize(viewport);
}

/** `await open(folder, tab)` shows a session with a tab of the panel. Any error in the page fails the test. */
export const test = base.extend({
  shared: [
    async ({ browser }, use, { project }) => {
      const { viewport, actionTimeout } = project.use;
      const [server, page] = await Promise.all([startServer(), browser.newPage({ viewport })]);
      const errors = [];
      page.setDefaultTimeout(actionTimeout);
      page.on('pageerror', (error) => errors.push(error.stack));
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await page.goto(server.url);
      await page.getByRole('main').waitFor();
      const desk = deskOf(server, await connectTo(server.url));
      await use({ page, desk, errors, viewport, settings: (await desk.state()).settings });
      await page.close();
      await server.stop();
    },
    { scope: 'worker' },
  ],

  page: ({ shared }, use) => use(shared.page),

  open: async ({ shared }, use) => {
    const { page, desk, errors } = shared;
    await use(async (path, tab = 'Mixer') => {
      await desk.request('openSession', { path });
      await button(panel(page), tab).click();
      return desk;
    });
    await tidy(shared);
    expect(errors.splice(0)).toEqual([]);
  },
});
