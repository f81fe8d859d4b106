// How the piano roll feels with a very long clip: the served interface, in Chromium.
import { chromium } from '@playwright/test';
import { setTimeout as sleep } from 'node:timers/promises';
import { Random } from '../../engine/dsp/random.ts';
import { chromiumOptions } from '../rig/chromium.ts';
import { makeProject } from '../rig/projects.ts';
import { startServer } from '../rig/server.ts';
import { percentile, turnWheel } from './interface.ts';

const NOTES = 50_000;
const FRAMES = 60;
const EDITS = 7;
const AREA = '[role=application]';

export const ROLL_METHOD =
  `The piano roll has one clip of ${NOTES.toLocaleString('en-US')} notes, and is measured likewise: with a few bars in view, ` +
  'and with all of the notes.';

function longClip() {
  const random = new Random();
  const upTo = (count) => Math.floor(random.next() * count);
  const notes = Array.from({ length: NOTES }, (_, index) => ({
    beat: Math.floor(index / 4) / 4,
    beats: (1 + upTo(3)) / 4,
    key: 36 + 12 * (index % 4) + upTo(12),
    velocity: 30 + upTo(90),
  }));
  return makeProject({ tracks: [{ name: 'Piano', noteClips: [{ notes }] }] }, {}).folder;
}

/** In the page: from a key to the frame after the roll has announced what it did. */
async function timeKey(key) {
  const startMs = performance.now();
  const status = document.querySelector('[aria-label="In the piano roll"]');
  const said = new Promise((resolve) => new MutationObserver(resolve).observe(status, { childList: true }));
  document.activeElement.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  await said;
  await new Promise(requestAnimationFrame);
  return performance.now() - startMs;
}

export async function measureRoll() {
  const server = await startServer(longClip());
  const browser = await chromium.launch(chromiumOptions);
  try {
    const page = await browser.newPage({ viewport: { width: 1920, height: 1080 } });
    await page.addInitScript('window.__name = (value) => value');
    await page.goto(server.url);
    await page.getByRole('button', { name: 'Notes', exact: true }).click();
    await page.locator(AREA).focus();
    await sleep(1000);
    const rows = [];
    const measure = async (name, wheel) => {
      const times = await page.evaluate(turnWheel, { frames: FRAMES, over: AREA, ...wheel });
      rows.push({
        name: `Piano roll, ${name}: script a frame`,
        value: percentile(times, 0.9),
        unit: 'ms',
        target: 8,
      });
    };

    await measure('scroll', { deltaX: 30 });
    await page.keyboard.press('ControlOrMeta+ArrowRight');
    const times = [];
    for (let edit = 0; edit < EDITS; edit++) {
      await sleep(300);
      times.push(await page.evaluate(timeKey, edit % 2 === 0 ? '.' : ','));
    }
    rows.push({
      name: 'Piano roll: an edit is made and announced',
      value: percentile(times, 0.5),
      unit: 'ms',
      target: 50,
    });
    await page.keyboard.press('F');
    await measure('zoom from all the notes', { deltaY: -2, ctrlKey: true });
    return rows;
  } finally {
    await browser.close();
    await server.stop();
  }
}
