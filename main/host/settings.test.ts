import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { startHost } from '../../test/rig/host.ts';
import { loadSettings } from './settings.ts';

const preset = (name, type = 'gain') => ({ name, effect: { type } });
const namesIn = ({ effectPresets }) => effectPresets.map(({ name, effect }) => `${name} ${effect.type}`);
const add = (view, ...presets) =>
  view.ask('changeSettings', { effectPresets: [...view.state.settings.effectPresets, ...presets] });

test("two running copies keep each other's presets, shortcuts and calibrations, and their own devices", async () => {
  const first = await startHost();
  await add(first, preset('Old'), preset('Kept'));
  const second = await startHost([], first.home);
  const { device } = second.state.settings;
  await first.ask('changeSettings', {
    effectPresets: [preset('Kept'), preset('New')],
    shortcuts: { undo: ['U'] },
    view: { snap: false },
    device: { ...device, blockFrames: 64, calibrations: { one: 1 } },
  });
  await add(second, preset('New', 'delay'));
  expect(namesIn(second.state.settings)).toEqual(['Kept gain', 'New gain', 'New delay']);
  expect(second.state.settings.device).toEqual(device);

  await second.ask('changeSettings', {
    view: { unit: 'bars' },
    device: { ...device, calibrations: { two: 2 } },
  });
  await second.ask('changeSettings', { shortcuts: { ...second.state.settings.shortcuts, redo: ['R'] } });
  await first.ask('changeSettings', { shortcuts: {} });
  expect(loadSettings()).toMatchObject({
    view: { snap: false, unit: 'bars' },
    device: { calibrations: { one: 1, two: 2 } },
  });
  expect(loadSettings().shortcuts).toEqual({ redo: ['R'] });
});

test('a preset that cannot be read costs no other, and stays in the file', async () => {
  const first = await startHost();
  const file = join(first.home, 'config/wavedesk/settings.json');
  const later = { name: 'Later', effect: { type: 'gain', future: true } };
  writeFileSync(file, JSON.stringify({ effectPresets: [later, preset('Fine')] }));
  const view = await startHost([], first.home);
  await add(view, preset('Added'));
  expect(namesIn(view.state.settings)).toEqual(['Fine gain', 'Added gain']);
  expect(JSON.parse(readFileSync(file, 'utf8')).effectPresets[0]).toEqual(later);
});
