import fc from 'fast-check';
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { randomEdit } from '../../test/rig/random-edits.ts';
import { seededRandom } from '../../test/rig/signals.ts';
import { scratchFolder } from '../../test/rig/tools.ts';
import { WavedeskError } from '../errors.ts';
import { emptySession } from '../session/parse.ts';
import { safeFileName } from './folders.ts';
import { stepBetween } from './history.ts';
import { bytesOf } from './journal-file.ts';
import { loadSession } from './load.ts';
import { deleteSnapshot, listSnapshots, readSnapshot, saveSnapshot } from './snapshots.ts';
import { SessionStore } from './store.ts';

const namesIn = ({ tracks }) => tracks.map(({ name }) => name).join('');
const journalOf = (folder) => join(folder, 'history/session.journal');

function storeWith(names) {
  const store = SessionStore.create(scratchFolder(), emptySession());
  for (const name of names) store.apply({ type: 'addTrack', name });
  return store;
}

/** The folder as a crash at this moment would leave it. */
function crashCopy(store) {
  const folder = scratchFolder();
  cpSync(store.folder, folder, { recursive: true });
  return folder;
}

function folderWith(bytes) {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'session.json'), bytes);
  return folder;
}

test('after a crash, any sequence of edits undoes to the start and redoes to the end', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1 }), (seed) => {
      const random = seededRandom(seed);
      const store = storeWith('');
      const states = [store.session];
      for (let step = 0; step < 40; step++) {
        const before = store.session;
        try {
          store.apply(randomEdit(store.session, random));
        } catch (error) {
          expect(error).toBeInstanceOf(WavedeskError);
        }
        const { position } = store.history;
        if (store.session !== before) states.splice(position, Infinity, store.session);
        if (random() < 0.1) store.undo();
        if (random() < 0.1) store.save();
      }
      const reopened = SessionStore.open(crashCopy(store));
      expect(reopened.history).toEqual(store.history);
      expect(reopened.session).toEqual(store.session);
      while (reopened.undo()) expect(reopened.session).toEqual(states[reopened.history.position]);
      expect(reopened.session).toEqual(emptySession());
      while (reopened.redo());
      expect(reopened.session).toEqual(states.at(-1));
      for (const open of [store, reopened]) open.close();
    }),
    { numRuns: 8, endOnFailure: true },
  );
});

describe('a damaged journal', () => {
  test('cut anywhere, costs only its end and never goes behind session.json', () => {
    const store = storeWith('AB');
    store.save();
    for (const name of 'CD') store.apply({ type: 'addTrack', name });
    const folder = crashCopy(store);
    const journal = readFileSync(journalOf(folder));
    const seen = [];
    for (
      let length = 0;
      length <= journal.length;
      length += Math.min(7, Math.max(1, journal.length - length))
    ) {
      writeFileSync(journalOf(folder), journal.subarray(0, length));
      const names = namesIn(loadSession(folder).session);
      if (names !== seen.at(-1)) seen.push(names);
    }
    expect(seen).toEqual(['AB', 'ABC', 'ABCD']);
  });

  test('is set aside, with a warning', () => {
    const folder = crashCopy(storeWith('ABC'));
    const damaged = readFileSync(journalOf(folder), 'utf8').replace('Add track C', 'Add track ?');
    writeFileSync(journalOf(folder), damaged);
    const store = SessionStore.open(folder);
    expect([namesIn(store.session), store.history.labels]).toEqual(['AB', ['Add track A', 'Add track B']]);
    expect(store.warnings[0]).toMatch('damaged');
    const aside = readdirSync(join(folder, 'history')).find((name) => name.includes('damaged'));
    expect(readFileSync(join(folder, 'history', aside), 'utf8')).toBe(damaged);
  });

  test('whose steps are forged yields to session.json', () => {
    const store = storeWith('A');
    store.close();
    const forged = { ...store.session, tracks: [{ ...store.session.tracks[0], channels: 1e9 }] };
    const [record] = bytesOf([{ step: 'Forged', body: stepBetween('', store.session, forged).body }]);
    writeFileSync(journalOf(store.folder), record, { flag: 'a' });
    expect(loadSession(store.folder).session.tracks[0].channels).toBe(null);
  });

  test('in an old step costs only the undo past it', () => {
    const store = storeWith('ABC');
    store.close();
    writeFileSync(
      journalOf(store.folder),
      readFileSync(journalOf(store.folder), 'utf8').replace('"id":"B"', '"id":"?"'),
    );
    const reopened = SessionStore.open(store.folder);
    expect([reopened.undo(), namesIn(reopened.session)]).toEqual([true, 'AB']);
    expect(() => reopened.undo()).toThrow('damaged');
    expect([reopened.redo(), namesIn(reopened.session)]).toEqual([true, 'ABC']);
  });
});

describe('session.json', () => {
  const renameByHand = (file) =>
    writeFileSync(file, readFileSync(file, 'utf8').replace('"name": "A"', '"name": "Z"'));

  test('edited by hand wins over unsaved edits, which undo brings back', () => {
    const store = storeWith('A');
    store.save();
    store.apply({ type: 'addTrack', name: 'B' });
    const folder = crashCopy(store);
    renameByHand(join(folder, 'session.json'));
    const reopened = SessionStore.open(folder);
    expect(namesIn(reopened.session)).toBe('Z');
    reopened.undo();
    expect(namesIn(reopened.session)).toBe('AB');
  });

  test('put back to an earlier version counts as a hand edit', () => {
    const store = storeWith('A');
    store.save();
    const earlier = readFileSync(store.file);
    store.apply({ type: 'addTrack', name: 'B' });
    store.close();
    writeFileSync(store.file, earlier);
    expect(namesIn(loadSession(store.folder).session)).toBe('A');
  });

  test('edited while open is taken in, or kept aside if it has a mistake', () => {
    const store = storeWith('A');
    store.save();
    renameByHand(store.file);
    expect([store.reload(), namesIn(store.session)]).toEqual([true, 'Z']);
    writeFileSync(store.file, '{ "version": 1, oops');
    expect(() => store.reload()).toThrow('line 1, column 17');
    store.apply({ type: 'addTrack', name: 'B' });
    expect(readFileSync(store.save(), 'utf8')).toBe('{ "version": 1, oops');
    expect(namesIn(loadSession(store.file).session)).toBe('ZB');
  });

  test('that has gone is rebuilt from the journal', () => {
    const folder = crashCopy(storeWith('AB'));
    rmSync(join(folder, 'session.json'));
    expect(namesIn(loadSession(folder).session)).toBe('AB');
  });

  const text = '{\r\n  "version": 1,\r\n  "tracks": [{ "name": "Бас 🎸" }]\r\n}\r\n';
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['UTF-16 with no mark', Buffer.from(text, 'utf16le')],
  ])('loads in %s', (_name, bytes) => {
    expect(namesIn(loadSession(folderWith(bytes)).session)).toBe('Бас 🎸');
  });

  test('in a legacy code page is refused, with the place', () => {
    expect(() =>
      loadSession(folderWith(Buffer.from('{\n"version": 1, "tracks": [{"name": "Flöte"}]}', 'latin1'))),
    ).toThrow(/line 2.*save it as UTF-8/);
  });

  test('from a newer version is refused and left untouched', () => {
    const folder = folderWith('{ "version": 2 }');
    expect(() => SessionStore.open(folder)).toThrow('newer Wavedesk');
    expect(readdirSync(folder)).toEqual(['session.json']);
  });
});

test('snapshots are kept by name, and never replaced', () => {
  const { folder, session } = storeWith('A');
  saveSnapshot(folder, 'Vocal up', session);
  expect(() => saveSnapshot(folder, 'Vocal up', emptySession())).toThrow('already a snapshot');
  expect(readSnapshot(folder, listSnapshots(folder)[0].name)).toEqual(session);
  deleteSnapshot(folder, 'Vocal up');
  expect(listSnapshots(folder)).toEqual([]);
});

describe("a stranger's session", () => {
  // Wine makes none.
  const hasLinks = process.platform !== 'win32';

  test.skipIf(!hasLinks)('cannot send the history elsewhere through a link', () => {
    const [folder, outside] = [folderWith('{ "version": 1 }'), scratchFolder()];
    symlinkSync(outside, join(folder, 'history'));
    expect(() => SessionStore.open(folder)).toThrow('leads outside the session');
    expect(readdirSync(outside)).toEqual([]);
  });

  test.skipIf(!hasLinks)('cannot have a file elsewhere overwritten through a link', () => {
    const [folder, victim] = [folderWith('{ "version": 1 }'), join(scratchFolder(), 'victim')];
    writeFileSync(victim, 'precious');
    mkdirSync(join(folder, 'history'));
    for (const name of ['session.journal', 'lock']) symlinkSync(victim, join(folder, 'history', name));
    const store = SessionStore.open(folder);
    store.apply({ type: 'addTrack', name: 'A' });
    store.close();
    expect(readFileSync(victim, 'utf8')).toBe('precious');
  });

  test.each([
    ['../../etc/passwd', '_.._etc_passwd'],
    ['a\u001b[2Jb\\c', 'a_[2Jb_c'],
    ['CON', '_CON'],
    ['..', 'untitled'],
    ['ドラム 1', 'ドラム 1'],
  ])('the name %j becomes the file name %j', (name, expected) => {
    expect(safeFileName(name)).toBe(expected);
  });
});

test('a frozen track that is changed by hand is unfrozen, whether the session is open or not', () => {
  for (const isOpen of [true, false]) {
    const store = storeWith('');
    store.apply({ type: 'addTrack', name: 'A', clips: [{ file: 'a.wav', start: 7, length: 10 }] });
    store.apply({ type: 'setStrip', strip: 'A', changes: { frozen: 'frozen.wav' } });
    store[isOpen ? 'save' : 'close']();
    writeFileSync(store.file, readFileSync(store.file, 'utf8').replace('"start": 7', '"start": 8'));
    if (isOpen) store.reload();
    expect(loadSession(store.folder).session.tracks[0]).toMatchObject({
      frozen: null,
      clips: [{ start: 8 }],
    });
  }
});
