import { expect, test } from 'vitest';
import { defaultSession } from './defaults.ts';
import { applyEdit } from './edits/apply.ts';
import { SUB_DEVICE_NAME, busSubDevicesOf } from './sub-devices.ts';

const withInput = (subDevice) =>
  applyEdit(defaultSession(), { type: 'addTrack', name: 'In', settings: { subDevice } });

test('every bus gets a name of its own that a client can open', () => {
  const names = ['Master', 'Call', '808 Drüms!', '合唱', 'Backing vocals L', 'Backing vocals R'];
  const session = names.reduce(
    (before, name) => applyEdit(before, { type: 'addBus', name }),
    withInput('call'),
  );
  const given = [...busSubDevicesOf(session).values()];
  expect(given).toEqual(['master', 'master-2', 'call2', 'drums', 'sound', 'backing-voc', 'backing-vo2']);
  for (const name of given) expect(name).toMatch(SUB_DEVICE_NAME);
});

test.each(['default', 'master', '1st', 'a/b', 'much-too-long', ''])('a track cannot listen to "%s"', (name) =>
  expect(() => withInput(name)).toThrow(/subDevice/),
);
