import { expect, test } from 'vitest';
import { parseSession } from './parse.ts';
import { serialiseSession } from './serialise.ts';

const withTrack = (track) => ({ version: 1, tracks: [{ name: 'First' }, { name: 'A', ...track }] });

test('only the version, names, files and types are required', () => {
  const session = parseSession(
    withTrack({ clips: [{ file: 'a.wav' }], effects: [{ type: 'filter' }, { type: 'filter' }] }),
  );
  expect(session.sampleRate).toBe(48_000);
  expect(session.tracks[1]).toMatchObject({
    id: 'A',
    gainDb: 0,
    pan: 0,
    output: 'master',
    clips: [{ start: 0, offset: 0, fadeIn: 0 }],
  });
  expect(session.tracks[1].effects.map(({ id, params }) => [id, params.q])).toEqual([
    ['filter', 0.7071],
    ['filter-2', 0.7071],
  ]);
});

test('names may repeat, and an output still finds the bus', () => {
  const session = parseSession({
    version: 1,
    tracks: [{ name: 'Drums', output: 'Drums' }, { name: 'Drums' }, { name: 'master' }],
    buses: [{ name: 'Drums' }],
  });
  expect([...session.buses, ...session.tracks].map(({ id }) => id)).toEqual([
    'Drums',
    'Drums 2',
    'Drums 3',
    'master 2',
  ]);
});

test.each([
  [[], 'The session must be an object, not a list of 0.'],
  [{}, 'version is missing. It must be one of 1.'],
  [{ version: 2, future: true }, 'version 2 comes from a newer Wavedesk'],
  [withTrack({ name: undefined }), 'tracks[1].name is missing.'],
  [withTrack({ pan: 'wide' }), 'tracks[1].pan must be a number from -1 to 1, not "wide".'],
  [withTrack({ gaindb: 0 }), /^tracks\[1\]\.gaindb is not a known field\. The fields here are .*gainDb/],
  [
    withTrack({ clips: [{ file: 'a', start: 1.5 }] }),
    'tracks[1].clips[0].start must be a whole number of frames from 0 to',
  ],
  [
    withTrack({ effects: [{ type: 'fuzz' }] }),
    /^tracks\[1\]\.effects\[0\]\.type must be one of .*distortion/,
  ],
  [
    withTrack({ effects: [{ type: 'filter', params: { q: -1 } }] }),
    /^tracks\[1\]\.effects\[0\]\.params\.q must be a number from .* not -1/,
  ],
  [
    withTrack({ effects: [{ type: 'gain', params: { level: 1 } }] }),
    'tracks[1].effects[0].params.level is not a parameter of gain',
  ],
  [
    withTrack({ effects: [{ type: 'gain', sidechain: 'First' }] }),
    'tracks[1].effects[0].sidechain is not allowed',
  ],
  [
    withTrack({ output: 'Nowhere' }),
    'tracks[1].output must be the id of a bus or the master ("master"), not "Nowhere".',
  ],
  [withTrack({ sends: [{ to: 'Room' }] }), 'tracks[1].sends[0].to must be the id of a bus (there is none)'],
  [withTrack({ id: 'master' }), 'tracks[1].id must be unique'],
  [withTrack({ automation: [{ param: 'volume' }] }), 'tracks[1].automation[0].param must be one of gainDb,'],
  [
    withTrack({ automation: [{ param: 'pan', points: [{ at: 0, value: 3 }] }] }),
    'tracks[1].automation[0].points[0].value must be a number from -1 to 1',
  ],
  [
    {
      version: 1,
      buses: [
        { name: 'X', output: 'Y' },
        { name: 'Y', output: 'X' },
      ],
    },
    'The routing makes a loop: X → Y → X.',
  ],
])('a mistake is reported with its path: %j', (json, message) => {
  expect(() => parseSession(json)).toThrow(message);
});

test('the order of keys in the file does not depend on the order in which they were written', () => {
  const written = (track) => serialiseSession(parseSession({ tracks: [track], version: 1 }));
  const text = written({ pan: 1, name: 'A', clips: [{ length: 5, file: 'a.wav' }], gainDb: -3 });
  expect(text).toBe(written({ name: 'A', gainDb: -3, clips: [{ file: 'a.wav', length: 5 }], pan: 1 }));
  expect(text).toContain('\n  "tracks": [\n    {\n      "id": "A",\n');
});

test('of a great many mistakes, the first is told', () => {
  const points = Array.from({ length: 70_000 }, () => ({ at: -1, value: 'loud' }));
  const tags = Object.fromEntries(Array.from({ length: 140_000 }, (_, index) => [`tag${index}`, null]));
  expect(() => parseSession({ version: 1, master: { automation: [{ param: 'pan', points }] } })).toThrow(
    'master.automation[0].points[0].at must be',
  );
  expect(() => parseSession({ version: 1, tags })).toThrow('tags.tag0 must be text');
});
