import { valueAtFrame } from '../../engine/session/params.ts';
import {
  button,
  centreOf,
  dragBy,
  expectValue,
  grab,
  menuItem,
  numberIn,
  panel,
  pick,
  slider,
  strip,
  typeValue,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { amplitudeAt, fromDb, sine, toDb } from '../rig/signals.ts';

const RATE = 48000;

/** Two stereo tones, at 400 and 1000 Hz and -12.04 dBFS. */
function twoTones(rest = {}, seconds = 1) {
  const tone = (hertz) => Array(2).fill(sine(hertz, seconds * RATE, { amplitude: 0.25 }));
  const tracks = [trackOf('Low', 'low.wav'), trackOf('High', 'high.wav')];
  return makeProject({ tracks, ...rest }, { 'low.wav': tone(400), 'high.wav': tone(1000) }).folder;
}

const gainOf = (samples, hertz) => amplitudeAt(samples, hertz) / 0.25;
const control = (page, name, param) => slider(strip(page, name), `${name} ${param}`);
const opener = (page, name, what) => strip(page, name).getByRole('button', { name: `${name} ${what}` });

test('sends, buses, a VCA, polarity and solo give the sum that they should', async ({ page, open }) => {
  const desk = await open(twoTones());
  await page.setViewportSize({ width: 1600, height: 900 });
  await typeValue(control(page, 'Low', 'Volume'), '-12');
  await button(page, 'Add a send to Low').click();
  await pick(page, 'New bus');
  await typeValue(control(page, 'Low', 'Send to Bus'), '-6');
  await control(page, 'Low', 'Send to Bus').click({ button: 'right' });
  await pick(page, 'Before the fader');
  await button(page, 'Invert polarity of Bus').click();
  await typeValue(control(page, 'High', 'Pan'), 'R');
  await opener(page, 'High', 'menu').click();
  await pick(page, /^\s*VCA\s*$/, 'New VCA');
  await typeValue(control(page, 'VCA', 'Volume'), '-20');
  await expect.poll(async () => (await desk.session()).vcas[0].gainDb).toBe(-20);

  const [left, right] = await desk.exportMix();
  expect(gainOf(left, 400)).toBeCloseTo(fromDb(-6) - fromDb(-12), 3);
  expect(gainOf(left, 1000)).toBeCloseTo(0, 3);
  expect(gainOf(right, 1000)).toBeCloseTo(0.1, 3);

  await button(strip(page, 'High'), 'Solo High').click();
  await button(strip(page, 'Bus'), 'Solo Bus').click({ modifiers: ['Alt'] });
  await expect(button(strip(page, 'High'), 'Solo High')).toHaveAttribute('aria-pressed', 'false');
  const [, soloed] = await desk.exportMix();
  expect(gainOf(soloed, 400)).toBeCloseTo(fromDb(-6), 3);
  expect(gainOf(soloed, 1000)).toBeCloseTo(0, 3);
});

test('a routing loop is refused, with the names of its members', async ({ page, open }) => {
  const buses = [
    { name: 'Kit', output: 'Glue' },
    { name: 'Glue', sends: [{ to: 'Room' }] },
    { name: 'Room' },
  ];
  const desk = await open(makeProject({ buses }).folder);
  for (const way of [opener(page, 'Room', 'output'), button(page, 'Add a send to Room')]) {
    await way.click();
    await expect(menuItem(page, /^\s*Kit/)).toContainText('Kit → Glue → Room → Kit');
    await expect(menuItem(page, /^\s*Kit/)).toHaveAttribute('aria-disabled', 'true');
    await menuItem(page, /^\s*Kit/).click({ force: true });
    await page.keyboard.press('Escape');
  }
  expect(await desk.history()).toEqual([]);
});

test('a master of four channels gives its tracks an azimuth panner', async ({ page, open }) => {
  const tone = sine(400, RATE, { amplitude: 0.25 });
  const desk = await open(makeProject({ tracks: [trackOf('Bee', 'bee.wav')] }, { 'bee.wav': [tone] }).folder);
  await opener(page, 'Master', 'channels').click();
  await pick(page, 'Quad');
  await dragBy(strip(page, 'Bee').locator('.panner svg'), { right: 40, up: 40 });
  await expectValue(control(page, 'Bee', 'Azimuth'), '45°');
  // The pointer now points at the second speaker of the picture, and the sound is in the second channel.
  await expect(strip(page, 'Bee').locator('.panner rect').nth(1)).toHaveAttribute('transform', 'rotate(45)');
  await expect.poll(desk.history).toHaveLength(2);
  expect((await desk.exportMix()).map((channel) => gainOf(channel, 400).toFixed(3))).toEqual([
    '0.000',
    '1.000',
    '0.000',
    '0.000',
  ]);
});

test('an effect is dragged along its chain, and copied to another strip', async ({ page, open }) => {
  const tracks = [{ name: 'One', effects: [{ type: 'gate' }, { type: 'delay' }] }, { name: 'Two' }];
  const desk = await open(makeProject({ tracks }).folder);
  const chains = async () =>
    (await desk.session()).tracks.map(({ effects }) => effects.map(({ type }) => type));
  await dragBy(button(strip(page, 'One'), 'Delay'), { up: 28 });
  await expect.poll(chains).toEqual([['delay', 'gate'], []]);
  await expect(strip(page, 'One')).toContainText(/Delay\s+Gate/);
  const [from, to] = [await centreOf(button(strip(page, 'One'), 'Gate')), await centreOf(strip(page, 'Two'))];
  await page.keyboard.down('Alt');
  await dragBy(button(strip(page, 'One'), 'Gate'), { right: to.x - from.x });
  await page.keyboard.up('Alt');
  await expect.poll(chains).toEqual([['delay', 'gate'], ['gate']]);
});

test('the meters read the peak, the loudness and the correlation, and latch a clip', async ({
  page,
  open,
}) => {
  await open(twoTones({ loop: { start: 0, end: RATE, enabled: true } }));
  await button(strip(page, 'Low'), 'Mute Low').click();
  await page.keyboard.press('Space');
  await expect(button(page, 'High peak: −12.0 dB')).toBeVisible();
  // A 1 kHz tone in both channels is as loud, in LUFS, as its peak is high.
  const analyser = panel(page).getByRole('group', { name: 'Master analyser' });
  await expect(analyser).toContainText(/Momentary\s*−12\.0/);
  await expect(analyser.getByRole('meter')).toHaveAttribute('aria-valuenow', /^(1|0\.99)/);

  await typeValue(control(page, 'High', 'Volume'), '+15');
  await expect(button(page, 'High clipped: +3.0 dB')).toBeVisible();
  await control(page, 'High', 'Volume').dblclick();
  await expect(analyser).toContainText(/Momentary\s*−12\.0/);
  await button(page, 'High clipped: +3.0 dB').click();
  await expect(button(page, 'High peak: −12.0 dB')).toBeVisible();
});

test('a fader that is held in touch mode records automation, which the export follows', async ({
  page,
  open,
}) => {
  const desk = await open(twoTones({}, 40));
  const fader = control(page, 'High', 'Volume');
  const seconds = async () =>
    numberIn((await page.getByLabel('Playhead position').inputValue()).split(':').at(-1));
  const playOn = async (more) => {
    const until = (await seconds()) + more;
    await expect.poll(seconds, { intervals: [50] }).toBeGreaterThan(until);
    return seconds();
  };
  await opener(page, 'High', 'automation').click();
  await pick(page, 'Touch:');
  await page.keyboard.press('Space');
  await playOn(0.3);
  await grab(fader, { up: -50 });
  const heldDb = Number(await fader.getAttribute('aria-valuenow'));
  const heldFrom = await playOn(0.2);
  await playOn(0.4);
  await page.mouse.up();
  await expectValue(fader, '0.0 dB');
  const afterwards = await playOn(0.1);
  await page.keyboard.press('Space');
  await expect
    .poll(desk.history)
    .toEqual([expect.stringContaining('automation mode'), expect.stringContaining('Volume')]);

  const [left] = await desk.exportMix({ span: { start: 0, end: Math.ceil(afterwards + 1) * RATE } });
  const levelDb = (start) => toDb(gainOf(left.subarray(start * RATE, (start + 0.2) * RATE), 1000));
  expect(heldDb).toBeLessThan(-6);
  expect(levelDb(0)).toBeCloseTo(0, 1);
  expect(levelDb(heldFrom)).toBeCloseTo(heldDb, 1);
  expect(levelDb(afterwards + 0.5)).toBeCloseTo(0, 1);

  // A fader that is pressed and never moved holds its level through what the lane had.
  const points = [
    { at: 0, value: 0 },
    { at: 40 * RATE, value: -40 },
  ];
  await desk.request('edit', { edit: { type: 'setAutomation', strip: 'High', param: 'gainDb', points } });
  await page.keyboard.press('Space');
  await playOn(0.1);
  await grab(fader, {});
  const stillDb = Number(await fader.getAttribute('aria-valuenow'));
  const stillAt = await playOn(0.5);
  await playOn(0.1);
  await page.mouse.up();
  await page.keyboard.press('Space');
  await expect.poll(desk.history).toHaveLength(4);
  expect(valueAtFrame((await desk.session()).tracks[1], 'gainDb', 0, stillAt * RATE)).toBe(stillDb);
});

test('a lane is offered only for a way of placing a strip that can be heard', async ({ page, open }) => {
  const tracks = [{ name: 'Plain' }, { name: 'Around', output: 'Film' }];
  await open(makeProject({ tracks, buses: [{ name: 'Film', channels: 6 }] }).folder);
  for (const [name, placing] of Object.entries({ Plain: 'Pan', Around: 'Azimuth' })) {
    await button(page, `Automation of ${name}`).click();
    await expect(page.getByRole('menuitemcheckbox', { name: /Pan|Azimuth/ })).toHaveText([placing]);
    await page.keyboard.press('Escape');
  }
});
