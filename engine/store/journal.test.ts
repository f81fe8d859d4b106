import {
  cpSync,
  linkSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  existsSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { scratchFolder } from '../../test/rig/tools.ts';
import { applyEdit } from '../session/edits/apply.ts';
import { emptySession, parseSession } from '../session/parse.ts';
import { stepBetween } from './history.ts';
import { JournalFile, bytesOf } from './journal-file.ts';
import { loadSession } from './load.ts';
import { refuseOversized, sessionText } from './session-size.ts';
import { SessionStore } from './store.ts';

const journalOf = ({ folder }) => join(folder, 'history/session.journal');
const create = (session = emptySession()) => SessionStore.create(join(scratchFolder(), 'song'), session);
const setTitle = (store, title) => store.commit(title.slice(0, 9), { ...store.session, tags: { title } });

function crashCopy(store) {
  const folder = scratchFolder();
  cpSync(store.folder, folder, { recursive: true });
  return folder;
}

describe('a long history', () => {
  const clips = Array.from({ length: 200 }, (_, index) => ({
    file: 'a.wav',
    start: 4800 * index,
    length: 2400,
  }));
  const first = parseSession({ version: 1, tracks: [{ name: 'A', clips }] });

  function rippled(count) {
    const store = create(first);
    for (let step = 0; step < count; step++)
      store.apply({ type: 'removeRange', tracks: ['A'], start: 3000, end: 3001, ripple: true });
    return store;
  }

  /** How many bodies of steps and states `work` reads. */
  function bodiesRead(work) {
    const parse = vi.spyOn(JSON, 'parse');
    onTestFinished(() => parse.mockRestore());
    parse.mockClear();
    work();
    return parse.mock.calls.filter(([text]) => text.startsWith('{"fields"')).length;
  }

  test('of ripples takes little room, and neither opening nor rendering reads its steps', () => {
    const store = rippled(210);
    const crashed = crashCopy(store);
    store.close();
    expect(statSync(journalOf(store)).size).toBeLessThan(210 * 400 + 3 * statSync(store.file).size);
    expect(bodiesRead(() => loadSession(store.folder))).toBe(0);
    expect(bodiesRead(() => SessionStore.open(store.folder).close())).toBe(0);
    expect(bodiesRead(() => expect(loadSession(crashed).session).toEqual(store.session))).toBeLessThan(20);

    writeFileSync(store.file, '{ "version": 1 }');
    expect(bodiesRead(() => loadSession(store.folder))).toBe(0);
    const reopened = SessionStore.open(store.folder);
    expect(reopened.undo() && reopened.session).toEqual(store.session);
    expect(reopened.goTo(0) && reopened.session).toEqual(first);
  });

  test('is written afresh without what can no longer be redone, and loses no step', () => {
    const store = create();
    setTitle(store, 'kept');
    const tags = Object.fromEntries(
      Array.from({ length: 500 }, (_, index) => [`tag${index}`, 'x'.repeat(10_000)]),
    );
    for (let count = 0; count < 10; count++) {
      store.commit('Large', { ...store.session, tags });
      store.undo();
    }
    setTitle(store, 'last');
    expect(statSync(journalOf(store)).size).toBeLessThan(20e6);
    for (const open of [SessionStore.open(crashCopy(store)), store]) {
      expect([open.warnings, open.history.labels, open.session.tags]).toEqual([
        [],
        ['kept', 'last'],
        { title: 'last' },
      ]);
      expect(open.undo() && open.session.tags).toEqual({ title: 'kept' });
    }
  });
});

test('a step from before a field existed gets its default, also under a later step that changes it', () => {
  const store = create();
  store.close();
  const whole = applyEdit(store.session, { type: 'addTrack', name: 'A' });
  const { sends: _sends, height: _height, ...older } = whole.tracks[0];
  const taller = applyEdit(whole, { type: 'setStrip', strip: 'A', changes: { height: 100 } });
  const steps = [
    stepBetween('Add', store.session, { ...whole, tracks: [older] }),
    stepBetween('Grow', whole, taller),
  ];
  for (const bytes of bytesOf(steps.map(({ label, body }) => ({ step: label, body }))))
    writeFileSync(journalOf(store), bytes, { flag: 'a' });
  const reopened = SessionStore.open(store.folder);
  expect([reopened.warnings, reopened.session]).toEqual([[], taller]);
  expect(reopened.goTo(0) && reopened.redo() && reopened.session).toEqual(whole);
});

test('a backup made of hard links is not written through', () => {
  const store = create();
  store.close();
  const backup = join(scratchFolder(), 'journal');
  linkSync(journalOf(store), backup);
  const before = readFileSync(backup);
  setTitle(SessionStore.open(store.folder), 'later');
  expect(readFileSync(backup)).toEqual(before);
});

test('a change that the disk refuses is told in words, and leaves no step', () => {
  const store = create();
  const full = Object.assign(new Error('ENOSPC'), { code: 'ENOSPC' });
  const append = vi.spyOn(JournalFile.prototype, 'append').mockImplementationOnce(() => {
    throw full;
  });
  onTestFinished(() => append.mockRestore());
  expect(() => setTitle(store, 'lost')).toThrow('The change could not be saved: the disk is full.');
  expect([store.session.tags, store.history.labels]).toEqual([{}, []]);
});

// Windows lets nobody move or delete a folder in which a file is open.
describe.skipIf(process.platform === 'win32')('while a session is open', () => {
  test('its folder is moved: nothing is made in the old place, and the new one is found', () => {
    const store = create();
    setTitle(store, 'unsaved');
    renameSync(store.folder, `${store.folder} 2`);
    expect(() => setTitle(store, 'refused')).toThrow('has been moved or deleted');
    expect(store.findMoved()).toBe(join(`${store.folder} 2`, 'session.json'));
    store.close();
    expect(existsSync(store.folder)).toBe(false);
    renameSync(`${store.folder} 2`, store.folder);
    expect(SessionStore.open(store.folder).session.tags).toEqual({ title: 'unsaved' });
  });

  test('its history is deleted: the next change writes all of it again', () => {
    const store = create();
    setTitle(store, 'first');
    rmSync(join(store.folder, 'history'), { recursive: true });
    setTitle(store, 'second');
    expect(SessionStore.open(crashCopy(store)).history.labels).toEqual(['first', 'second']);
    expect(() => SessionStore.open(store.folder)).toThrow('already open');
  });
});

test('a session too large to indent is saved on one line, and one too large for that is refused', () => {
  const points = Array.from({ length: 1000 }, (_, at) => ({ at, value: 0 }));
  const session = parseSession({ version: 1, master: { automation: [{ param: 'pan', points }] } });
  const text = sessionText(session, 30_000);
  expect([sessionText(session).length > 30_000, text.length <= 30_000]).toEqual([true, true]);
  expect(parseSession(JSON.parse(text))).toEqual(session);
  refuseOversized(session, text.length);
  expect(() => refuseOversized(session, text.length - 1)).toThrow('can hold at most');
});
