import { expect, test } from 'vitest';
import { applyEdit } from './edits/apply.ts';
import { marksFault } from './fault-markers.ts';
import { parseSession } from './parse.ts';
import { serialiseSession } from './serialise.ts';

test('a gap is known by what made its marker, and only in an older session by its name', () => {
  const rename = (marker, name) => ({ type: 'setMarker', marker, changes: { name } });
  const session = [
    { type: 'addMarker', at: 2, name: 'Dropout', fault: true },
    { type: 'addMarker', at: 3, name: 'Dropout' },
    { type: 'addMarker', at: 4 },
    rename('m2', 'Sing this again'),
    rename('m4', 'Device lost'),
  ].reduce(applyEdit, parseSession({ version: 1, markers: [{ at: 1, name: 'Dropout' }] }));
  const { markers } = parseSession(JSON.parse(serialiseSession(session)));
  expect(markers.map(marksFault)).toEqual([true, true, false, false]);
});
