// The virtual card's input is its own output, so an armed track records what the other one plays.
import { expect, test as served } from '../rig/served.ts';
import { rms, sine } from '../rig/signals.ts';
import { startVirtualCard } from '../rig/virtual-card.ts';
import { clipsOn, RATE, ROOMY, songOf, step, timelineOf } from './arrange-timeline.ts';

const tone = sine(440, 4 * RATE, { amplitude: 0.5 });
const song = () =>
  songOf(
    { Guide: [tone, tone] },
    {
      tempo: { bpm: 240 },
      tracks: [{ name: 'Guide', clips: [{ file: 'audio/Guide.wav' }] }, { name: 'Voice' }],
      metronome: { gainDb: -24 },
    },
  );

const test = served.extend({
  studio: async ({ page, serve }, use) => {
    const card = await startVirtualCard();
    const settings = { ...ROOMY, device: { output: card.device, blockFrames: 2048 } };
    const desk = await serve(song(), { env: card.env, settings });
    const timeline = timelineOf(page);
    await expect(page.getByRole('contentinfo')).toContainText('pulse · 48 kHz · 2048 frames');
    await expect(timeline.clips).toHaveCount(1);
    await timeline.measure();
    await page.keyboard.press('Home');
    await step(desk, 'Arm Voice', () => page.getByRole('button', { name: 'Arm Voice' }).click());
    const voice = async () => (await desk.session()).tracks[1];
    /** Whether the track shows a red waveform. A busy machine may mark a dropout anywhere, so it looks at several places. */
    async function isGrowingAt(time) {
      const columns = await Promise.all([0, 0.1, 0.2].map((later) => timeline.column('Voice', time + later)));
      return columns.some((pixels) => pixels.filter(([red, green]) => red > 240 && green < 120).length > 30);
    }
    async function stop(label) {
      await page.keyboard.press('Space');
      await expect.poll(() => desk.history()).toContain(label);
    }
    await use({ desk, timeline, voice, isGrowingAt, stop });
    await desk.stop();
    await card.stop();
  },
});

test('a take is counted in, grows on screen, and outlives a reload of the window', async ({
  page,
  studio,
}) => {
  const { desk, timeline, voice, isGrowingAt, stop } = studio;
  await expect(page.getByRole('contentinfo')).toContainText(
    /left to record.*Latency \d+.*Load \d+%.*Dropouts \d/s,
  );
  await page.getByRole('button', { name: /^In .* for Voice/ }).click();
  await step(desk, 'Change inputs of Voice', () => timeline.choose('Mono input 2'));
  for (const monitor of ['auto', 'on', 'off']) {
    await page.getByRole('button', { name: 'Monitoring of Voice' }).click();
    await expect(page.getByRole('button', { name: `Monitoring of Voice: ${monitor}` })).toBeVisible();
  }
  await step(desk, 'Change count-in', () => page.keyboard.press('Shift+K'));

  const countIn = page.getByRole('timer', { name: 'Count-in' });
  await Promise.all([countIn.waitFor(), page.keyboard.press('R')]);
  await expect(countIn).toBeHidden();
  await expect.poll(() => isGrowingAt(0.5)).toBe(true);
  await expect(
    page.getByRole('button', { name: /^Highest input level of Voice: −[56]\.\d dB/ }),
  ).toBeVisible();
  await timeline.click(await timeline.onRuler(3));
  await expect(page.getByRole('log')).toContainText('Stop recording to move the playhead');

  await page.reload();
  await expect(page.getByRole('button', { name: 'Record', exact: true })).toHaveAttribute(
    'aria-pressed',
    'true',
  );
  await stop('Record');
  expect(await voice()).toMatchObject({ inputs: [1], clips: [{ start: 0 }] });
  await step(desk, 'Mute Guide', () => page.getByRole('button', { name: 'Mute Guide' }).click());
  expect(rms((await desk.exportMix())[0].subarray(0, RATE))).toBeGreaterThan(0.1);
});

test('loop passes become takes, which are comped by swipe and by key', async ({ page, studio }) => {
  const { desk, timeline, voice, stop } = studio;
  const ranges = (time) => timeline.beside('Loop and punch ranges', time);
  const take = (number, time) => timeline.beside(`Take ${number} of Voice`, time);
  const playingAt = async (time) => {
    const { clips, takes } = await voice();
    const clip = clips.findLast(({ start }) => start <= time * RATE);
    return 1 + takes.findIndex(({ start, offset }) => offset - start === clip.offset - clip.start);
  };
  await step(desk, 'Set loop range', async () => timeline.drag(await ranges(0), await ranges(1)));
  await page.keyboard.press('R');
  await expect(page.getByRole('textbox', { name: 'Playhead position' })).not.toHaveValue('1.1.000');
  await page.waitForTimeout(2800);
  await stop('Record');
  await expect(page.getByRole('group', { name: 'Take 3 of Voice' })).toBeVisible();

  await step(desk, 'Comp Voice', async () => timeline.drag(await take(2, 0), await take(2, 1)));
  await step(desk, 'Comp Voice', async () => timeline.drag(await take(1, 0.25), await take(1, 0.5)));
  expect(await Promise.all([0.1, 0.4, 0.8].map(playingAt))).toEqual([2, 1, 2]);
  // Each join overlaps by its crossfade.
  expect((await clipsOn(desk, 'Voice')).map(([start, length]) => [start, length])).toEqual([
    [0, 0.26],
    [0.25, 0.25],
    [0.49, 0.51],
  ]);
  await timeline.click(await timeline.at('Voice', 0.8));
  await step(desk, 'Comp Voice', () => page.keyboard.press('Alt+Y'));
  expect(await playingAt(0.8)).toBe(1);
  // The test may hear of an edit before the page does.
  await page.waitForTimeout(200);
  await step(desk, 'Comp Voice', () => page.keyboard.press('Shift+Y'));
  expect(await playingAt(0.8)).toBe(2);
});

test('a punch keeps to its range, and capture keeps what was not recorded', async ({ page, studio }) => {
  const { desk, timeline, isGrowingAt, stop } = studio;
  const ranges = (time) => timeline.beside('Loop and punch ranges', time);
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: /^Highest input level of Voice: −[56]/ })).toBeVisible();
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: 'Play', exact: true })).toHaveAttribute(
    'aria-pressed',
    'false',
  );
  await step(desk, 'Capture', () => page.keyboard.press('Shift+R'));
  expect((await clipsOn(desk, 'Voice'))[0][0]).toBe(0);
  await page.keyboard.press('ControlOrMeta+Z');
  await expect.poll(() => clipsOn(desk, 'Voice')).toEqual([]);

  // First, or the range could snap to wherever the playhead stopped.
  await page.keyboard.press('Home');
  await step(desk, 'Set punch range', async () => timeline.drag(await ranges(0.5), await ranges(1), ['Alt']));
  await page.keyboard.press('R');
  await expect.poll(() => isGrowingAt(0.6)).toBe(true);
  expect(await isGrowingAt(0.2)).toBe(false);
  await expect(page.getByRole('textbox', { name: 'Playhead position' })).toHaveValue(/^(?!1\.|2\.[12])/);
  await stop('Record');
  expect((await clipsOn(desk, 'Voice')).map(([start, length]) => [start, length])).toEqual([[0.5, 0.5]]);
});
