import { EFFECTS } from '../../engine/effects/registry.ts';
import { MAX_PROBES } from '../../engine/session/meters.ts';
import {
  addEffect,
  button,
  card,
  dialog,
  dragBy,
  expectValue,
  grab,
  numberIn,
  panel,
  pick,
  showsColor,
  slider,
} from '../rig/controls.ts';
import { expect, test } from '../rig/one-window.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { amplitudeAt, sine, toDb } from '../rig/signals.ts';

const RATE = 48000;

/** A looped 1 kHz tone at -12.04 dBFS, through some effects. */
function toneThrough(effects, rest = {}) {
  const tone = sine(1000, RATE, { amplitude: 0.25 });
  const json = {
    tracks: [trackOf('Tone', 'tone.wav', { effects })],
    loop: { start: 0, end: RATE, enabled: true },
    ...rest,
  };
  return makeProject(json, { 'tone.wav': [tone, tone] }).folder;
}

test('a knob drags, scrolls, takes a typed value and resets, each as one undo step', async ({
  page,
  open,
}) => {
  const desk = await open(toneThrough([{ type: 'filter' }]), 'Effects');
  const knob = slider(page, 'Tone Filter: Frequency');
  const expectStep = async (steps, frequency) => {
    await expect.poll(desk.history).toHaveLength(steps);
    expect((await desk.session()).tracks[0].effects[0].params.frequency).toBe(frequency);
  };

  // 200 pixels span the range, which is 5 Hz to 30 kHz.
  await dragBy(knob, { up: 20 });
  await expectStep(1, Number((1000 * 6000 ** 0.1).toPrecision(3)));
  await expectValue(knob, '2.39 kHz');

  await grab(knob, { up: -60 });
  await expectValue(knob, '176 Hz');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await expectValue(knob, '2.39 kHz');

  await knob.hover();
  await page.mouse.wheel(0, -100);
  await expectStep(2, 2610);

  // It takes keys once it is reached by the keyboard.
  await knob.press('Shift+Tab');
  await page.keyboard.press('Tab');
  await page.keyboard.type('4.5k');
  await page.keyboard.press('Enter');
  await expectStep(3, 4500);

  await knob.press('Enter');
  await page.keyboard.type('loud');
  await page.keyboard.press('Enter');
  await expect(page.getByLabel('Value of Tone Filter: Frequency')).toHaveAttribute('aria-invalid', 'true');
  await page.keyboard.press('Escape');

  await knob.dblclick();
  await expectStep(4, 1000);
  await page.keyboard.press('ControlOrMeta+z');
  await expectValue(knob, '4.5 kHz');

  await page.getByLabel('Tone Filter: Model').selectOption('One-pole');
  await expect(slider(page, 'Tone Filter: Q')).toHaveCount(0);
});

test('a band that is dragged on the curve boosts the sound by what it shows', async ({ page, open }) => {
  const desk = await open(toneThrough([{ type: 'eq' }]), 'Effects');
  await dragBy(page.locator('[data-band="4"]'), { right: 20, up: 30 });
  await expect.poll(desk.history).toEqual(['Adjust Equaliser']);
  const shown = async (name) =>
    Number(await slider(page, `Tone Equaliser: Band 4 ${name}`).getAttribute('aria-valuenow'));
  expect(Math.abs((await shown('Frequency')) - 1000)).toBeLessThan(50);
  expect(await shown('Gain')).toBeGreaterThan(4);
  const [left] = await desk.exportMix();
  expect(toDb(amplitudeAt(left, 1000) / 0.25)).toBeCloseTo(await shown('Gain'), 1);
});

test('presets and chains are saved and used on another strip, and a reverb suits its place', async ({
  page,
  open,
}) => {
  const desk = await open(
    toneThrough([{ type: 'gain', params: { gainDb: -7 } }], { buses: [{ name: 'Room' }] }),
    'Effects',
  );
  const saveAs = async (name) => {
    await dialog(page, 'Save').getByLabel('Name').fill(name);
    await page.keyboard.press('Enter');
    await expect(page.getByRole('dialog')).toHaveCount(0);
  };
  const showStrip = async (name) => {
    await page.getByRole('button', { name: 'Effects of:' }).click();
    await pick(page, name);
    await expect(button(page, `Effects of: ${name}`)).toBeVisible();
  };
  await button(page, 'Gain preset: Custom').click();
  await pick(page, 'Save preset');
  await saveAs('Seven down');
  await expect(button(page, 'Gain preset: Seven down')).toBeVisible();
  await addEffect(page, 'Reverb');
  await expectValue(slider(page, 'Tone Reverb: Mix'), '25%');
  await button(page, 'Effects: Chain').click();
  await pick(page, 'Save chain');
  await saveAs('My chain');

  await showStrip('Room');
  await addEffect(page, 'Concert hall');
  await expectValue(slider(page, 'Room Reverb: Mix'), '100%');
  await showStrip('Master');
  await addEffect(page, 'My chain');
  await expect(card(page, 'Reverb')).toBeVisible();
  const { master, tracks } = await desk.session();
  expect(master.effects.map(({ params }) => params)).toEqual(tracks[0].effects.map(({ params }) => params));
});

test('every editor draws its display, and keeps all of its controls inside its card', async ({
  page,
  open,
}) => {
  await open(toneThrough(EFFECTS.map(({ type }) => ({ type }))), 'Effects');
  for (const { label } of EFFECTS) {
    const editor = card(page, label);
    await editor.scrollIntoViewIfNeeded();
    const outside = await editor.evaluate((element) => {
      const frame = element.getBoundingClientRect();
      return [...element.querySelectorAll('button, select, span, [role=slider]')].filter((part) => {
        const { width, right, bottom } = part.getBoundingClientRect();
        return width > 0 && (right > frame.right || bottom > frame.bottom);
      }).length;
    });
    expect(outside, label).toBe(0);
    const isDrawn = (canvas) =>
      canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean);
    for (const canvas of await editor.locator('canvas').all())
      await expect.poll(() => canvas.evaluate(isDrawn), { message: label, intervals: [20] }).toBe(true);
  }
});

test('the probe shows each stage and plays any point, and a bypass can keep the loudness', async ({
  page,
  open,
}) => {
  const effects = [
    { type: 'gain', params: { gainDb: -10 } },
    { type: 'blended-distortion', params: { wet: 0 } },
  ];
  const desk = await open(toneThrough(effects), 'Effects');
  const probe = card(page, 'Probe');
  await page.keyboard.press('Space');

  await button(page, 'Probe the input').click();
  await expect(probe).toContainText('−12.0 dB');
  await button(page, 'Probe after Gain').click();
  await expect(probe).toContainText('−22.0 dB');
  await expect.poll(() => showsColor(probe.getByRole('img', { name: 'Spectrum' }), 'accent')).toBe(true);

  await button(page, 'Probe after Blended distortion').click();
  const { stages } = EFFECTS.find(({ type }) => type === 'blended-distortion');
  for (const stage of [...stages, 'Output']) {
    await expect(probe.getByRole('img', { name: `Waveform: ${stage}`, exact: true })).toBeVisible();
  }
  // The first stage is the input, driven by 1.5.
  await expect(probe).toContainText('−18.5 dB');
  await button(probe, 'Hold').click();
  await page.keyboard.press('Space');
  await expect(probe).toContainText('Press Space to play');
  await expect(probe).toContainText('−18.5 dB');
  await button(probe, 'Hold').click();
  await page.keyboard.press('Space');
  await button(probe, 'Listen').click();
  await expect(panel(page).getByRole('status')).toContainText('You are hearing Tone alone');
  await button(page, 'Back to the mix').click();
  await button(page, 'Close the probe').click();

  await button(page, 'Compare without Gain').click();
  await expect(panel(page).getByRole('status')).toContainText('at the same loudness');
  const peak = panel(page).getByRole('button', { name: 'Tone peak' });
  await peak.click();
  await expect.poll(async () => numberIn(await peak.innerText())).toBeCloseTo(-22, 0);
  expect(toDb(amplitudeAt((await desk.exportMix())[0], 1000))).toBeCloseTo(-22.04, 1);
  expect(await desk.history()).toEqual([]);
});

test('a spectrum shows however many come before it, and beside the probe', async ({ page, open }) => {
  const effects = ['blended-distortion', ...Array(MAX_PROBES + 1).fill('eq')].map((type) => ({ type }));
  await open(toneThrough(effects), 'Effects');
  await button(page, 'Probe after Blended distortion').click();
  const last = panel(page).getByRole('img', { name: 'Frequency response' }).last();
  await last.scrollIntoViewIfNeeded();
  await expect.poll(() => showsColor(last, 'accent')).toBe(true);
  const picture = () => last.evaluate((canvas) => canvas.toDataURL());
  const silent = await picture();
  await page.keyboard.press('Space');
  await expect.poll(async () => (await picture()) !== silent).toBe(true);
});
