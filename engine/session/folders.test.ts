import { expect, test } from 'vitest';
import { mix, signal, trackOf } from '../../test/rig/sessions.ts';
import { applyEdit } from './edits/apply.ts';
import { outlineOf } from './folders.ts';
import { parseSession } from './parse.ts';
import { serialiseSession, sessionToJson } from './serialise.ts';

const LEVELS = { a: 1, b: 2, c: 4, d: 8 };
const FILES = Object.fromEntries(
  Object.entries(LEVELS).map(([name, level]) => [name, [0, 1].map(() => signal(64, () => level / 64))]),
);
const plain = (more = {}) =>
  parseSession({ version: 1, tracks: Object.keys(LEVELS).map((name) => trackOf(name, name)), ...more });
const edited = (session, ...edits) => edits.reduce(applyEdit, session);
const heard = (session) => Number((64 * mix(sessionToJson(session), FILES, 8)[0][7]).toFixed(3));
const set = (strip, changes) => ({ type: 'setStrip', strip, changes });
const HALF = { gainDb: 20 * Math.log10(0.5) };
/** Such as `Kit/a>Kit`: the folders around each, and its output unless that is the master. */
const picture = (session) =>
  outlineOf(session)
    .map(({ fader: { id, output = 'master' }, folders }) =>
      [...folders.map((folder) => folder.id).reverse(), output === 'master' ? id : `${id}>${output}`].join(
        '/',
      ),
    )
    .join(' ');

const nested = edited(
  plain(),
  { type: 'addFolder', name: 'Kit', members: ['a', 'c'], bus: true },
  { type: 'addFolder', name: 'Band', members: ['Kit', 'b'] },
);

test('a folder gathers its tracks where the first stood, nests, and changes no sound', () => {
  expect(picture(nested)).toBe('Band Band/Kit Band/Kit/a>Kit Band/Kit/c>Kit Band/b d');
  expect(nested.tracks.map(({ id }) => id)).toEqual(['a', 'c', 'b', 'd']);
  expect(heard(nested)).toBe(15);
  expect(parseSession(JSON.parse(serialiseSession(nested)))).toEqual(nested);
});

test("a track that joins or leaves follows the folder's bus, unless it was routed by hand", () => {
  const into = { type: 'placeStrips', strips: ['d'], folder: 'Kit' };
  expect(picture(edited(nested, into))).toContain('Band/Kit/c>Kit Band/Kit/d>Kit Band/b');
  expect(picture(edited(nested, set('d', { output: null }), into))).toContain('Band/Kit/d>null');
  expect(picture(edited(nested, { type: 'placeStrips', strips: ['a'], folder: null, before: 'd' }))).toBe(
    'Band Band/Kit Band/Kit/c>Kit Band/b a d',
  );
  expect(picture(edited(nested, { type: 'addTrack', name: 'e', index: 1 }))).toContain('Band/Kit/e>Kit');
  expect(picture(edited(nested, { type: 'moveStrip', strip: 'c', index: 3 }))).toMatch(/ d c$/);
  expect(picture(edited(nested, { type: 'removeStrips', strips: ['Kit'] }))).toBe(
    'Band Band/a Band/c Band/b d',
  );
  expect(edited(nested, { type: 'removeStrips', strips: ['a', 'b', 'c', 'Kit'] }).vcas).toEqual([]);
});

test('each fader counts once, and mute and solo reach all that a folder holds, with its sends', () => {
  expect(heard(edited(nested, set('Band', HALF)))).toBe(8 + 7 / 2);
  expect(heard(edited(nested, set('Band', HALF), set('Kit', HALF)))).toBe(8 + 2 / 2 + 5 / 4);
  const sending = edited(
    nested,
    { type: 'addBus', name: 'Room' },
    { type: 'setSend', strip: 'a', to: 'Room' },
  );
  expect(heard(edited(sending, set('Kit', { mute: true })))).toBe(2 + 8);
  expect(heard(edited(sending, set('Kit', { solo: true })))).toBe(5 + 1);
  expect(heard(edited(sending, set('Band', { solo: true })))).toBe(7 + 1);
  expect(heard(edited(sending, set('c', { solo: true })))).toBe(4);
});

test('a bus is given and taken with no change of sound, and is kept while anything needs it', () => {
  const quiet = edited(nested, set('Band', HALF));
  const summed = edited(quiet, { type: 'setFolderBus', folder: 'Band', bus: true });
  expect(picture(summed)).toBe('Band Band/Kit>Band Band/Kit/a>Kit Band/Kit/c>Kit Band/b>Band d');
  expect(heard(summed)).toBe(heard(quiet));
  const unsum = { type: 'setFolderBus', folder: 'Band', bus: false };
  expect(edited(summed, unsum)).toEqual(quiet);
  expect(() => edited(summed, set('Band', { pan: 1 }), unsum)).toThrow('Band has a pan');
});

test('impossible folders are refused, and tracks that a file scatters are gathered', () => {
  expect(() => edited(nested, { type: 'placeStrips', strips: ['Band'], folder: 'Kit' })).toThrow('in itself');
  expect(() => plain({ vcas: [{ name: 'V', folder: 'V' }] })).toThrow('in itself');
  expect(() => plain({ buses: [{ name: 'B', folder: 'a' }] })).toThrow('buses[0].folder must be');
  const tracks = [{ name: 'a', folder: 'V' }, { name: 'b' }, { name: 'c', folder: 'V' }];
  expect(plain({ tracks, vcas: [{ name: 'V' }] }).tracks.map(({ id }) => id)).toEqual(['a', 'c', 'b']);
});
