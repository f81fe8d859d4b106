// The fixture is what release 0.1.0 wrote: a session that crashed with one edit unsaved and one undone, an archive of it
// from just before those edits, and its user's settings. It is never edited.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import * as wavedesk from '../../engine/index.ts';
import { digestOf } from '../../engine/store/session-file.ts';
import { listSnapshots, readSnapshot } from '../../engine/store/snapshots.ts';
import { appFolders } from '../../main/host/config-files.ts';
import { loadSettings } from '../../main/host/settings.ts';
import { fromDb, maxDifference, peak } from '../rig/signals.ts';
import { homeEnvironment, projectRoot, scratchFolder, soxRead } from '../rig/tools.ts';

const { SessionStore, applyEdit, emptySession, parseSession, serialiseSession } = wavedesk;
const fixture = join(projectRoot, 'test/fixtures/release-0.1.0');
const readJson = (...names) => JSON.parse(readFileSync(join(fixture, ...names), 'utf8'));
const namesIn = ({ tracks }) => tracks.map(({ name }) => name);
const asItsFileOpens = (session) => parseSession(JSON.parse(serialiseSession(session)));

function copyOfSession() {
  const folder = scratchFolder();
  cpSync(join(fixture, 'session'), folder, { recursive: true });
  return folder;
}

/** From the last state to the first. */
function statesOf(folder) {
  const store = SessionStore.open(folder);
  expect(store.warnings).toEqual([]);
  const { position } = store.history;
  while (store.redo());
  const states = [store.session];
  while (store.undo()) states.push(store.session);
  store.goTo(position);
  store.close();
  return states;
}

test('the unsaved edit is back, and every step has every field of today', () => {
  const folder = copyOfSession();
  expect(namesIn(wavedesk.loadSession(folder).session)).toEqual(['Low', 'High', 'High 2']);
  const states = statesOf(folder);
  expect([states.length, namesIn(states[0]).at(-1)]).toEqual([21, 'Undone']);
  expect(states[2]).toEqual(parseSession(readJson('session/session.json')));
  for (const state of states) expect(state).toEqual(asItsFileOpens(state));
  expect(statesOf(folder)).toEqual(states);
});

test('a journal from before some fields and parameters existed gets their defaults', () => {
  const folder = copyOfSession();
  const journal = join(folder, 'history/session.journal');
  const later = ['soloSafe', 'fadeOutShape', 'preFader', 'band8Q', 'view'];
  const lines = readFileSync(journal, 'utf8').trimEnd().split('\n');
  const older = lines
    .map((line) =>
      JSON.stringify(JSON.parse(line.slice(17)), (key, value) => (later.includes(key) ? undefined : value)),
    )
    .map((json) => `${digestOf(json)} ${json}\n`);
  writeFileSync(journal, older.join(''));
  expect(statesOf(folder)).toEqual(statesOf(copyOfSession()));

  const store = SessionStore.open(folder);
  store.goTo(1);
  store.apply({ type: 'setStrip', strip: 'Low', changes: { soloSafe: true } });
  expect(wavedesk.loadSession(folder)).toMatchObject({ session: store.session, warnings: [] });
  store.close();
});

// A pan lane steps at frame 2,000. That clicked, and is now rounded off, which the effects behind it faintly echo.
test.each([
  ['but for a step in a lane', 'mix.flac', 0, -40],
  ['without that step', 'mix-without-step.flac', 1, -100],
])('it sounds as it did, %s', async (_name, reference, removedPoints, errorDb) => {
  const folder = copyOfSession();
  const session = structuredClone(wavedesk.loadSession(folder).session);
  for (const track of session.tracks) track.automation[0]?.points.splice(2, removedPoints);
  await wavedesk.exportSession({ session, folder }, { path: join(folder, 'mix.wav'), tails: false });
  const [now, then] = [join(folder, 'mix.wav'), join(fixture, reference)].map(
    (path) => soxRead(path).channels,
  );
  expect([now.length, now[0].length, peak(then[0]) > 0.1]).toEqual([then.length, then[0].length, true]);
  now.forEach((channel, index) => expect(maxDifference(channel, then[index])).toBeLessThan(fromDb(errorDb)));
});

test('a session object with only the fields of the first release is edited and written as a whole one is', () => {
  const whole = parseSession(readJson('session/session.json'));
  const later = [
    'fadeInBefore',
    'fadeOutAfter',
    'stretchMode',
    'keepFormants',
    'layout',
    'editGroup',
    'frozenMargin',
    'exports',
  ];
  const old = JSON.parse(JSON.stringify(whole, (key, value) => (later.includes(key) ? undefined : value)));
  const edit = { type: 'addMarker', at: 0, name: 'Start' };
  expect(applyEdit(old, edit)).toEqual(applyEdit(whole, edit));
  expect(serialiseSession(old)).toBe(serialiseSession(whole));
});

test('its archive unpacks, with the history and the snapshots', async () => {
  const folder = join(scratchFolder(), 'unpacked');
  await wavedesk.unpackArchive(join(fixture, 'packed.tar.bz2'), folder);
  expect(statesOf(folder)).toEqual(statesOf(copyOfSession()).slice(2));
  const names = listSnapshots(folder).map(({ name }) => name);
  expect(names.sort()).toEqual(['AC_DC_ take 2_', 'Rough mix']);
  for (const name of names) {
    expect(JSON.parse(serialiseSession(readSnapshot(folder, name)))).toMatchObject(
      readJson('session/history/snapshots', `${name}.json`),
    );
  }
});

test('its settings load, and its presets apply', () => {
  for (const [name, value] of Object.entries(homeEnvironment(scratchFolder()))) vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
  mkdirSync(appFolders().config, { recursive: true });
  cpSync(join(fixture, 'settings.json'), join(appFolders().config, 'settings.json'));
  const { version: _version, ...stored } = readJson('settings.json');
  const settings = loadSettings();
  expect(settings).toMatchObject(stored);
  for (const effects of [settings.effectPresets.map(({ effect }) => effect), settings.chains[0].effects]) {
    const { master } = applyEdit(emptySession(), { type: 'setChain', strip: 'master', effects });
    expect(master.effects).toMatchObject(effects);
  }
});
