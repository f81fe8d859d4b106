// The fixture is a session of format version 1 that uses every feature. It is never edited.
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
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

async function expectRendering(folder, reference, frames) {
  await exportSession(folder, { path: join(folder, 'mix.wav'), tails: false });
  const [now, then] = [join(folder, 'mix.wav'), reference].map((path) => soxRead(path).channels);
  expect([now.length, now[0].length, peak(then[0]) > 0.1]).toEqual([then.length, then[0].length, true]);
  for (const [index, channel] of now.entries()) {
    // The last bits of sin and exp differ between versions of Node.
    const difference = maxDifference(channel.subarray(0, frames), then[index].subarray(0, frames));
    expect(difference).toBeLessThan(fromDb(-100));
  }
}

// Its mute lane has points at 1,000 and 20,000 frames, and the first release wrongly switched halfway between them.
test('it renders as it did, up to its mute lane', () =>
  expectRendering(copyOfFixture(), `${fixture}.flac`, 9000));

test('without that lane, it renders to the end as the first release does', async () => {
  const folder = copyOfFixture();
  const json = JSON.parse(readFileSync(join(folder, 'session.json'), 'utf8'));
  for (const track of json.tracks)
    track.automation &&= track.automation.filter(({ param }) => param !== 'mute');
  rmSync(join(folder, 'history'), { recursive: true });
  writeFileSync(join(folder, 'session.json'), JSON.stringify(json));
  await expectRendering(folder, `${fixture}-unmuted.flac`);
});
