import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { projectRoot, scratchFolder } from '../../test/rig/tools.ts';
import { WavedeskError } from '../errors.ts';
import { emptySession } from '../session/parse.ts';
import { loadSession } from './load.ts';
import { noteRecording } from './pending-takes.ts';
import { SessionStore } from './store.ts';

const library = pathToFileURL(join(projectRoot, 'dist/library/index.js'));
const isWindows = process.platform === 'win32';
const deadPid = spawnSync(process.execPath, ['--version']).pid;

function lockedBy(owner, ageSeconds = 0) {
  const store = SessionStore.create(scratchFolder(), emptySession());
  const { folder } = store;
  store.close();
  const lock = join(folder, 'history/lock');
  writeFileSync(lock, JSON.stringify({ host: hostname(), folder, startedAt: null, ...owner }));
  utimesSync(lock, Date.now() / 1000 - ageSeconds, Date.now() / 1000 - ageSeconds);
  return folder;
}

/** Runs a program that has `SessionStore`, and stays until the test ends. Gives the first line that it prints. */
async function firstLineOf(program, prelude = '') {
  const code = `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
    ${prelude}; syncBuiltinESMExports();
    const { SessionStore } = await import('${library}');
    ${program}; process.stdin.resume();`;
  const child = spawn(process.execPath, ['--input-type=module', '-e', code], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill());
  return String(await once(child.stdout, 'data')).trim();
}

const tryOpening = (folder) =>
  `try { SessionStore.open(${JSON.stringify(folder)}); console.log('opened'); } catch (error) { console.log(error.name, error.message); }`;

test('a second writer is refused, but no reader', () => {
  const store = SessionStore.create(scratchFolder(), emptySession());
  expect(() => SessionStore.open(store.folder)).toThrow(
    `already open in another Wavedesk (process ${process.pid})`,
  );
  expect(loadSession(store.folder).session).toEqual(store.session);
  store.close();
  SessionStore.open(store.folder).close();
});

test.each([
  ['has ended', { pid: deadPid }, 0],
  ['has had its id reused', { pid: process.pid, startedAt: '1', isHeldOpen: true }, 0],
  ['named no start time, and has fallen silent', { pid: process.pid }, 70],
  ['is on another machine, and has fallen silent', { pid: 1, host: 'studio' }, 70],
])('the lock of a process that %s is taken over', (_name, owner, ageSeconds) => {
  expect(SessionStore.open(lockedBy(owner, ageSeconds)).warnings).toEqual([]);
});

test.skipIf(isWindows)(
  'without /proc, as on macOS, a live owner is told from a process that has its id',
  async () => {
    const withoutProc = `const { existsSync } = fs; fs.existsSync = (path) => !String(path).startsWith('/proc/') && existsSync(path)`;
    const folder = lockedBy({ pid: process.pid, startedAt: 'Mon Jan  1 00:00:00 2024' });
    expect(await firstLineOf(tryOpening(folder), withoutProc)).toBe('opened');
    utimesSync(join(folder, 'history/lock'), 0, 0);
    expect(await firstLineOf(tryOpening(folder), withoutProc)).toMatch('already open');
  },
);

test('of two that find a dead lock at once, one gets it', async () => {
  const folders = Array.from({ length: isWindows ? 4 : 40 }, () => lockedBy({ pid: deadPid }));
  // Each says that it has come to a session, and waits for the other.
  const rival = (self, other) => `const held = ${JSON.stringify(folders)}.map((folder) => {
      fs.writeFileSync(folder + '/${self}', '');
      while (!fs.existsSync(folder + '/${other}'));
      try { return SessionStore.open(folder) && 1; } catch { return 0; }
    });
    console.log(JSON.stringify(held))`;
  const [first, second] = (
    await Promise.all([rival('a', 'b'), rival('b', 'a')].map((code) => firstLineOf(code)))
  ).map(JSON.parse);
  expect(first.map((held, index) => held + second[index])).toEqual(folders.map(() => 1));
});

test.skipIf(isWindows)('a writer that was taken for dead writes no more', async () => {
  const store = SessionStore.create(scratchFolder(), emptySession());
  rmSync(join(store.folder, 'history/lock'));
  expect(await firstLineOf(tryOpening(store.folder))).toBe('opened');
  expect(() => store.apply({ type: 'addTrack', name: 'A' })).toThrow('already open in another Wavedesk');
});

test('a reader says that it leaves out a take that is still being recorded', async () => {
  const folder = lockedBy({ pid: deadPid });
  await firstLineOf(tryOpening(folder));
  noteRecording(folder, { takes: [], punch: null, passes: [] });
  expect(loadSession(folder).warnings).toEqual([expect.stringMatching(/is recording.*left out/)]);
});

test.each([
  ['EROFS', 'the disk is read-only'],
  ['ENOSPC', 'the disk is full'],
])('opening on a disk that answers %s says so', async (code, words) => {
  const folder = lockedBy({ pid: deadPid });
  const failing = `fs.writeFileSync = () => { throw Object.assign(new Error('raw'), { code: '${code}' }); }`;
  expect(await firstLineOf(tryOpening(folder), failing)).toBe(
    `${WavedeskError.name} ${folder} cannot be opened for editing: ${words}.`,
  );
});
