// The timeline as a user meets it: places are named by track and second, and reached with the real pointer.
import { expect } from '@playwright/test';
import { makeProject, trackOf } from '../rig/projects.ts';
import { noise } from '../rig/signals.ts';

export const RATE = 48000;

/** Settings that give the timeline the whole window, and a grid on which every half second lies. */
export const ROOMY = { view: { panelOpen: false, unit: 'beats' } };

/** Stereo noise, in which no stretch can be taken for another. */
export const stem = (seed, seconds = 8) =>
  [0, 1].map((side) => noise(seconds * RATE, { seed: 2 * seed + side, amplitude: 0.15 }));

/** A session with a track for each entry, which holds all of those channels as one clip. */
export function songOf(stems, more = {}) {
  const names = Object.keys(stems);
  const audio = Object.fromEntries(names.map((name) => [`${name}.wav`, stems[name]]));
  return makeProject({ tracks: names.map((name) => trackOf(name, `${name}.wav`)), ...more }, audio).folder;
}

/** A track's clips, each as its start, length and offset in seconds. */
export async function clipsOn(desk, name) {
  const { clips } = (await desk.session()).tracks.find((track) => track.name === name);
  return clips.map(({ start, length, offset }) => [start / RATE, length / RATE, offset / RATE]);
}

/** Does something, and waits until it has made exactly one undo step, whose name matches. */
export async function step(desk, name, act) {
  const before = await desk.history();
  await act();
  await expect
    .poll(() => desk.history(), { intervals: [20, 50, 100] })
    .toEqual([...before, typeof name === 'string' ? name : expect.stringMatching(name)]);
}

export function timelineOf(page) {
  const lanes = page.getByRole('group', { name: 'Lanes', exact: true });
  const ruler = page.getByRole('slider', { name: 'Playhead', exact: true });
  const playheadFrame = async () => Number(await ruler.getAttribute('aria-valuenow'));
  let xOf;

  async function holding(keys, act) {
    for (const key of keys) await page.keyboard.down(key);
    await act();
    for (const key of keys) await page.keyboard.up(key);
  }

  /** A point at a time, level with a group of the page. `share` goes from its top to its bottom. */
  async function beside(name, seconds, share = 0.6) {
    const { y, height } = await page.getByRole('group', { name, exact: true }).boundingBox();
    return { x: xOf(seconds), y: Math.round(y + share * height) };
  }

  const timeline = {
    lanes,
    playheadFrame,
    holding,
    beside,
    clips: page.getByRole('listbox', { name: 'Clips' }).getByRole('option'),
    header: (track) => page.getByRole('group', { name: `${track} header`, exact: true }),
    at: (track, seconds, share) => beside(`${track} header`, seconds, share),
    onRuler: (seconds) => beside('Ruler', seconds, 0.8),

    /** Where the fade and gain handles are: just under a clip's title. */
    async handle(track, seconds) {
      const { x, y } = await timeline.at(track, seconds, 0);
      return { x, y: y + 19 };
    },

    /** Learns the view's scale from two clicks on the ruler, so it moves the playhead. Call it after a zoom. */
    async measure() {
      const { x, y, width } = await ruler.boundingBox();
      const frames = [];
      for (const offset of [width - 20, 20]) {
        await timeline.click({ x: x + offset, y: y + 10 }, ['Shift']);
        frames.unshift(await playheadFrame());
      }
      const framesPerPixel = (frames[1] - frames[0]) / (width - 40);
      xOf = (seconds) => Math.round(x + 20 + (seconds * RATE - frames[0]) / framesPerPixel);
      return { framesPerPixel, startFrame: frames[0] - 20 * framesPerPixel };
    },

    click: ({ x, y }, keys = [], options = {}) => holding(keys, () => page.mouse.click(x, y, options)),

    /** `meanwhile` runs at the far end, before the button is released. */
    drag: (from, to, keys = [], meanwhile = undefined) =>
      holding(keys, async () => {
        await page.mouse.move(from.x, from.y);
        await page.mouse.down();
        await page.mouse.move(to.x, to.y, { steps: 3 });
        await meanwhile?.();
        await page.mouse.up();
      }),

    /** The colours of a track's picture from top to bottom at a time, as if over black. */
    async column(track, seconds) {
      return lanes.locator('.rows canvas').evaluateAll(
        (canvases, { x, y }) => {
          const canvas = canvases.find(
            (row) => row.getBoundingClientRect().top < y && y < row.getBoundingClientRect().bottom,
          );
          const left = Math.round((x - canvas.getBoundingClientRect().x) * devicePixelRatio);
          const { data } = canvas.getContext('2d').getImageData(left, 0, 1, canvas.height);
          return Array.from({ length: canvas.height }, (_, row) =>
            [0, 1, 2].map((part) => (data[4 * row + part] * data[4 * row + 3]) / 255),
          );
        },
        await timeline.at(track, seconds),
      );
    },

    /** Chooses an item of the open menu, through any submenus. */
    async choose(...path) {
      for (const name of path) await page.getByRole('menu').last().getByText(name, { exact: true }).click();
      await expect(page.getByRole('menu')).toHaveCount(0);
    },

    /** Runs a command from the palette. */
    async command(words) {
      await page.keyboard.press('ControlOrMeta+K');
      await page.getByRole('combobox', { name: 'Command' }).fill(words);
      await page.keyboard.press('Enter');
      await expect(page.getByRole('dialog', { name: 'Find a command' })).toBeHidden();
    },
  };
  return timeline;
}

/** Drops files on a point of the page, as a file manager does. */
export async function dropFiles(page, files, { x, y }) {
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await browser.send('Input.dispatchDragEvent', { type, x, y, data });
}
