import { expect, test } from 'vitest';
import * as z from 'zod/mini';
import { filesOf, replaceFiles } from './files.ts';
import { parseSession } from './parse.ts';
import { path, sessionFile } from './schema.ts';

const effects = (file) => [{ type: 'gain' }, { type: 'convolver', params: { file } }];
const session = parseSession({
  version: 1,
  tracks: [
    {
      name: 'A',
      clips: [{ file: 'clip' }],
      takes: [{ file: 'take' }],
      frozen: 'frozen',
      effects: effects('track'),
    },
    { name: 'B', clips: [{ file: 'other' }] },
  ],
  buses: [{ name: 'C', frozen: 'frozen', effects: effects('bus') }],
  reference: { file: 'reference' },
  master: { frozen: 'frozen', effects: effects('master') },
});

/** Such as `tracks.clips.file`, for each place where the schema takes a path. */
function pathFieldsIn(schema, trail = []) {
  if (schema.isPath) return [trail];
  if (schema.items) return pathFieldsIn(schema.items, trail);
  return [
    ...(schema.anyOf ?? []).flatMap((choice) => pathFieldsIn(choice, trail)),
    ...Object.entries(schema.properties ?? {}).flatMap(([name, part]) =>
      pathFieldsIn(part, [...trail, name]),
    ),
  ];
}

/** These name nothing that the session needs. */
const PLACES_TO_WRITE = ['exports.folder'];

test('no field that takes a path is missing from the list', () => {
  const override = ({ zodSchema, jsonSchema }) => zodSchema === path && (jsonSchema.isPath = true);
  const trails = pathFieldsIn(z.toJSONSchema(sessionFile, { io: 'input', unrepresentable: 'any', override }));
  expect(trails.length).toBeGreaterThanOrEqual(3);
  const moved = replaceFiles(session, () => 'moved');
  for (const trail of trails.filter((names) => !PLACES_TO_WRITE.includes(names.join('.')))) {
    const values = trail.reduce((holders, name) => holders.flatMap((holder) => holder[name] ?? []), [moved]);
    expect(new Set(values), trail.join('.')).toEqual(new Set(['moved']));
  }
});

test('every file is found, and replacing one leaves the other parts as they are', () => {
  expect([...filesOf(session)]).toEqual([
    'clip',
    'take',
    'frozen',
    'track',
    'other',
    'bus',
    'master',
    'reference',
  ]);
  const moved = replaceFiles(session, (file) => (file === 'bus' ? 'elsewhere' : file));
  expect(moved.buses[0].effects[1].params.file).toBe('elsewhere');
  expect(moved.tracks).toBe(session.tracks);
  expect(replaceFiles(session, (file) => file)).toBe(session);
});
