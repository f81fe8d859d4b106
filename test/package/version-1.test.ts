// The fixture is a session of format version 1 that uses every feature. It is never edited.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { SessionStore, exportSession, serialiseSession } from '../../engine/index.ts';
import { listSnapshots, readSnapshot } from '../../engine/store/snapshots.ts';
import { fromDb, maxDifference, peak } from '../rig/signals.ts';
import { projectRoot, scratchFolder, soxRead } from '../rig/tools.ts';

const fixture = join(projectRoot, 'test/fixtures/version-1');

function copyOfFixture() {
  const folder = scratchFolder();
  cpSync(fixture, folder, { recursive: true });
  return folder;
}

test('it opens whole, with its history and its snapshot', () => {
  const store = SessionStore.open(copyOfFixture());
  const { labels, position } = store.history;
  expect(store.warnings).toEqual([]);
  expect(JSON.parse(serialiseSession(store.session))).toMatchObject(
    JSON.parse(readFileSync(join(fixture, 'session.json'), 'utf8')),
  );
  expect([labels.length, position]).toEqual([39, 38]);
  expect(store.redo() && store.session.tracks.some(({ solo }) => solo)).toBe(true);
  while (store.undo());
  expect(store.session.tracks).toEqual([]);
  expect(readSnapshot(store.folder, listSnapshots(store.folder)[0].name).tracks).toHaveLength(12);
  store.close();
});

test('it renders as it did', async () => {
  const folder = copyOfFixture();
  await exportSession(folder, { path: join(folder, 'mix.wav'), tails: false });
  const [now, then] = [join(folder, 'mix.wav'), `${fixture}.flac`].map((path) => soxRead(path).channels);
  expect([now.length, now[0].length, peak(then[0]) > 0.1]).toEqual([then.length, then[0].length, true]);
  // The last bits of sin and exp differ between versions of Node.
  now.forEach((channel, index) => expect(maxDifference(channel, then[index])).toBeLessThan(fromDb(-100)));
});
