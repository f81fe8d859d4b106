// Keys and typed values act on what the user is working with, or say why they cannot.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { valueAtFrame } from '../../engine/session/params.ts';
import {
  addEffect,
  button,
  card,
  centreOf,
  dialog,
  dragBy,
  expectValue,
  panel,
  pick,
  slider,
  strip,
  typeValue,
} from '../rig/controls.ts';
import { expect, test } from '../rig/served.ts';
import { scratchFolder } from '../rig/tools.ts';
import { clipsOn, dropFiles, RATE, ROOMY, songOf, stem, step, timelineOf } from './arrange-timeline.ts';

test('keys and drags in the timeline reach what was last worked on', async ({ page, serve }) => {
  const markers = [
    { name: 'A long name for a verse', at: 2 * RATE },
    { name: 'Chorus', at: 2.5 * RATE },
  ];
  const loop = { start: RATE, end: 7 * RATE, enabled: true };
  const desk = await serve(songOf({ A: stem(1), B: stem(2) }, { markers, loop }), { settings: ROOMY });
  const timeline = timelineOf(page);
  const { at, beside, click, drag } = timeline;
  const press = (key) => page.keyboard.press(key);
  await expect(timeline.clips).toHaveCount(2);
  await timeline.measure();

  await test.step('a control that was worked with the pointer leaves the keys alone', async () => {
    const volume = slider(timeline.header('A'), 'A Volume');
    await step(desk, /Volume of A/, () => dragBy(volume, { right: -10 }));
    await press('End');
    await expect.poll(timeline.playheadFrame).toBe(8 * RATE);
    await page.getByLabel('Beat unit').click();
    await press('Escape');
    await press('2');
    await expect(button(page, 'Range tool')).toHaveAttribute('aria-pressed', 'true');
    await press('1');
    expect(await desk.history()).toHaveLength(1);
  });

  await test.step('after ↓, commands act on the track below', async () => {
    await click(await at('A', 1));
    await click(await timeline.onRuler(4));
    await press('ArrowDown');
    await step(desk, /Split/, () => press('S'));
    expect([await clipsOn(desk, 'A'), await clipsOn(desk, 'B')].map(({ length }) => length)).toEqual([1, 2]);
  });

  await test.step('with no clip that way, an arrow moves the playhead', async () => {
    await click(await at('A', 1));
    const before = await timeline.playheadFrame();
    await timeline.clips.first().press('ArrowRight');
    await expect.poll(timeline.playheadFrame).toBeGreaterThan(before);
  });

  const lane = (time, share) => beside('A Volume automation', time, share);
  const points = async () => (await desk.session()).tracks[0].automation[0].points;
  const automate = (act) => step(desk, 'Automate Volume of A', act);

  await test.step('a lane resizes, and its points move finely with Shift', async () => {
    await automate(() => press('A'));
    const header = page.getByRole('group', { name: 'A Volume automation' });
    const { x, y, height } = await header.boundingBox();
    await drag({ x: x + 40, y: y + height - 2 }, { x: x + 40, y: y + height + 98 });
    expect((await header.boundingBox()).height).toBeCloseTo(height + 100, -1);
    const place = await lane(1, 0.3);
    await automate(() => click(place));
    const [{ value }] = await points();
    await automate(() => drag(place, { ...place, y: place.y + 20 }, ['Shift']));
    expect(value - (await points())[0].value).toBeGreaterThan(0);
    expect(value - (await points())[0].value).toBeLessThan(1);
  });

  await test.step('Delete in a lane never reaches the audio', async () => {
    await automate(() => press('Delete'));
    await press('Delete');
    await press('2');
    await drag(await lane(2), await lane(6));
    await click(await lane(3), [], { button: 'right' });
    await timeline.choose('Insert a shape in the range…');
    const form = dialog(page, /^Insert a shape/);
    await form.getByLabel('Shape').selectOption('Square');
    await form.getByLabel('From').fill('-20');
    await form.getByLabel('To', { exact: true }).fill('−5 dB');
    await form.getByLabel('Cycles').fill('2');
    await automate(() => press('Enter'));
    const [track] = (await desk.session()).tracks;
    const levels = [1, 2.5, 3.5, 4.5, 5.5, 7].map((time) => valueAtFrame(track, 'gainDb', 0, time * RATE));
    expect(levels).toEqual([track.gainDb, -20, -5, -20, -5, track.gainDb]);
    await expect(form).toBeHidden();
    await automate(() => press('Delete'));
    expect([await points(), await clipsOn(desk, 'A')]).toEqual([[], [[0, 8, 0]]]);
  });

  await test.step('the ruler selects from a marker, moves it by its grip, and sets the punch inside the loop', async () => {
    const [verse, chorus] = [/^A long name/, /^Chorus/].map((name) => page.getByRole('button', { name }));
    const { x, width } = await verse.boundingBox();
    expect(x + width).toBeLessThanOrEqual((await chorus.boundingBox()).x);
    await drag(await beside('Markers', 2.6), await beside('Markers', 5));
    await step(desk, 'Add region', () => press('Shift+M'));
    const grip = await centreOf(chorus.locator('[data-part=whole]'));
    const [from, to] = [await beside('Markers', 2.5), await beside('Markers', 6)];
    await step(desk, /marker/, () => drag(grip, { ...grip, x: grip.x + to.x - from.x }));
    const ranges = (time) => beside('Loop and punch ranges', time);
    await step(desk, /punch/, async () => drag(await ranges(3), await ranges(4), ['Alt']));
    const session = await desk.session();
    expect(session).toMatchObject({ loop, punch: { start: 3 * RATE, end: 4 * RATE } });
    expect(session.markers.map(({ at: frame, length }) => [frame / RATE, length / RATE]).sort()).toEqual([
      [2, 0],
      [2.5, 2.5],
      [6, 0],
    ]);
  });
});

test('a typed value is taken with its unit, or refused with its reason', async ({ page, serve }) => {
  const desk = await serve(songOf({ A: stem(1), B: stem(2) }));
  const timeline = timelineOf(page);
  const refusal = page.locator('[popover]');
  const notices = page.getByRole('log');
  const tracks = async () => (await desk.session()).tracks;
  async function enter(field, text) {
    await field.fill(text);
    await field.press('Enter');
  }
  await expect(timeline.clips).toHaveCount(2);
  await timeline.measure();

  await test.step('in the properties of a clip', async () => {
    await timeline.click(await timeline.at('A', 1), [], { clickCount: 2 });
    const form = dialog(page, 'Clip properties');
    const field = (name) => form.getByRole('spinbutton', { name, exact: true });
    await enter(field('Length'), '20 s');
    await expect(refusal).toContainText('to 0:08.000');
    await button(form, 'Done').click();
    await expect(field('Length')).toBeFocused();
    await page.keyboard.press('Escape');
    for (const [name, text] of Object.entries({
      'Fade in': '30 ms',
      Gain: '−6,5 dB',
      Start: '0:05',
      Speed: '0.99997',
    }))
      await step(desk, /./, () => enter(field(name), text));
    await button(form, 'Done').click();
    expect((await tracks())[0].clips[0]).toMatchObject({
      fadeIn: 1440,
      gainDb: -6.5,
      start: 5 * RATE,
      speed: 0.99997,
    });
  });

  await test.step('in the transport bar and the export dialog', async () => {
    await enter(page.getByLabel('Playhead position'), '99999999999999');
    await expect(refusal).toContainText('out of range');
    await page.getByLabel('Tempo', { exact: true }).fill('fast');
    await page.getByLabel('Tempo', { exact: true }).blur();
    await expect(notices).toContainText('Tempo was not changed. "fast" cannot be read');
    await page.keyboard.press('ControlOrMeta+e');
    const form = dialog(page, /^Export/);
    await form.getByRole('checkbox', { name: /loudness|Normali/i }).check();
    await enter(form.getByLabel('Loudness target'), '14');
    await expect(refusal).toContainText('Did you mean −14 LUFS?');
    await button(form, 'Export').click();
    await expect(form.getByLabel('Loudness target')).toBeFocused();
    await button(form, 'Close').first().click();
    await expect(page.getByRole('dialog')).toHaveCount(0);
  });

  await test.step('on a pan, and on faders that move together', async () => {
    await slider(strip(page, 'A'), 'A Pan').locator('[data-figure]').click();
    await step(desk, /Pan of A/, () => enter(page.getByLabel('Value of A Pan'), 'L 30'));
    await step(desk, /Volume of B/, () => typeValue(slider(strip(page, 'B'), 'B Volume'), '-10'));
    await button(strip(page, 'A'), 'A').click();
    await button(strip(page, 'B'), 'B').click({ modifiers: ['Shift'] });
    await step(desk, 'Change Volume of 2 tracks', () =>
      dragBy(slider(strip(page, 'A'), 'A Volume'), { up: -20 }),
    );
    const [first, second] = await tracks();
    expect(first.pan).toBe(-0.3);
    expect(first.gainDb).toBeLessThan(-1);
    expect(second.gainDb).toBeCloseTo(first.gainDb - 10, 6);
  });

  await test.step('on the knobs of an effect, which goes on every selected track', async () => {
    await addEffect(page, 'Delay');
    await button(panel(page), 'Effects').first().click();
    expect((await tracks()).map(({ effects }) => effects.length)).toEqual([1, 1]);
    const time = slider(card(page, 'Delay'), 'A Delay: Time');
    await typeValue(time, '1');
    await expect(refusal).toContainText('could mean 1 s or 1 ms');
    await button(refusal, '1 s').click();
    await expectValue(time, '1 s');
  });

  await test.step('as the name of a preset', async () => {
    await page.getByRole('button', { name: /^Delay preset/ }).click();
    await pick(page, 'Save preset…');
    const form = dialog(page, 'Save preset');
    for (const [name, words] of [
      ['default', 'built-in preset'],
      ['x'.repeat(300), 'up to 256 characters'],
    ]) {
      await enter(form.getByLabel('Name'), name);
      await expect(form.getByRole('alert')).toContainText(words);
    }
    await button(form, 'Cancel').click();
  });

  await test.step('as a ninth shortcut', async () => {
    await desk.request('changeSettings', {
      shortcuts: { 'snap.on': [...'12345678'].map((key) => `Alt+${key}`) },
    });
    await page.keyboard.press('F1');
    await button(page, 'Add a shortcut for Snap').click();
    await page.keyboard.press('Alt+9');
    await expect(page.getByRole('dialog')).toContainText('has 8 shortcuts, and can have no more');
    await page.keyboard.press('Escape');
  });

  await test.step('a preset leaves a convolver its response', async () => {
    const params = { file: 'audio/B.wav', mix: 0.11 };
    await desk.request('edit', {
      edit: { type: 'setChain', strip: 'A', effects: [{ type: 'convolver', params }] },
    });
    await button(page, 'Convolver preset: Custom').click();
    await step(desk, /preset Default/, () => pick(page, 'Default'));
    await expect(button(page, 'Convolver preset: Default')).toBeVisible();
    expect((await tracks())[0].effects[0].params.file).toBe(params.file);
  });

  await test.step('several errors stand apart, and notices end with their session', async () => {
    const files = ['one.wav', 'two.wav'].map((name) => join(scratchFolder(), name));
    for (const file of files) writeFileSync(file, 'This is no audio.');
    await dropFiles(page, files, await timeline.at('A', 2));
    await expect(notices.getByRole('alert').getByRole('paragraph')).toHaveText([/one\.wav/, /two\.wav/]);
    await desk.request('newSession');
    await expect(notices).toBeEmpty();
  });
});
