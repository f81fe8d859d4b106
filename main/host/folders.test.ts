// Saving elsewhere, packing, relinking and snapshots, each together with the others.
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { startHost, until } from '../../test/rig/host.ts';
import { listing, makeProject, trackOf } from '../../test/rig/projects.ts';
import { maxDifference, sine } from '../../test/rig/signals.ts';
import { scratchFolder, soxRead, soxWrite } from '../../test/rig/tools.ts';

const [low, high] = [sine(220, 4800), sine(880, 4800)];
const toneFile = (name, tone = low, folder = scratchFolder()) => soxWrite(join(folder, name), [tone, tone]);
const project = (clip) =>
  makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, { 'a.wav': [low, low] }).folder;
const newPath = (name = 'Song') => join(scratchFolder(), name);
const edit = (view, change) => view.ask('edit', { edit: change });
const filesIn = ({ session }) => session.tracks.flatMap(({ clips }) => clips.map(({ file }) => file));

async function expectSound(view, tone) {
  const path = newPath('mix.wav');
  await view.ask('exportAudio', { options: { path } });
  expect(maxDifference(soxRead(path).channels[0], tone)).toBeLessThan(2 ** -22);
}

async function packAndUnpack(view) {
  const archive = newPath('song.tar.bz2');
  await view.ask('packSession', { path: archive, overwrite: false });
  await view.ask('unpackSession', { archive, folder: newPath() });
}

describe('Save As', () => {
  test('of an untitled session is refused inside it, and takes along an export that lies there', async () => {
    const view = await startHost([toneFile('Tone.wav')]);
    const { folder } = view.state.document;
    const alias = newPath('alias');
    fs.symlinkSync(folder, alias);
    for (const path of [join(folder, 'Song'), join(alias, 'Song')])
      await expect(view.ask('saveSessionAs', { path })).rejects.toThrow('for untitled sessions only');
    await view.ask('exportAudio', { options: { path: join(folder, 'mixes/rough.wav'), makeFolder: true } });
    const path = newPath();
    await view.ask('saveSessionAs', { path });
    expect([fs.existsSync(folder), fs.existsSync(join(path, 'mixes/rough.wav'))]).toEqual([false, true]);
    expect(view.notices.at(-1)).toMatch('mixes moved with the session');
    await expectSound(view, low);
  });

  test('takes the audio of every state, wherever in the folder it lies, and finds what lies outside', async () => {
    const root = scratchFolder();
    const folder = join(root, 'first');
    fs.mkdirSync(folder);
    toneFile('beside.wav', low, folder);
    toneFile('outside.wav', high, root);
    fs.writeFileSync(
      join(folder, 'session.json'),
      JSON.stringify({ version: 1, tracks: [{ name: 'A', clips: [{ file: join(folder, 'beside.wav') }] }] }),
    );
    const view = await startHost([folder]);
    await view.ask('saveSnapshot', { name: 'Low' });
    await edit(view, { type: 'relink', from: join(folder, 'beside.wav'), to: '../outside.wav' });
    await edit(view, { type: 'removeStrips', strips: ['A'] });
    await view.ask('saveSessionAs', { path: newPath() });
    fs.rmSync(folder, { recursive: true });

    await view.ask('undo');
    await expectSound(view, high);
    await view.ask('undo');
    expect(filesIn(view)).toEqual(['beside.wav']);
    await view.ask('goToHistory', { position: 2 });
    await view.ask('restoreSnapshot', { name: 'Low' });
    await expectSound(view, low);
  });

  test('keeps an edit that is made while the audio is copied, and leaves nothing if it is cancelled', async () => {
    const view = await startHost([toneFile('Tone.wav')]);
    const path = newPath();
    const cancelled = view.ask('saveSessionAs', { path });
    await view.ask('cancelJob', { id: view.state.jobs[0].id });
    await cancelled;
    expect([listing(join(path, '..')), view.state.document.isUntitled]).toEqual([[], true]);
    await Promise.all([view.ask('saveSessionAs', { path }), edit(view, { type: 'addTrack', name: 'Late' })]);
    expect([view.state.document.folder, view.session.tracks.at(-1).name]).toEqual([path, 'Late']);
  });

  test('replaces a session on request, keeps that beside it, and gathers what it used from there', async () => {
    const [target, folder] = [newPath(), project()];
    fs.renameSync(makeProject({}, { 'a.wav': [high, high] }).folder, target);
    const view = await startHost([folder]);
    await edit(view, { type: 'relink', from: 'audio/a.wav', to: join(target, 'audio/a.wav') });
    await expect(view.ask('saveSessionAs', { path: target })).rejects.toThrow('already exists');
    await view.ask('saveSessionAs', { path: target, replace: true });
    expect(listing(`${target} (replaced)`)).toEqual(['audio', 'audio/a.wav', 'session.json']);
    await expectSound(view, high);
    await view.ask('undo');
    await expectSound(view, low);
    await expect(view.ask('saveSessionAs', { path: join(target, '..'), replace: true })).rejects.toThrow(
      'already exists',
    );
  });

  test('reads ~ as the home folder, and fills an empty folder', async () => {
    const view = await startHost([project()]);
    vi.stubEnv('HOME', view.home);
    fs.mkdirSync(join(view.home, 'Song'));
    await view.ask('saveSessionAs', { path: '~/Song' });
    expect(view.state.document.folder).toBe(join(view.home, 'Song'));
    await expectSound(view, low);
  });
});

describe('an archive', () => {
  test.each([[true], [false]])(
    'holds the outside audio of snapshots and history (track deleted: %s)',
    async (isDeleted) => {
      const view = await startHost([project()]);
      const outside = toneFile('a.wav', high);
      await view.ask('relink', { from: 'audio/a.wav', to: outside });
      await view.ask('saveSnapshot', { name: 'High/low?' });
      if (isDeleted) await edit(view, { type: 'removeStrips', strips: ['A'] });
      const { history } = view.state;
      await packAndUnpack(view);
      fs.rmSync(outside);
      expect(view.state.history).toEqual(history);
      await view.ask('goToHistory', { position: 1 });
      await expectSound(view, high);
      await view.ask('undo');
      await expectSound(view, low);
      await view.ask('restoreSnapshot', { name: 'High/low?' });
      await expectSound(view, high);
    },
  );

  test('says which snapshot lacks audio, and says nothing of success when it is cancelled', async () => {
    const folder = project();
    const view = await startHost([folder]);
    await view.ask('saveSnapshot', { name: 'Old' });
    await edit(view, { type: 'removeStrips', strips: ['A'] });
    fs.rmSync(join(folder, 'audio/a.wav'));
    const packing = view.ask('packSession', { path: newPath(), overwrite: false });
    await view.ask('cancelJob', { id: view.state.jobs[0].id });
    await packing;
    expect(view.notices).toEqual([]);
    await view.ask('packSession', { path: newPath(), overwrite: false });
    expect(view.notices[0]).toBe(
      'The archive lacks audio of the snapshot "Old", which is missing: audio/a.wav.',
    );
  });

  test('is unpacked over a session only on request, and never over the open one', async () => {
    const [folder, other, archive] = [project(), makeProject({}).folder, newPath('song.tar.bz2')];
    const view = await startHost([folder]);
    await view.ask('packSession', { path: archive, overwrite: false });
    await expect(view.ask('packSession', { path: archive, overwrite: false })).rejects.toThrow(
      /replace it\.$/,
    );
    await expect(view.ask('unpackSession', { archive, folder, replace: true })).rejects.toThrow('is open');
    await expect(view.ask('unpackSession', { archive, folder: other })).rejects.toThrow('Choose a new name');
    await view.ask('unpackSession', { archive, folder: other, replace: true });
    expect([view.state.document.folder, fs.existsSync(`${other} (replaced)/session.json`)]).toEqual([
      other,
      true,
    ]);
    await expectSound(view, low);
  });
});

describe('a relink', () => {
  async function relinked(to, clip) {
    const folder = project(clip);
    const view = await startHost([folder]);
    await view.ask('saveSnapshot', { name: 'Before' });
    fs.rmSync(join(folder, 'audio/a.wav'));
    await view.ask('relink', { from: 'audio/a.wav', to });
    return view;
  }

  test('holds for a snapshot and, in an archive, for the history', async () => {
    const view = await relinked(toneFile('found.wav'));
    await edit(view, { type: 'removeStrips', strips: ['A'] });
    await view.ask('restoreSnapshot', { name: 'Before' });
    await expectSound(view, low);
    await packAndUnpack(view);
    await view.ask('goToHistory', { position: 0 });
    await expectSound(view, low);
    await view.ask('restoreSnapshot', { name: 'Before' });
    expect([filesIn(view), view.notices.filter((text) => !text.startsWith('Packed'))]).toEqual([
      ['audio/found.wav'],
      [],
    ]);
  });

  test('to a short file warns, and once undone leaves the snapshot as it was', async () => {
    const view = await relinked(toneFile('short.wav'), { length: 28_800 });
    expect(view.notices).toEqual([expect.stringMatching(/^short\.wav is 0\.5 s too short for a clip/)]);
    await view.ask('undo');
    await view.ask('restoreSnapshot', { name: 'Before' });
    expect(filesIn(view)).toEqual(['audio/a.wav']);
  });
});

test('snapshots keep any name, and are replaced on request', async () => {
  const view = await startHost([project()]);
  const names = ['AC/DC: 1?', 'AC_DC_ 1_', 'ac_dc_ 1_', '..', '日'.repeat(256)];
  for (const [index, name] of names.entries()) {
    await edit(view, { type: 'setParam', strip: 'A', param: 'gainDb', value: -1 - index });
    await view.ask('saveSnapshot', { name });
  }
  await expect(view.ask('saveSnapshot', { name: '..' })).rejects.toThrow('already a snapshot');
  await view.ask('saveSnapshot', { name: '..', replace: true });
  await view.ask('saveSessionAs', { path: newPath() });
  expect(view.state.snapshots.map(({ name }) => name).sort()).toEqual(names.toSorted());
  for (const [index, name] of names.entries()) {
    await view.ask('restoreSnapshot', { name });
    expect(view.session.tracks[0].gainDb).toBe([-1, -2, -3, -5, -5][index]);
    await view.ask('deleteSnapshot', { name });
  }
  expect(listing(join(view.state.document.folder, 'history/snapshots'))).toEqual([]);
});

test('an untitled session stays in Recent until it is deleted, even if the list is lost', async () => {
  const first = await startHost([toneFile('Tone.wav')]);
  const { folder } = first.state.document;
  await expect(first.ask('forgetRecent', { folder })).rejects.toThrow('can be found only here');
  await expect(first.ask('deleteUntitled', { folder })).rejects.toThrow('is open');
  await first.host.close();
  fs.rmSync(join(first.home, 'config/wavedesk/recent.json'));
  const view = await startHost([], first.home);
  expect(view.state.recent).toMatchObject([{ folder, isUntitled: true }]);
  for (const other of [project(), `${join(folder, '..')}/..`])
    await expect(view.ask('deleteUntitled', { folder: other })).rejects.toThrow('not an untitled session');
  await view.ask('deleteUntitled', { folder });
  expect([view.state.recent, fs.existsSync(folder)]).toEqual([[], false]);
});

test('an unused untitled session goes when it is closed, unless something has been put in it', async () => {
  const view = await startHost();
  await view.ask('newSession');
  const { folder } = view.state.document;
  fs.writeFileSync(join(folder, 'lyrics.txt'), 'mine');
  await view.ask('newSession');
  await view.ask('closeSession');
  expect(fs.readdirSync(join(folder, '..'))).toEqual([basename(folder)]);
});

describe('when the folder of the open session', () => {
  async function armed() {
    const folder = project();
    const view = await startHost([folder]);
    await edit(view, { type: 'addTrack', name: 'Voice', settings: { armed: true } });
    return { view, folder, moved: `${folder} moved` };
  }

  async function record(view, meanwhile = () => undefined) {
    await view.ask('record');
    await until(() => view.growth.length).toBeGreaterThan(1);
    meanwhile();
    await view.ask('stop');
  }

  test.each(['before', 'during'])('is moved %s a take, the take lands in the new place', async (when) => {
    const { view, folder, moved } = await armed();
    const move = () => fs.renameSync(folder, moved);
    if (when === 'before') move();
    await record(view, when === 'during' ? move : undefined);
    await until(() => [view.state.document?.folder, view.session && filesIn(view).length]).toEqual([
      moved,
      2,
    ]);
    expect([fs.existsSync(folder), fs.existsSync(join(moved, filesIn(view)[1]))]).toEqual([false, true]);
  });

  test('is deleted, recording and editing are refused, and it is not made again', async () => {
    const { view, folder } = await armed();
    fs.rmSync(folder, { recursive: true, maxRetries: 5 });
    await expect(view.ask('record')).rejects.toThrow('has been moved or deleted');
    await expect(edit(view, { type: 'addTrack', name: 'B' })).rejects.toThrow('has been moved or deleted');
    await view.ask('closeSession');
    expect(fs.existsSync(folder)).toBe(false);
  });
});
