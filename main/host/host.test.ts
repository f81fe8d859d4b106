import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { startHost, until } from '../../test/rig/host.ts';
import { listing, makeProject, trackOf } from '../../test/rig/projects.ts';
import { fromDb, maxDifference, sine } from '../../test/rig/signals.ts';
import { scratchFolder, soxRead, soxWrite } from '../../test/rig/tools.ts';

const tone = sine(440, 4800);
const project = (json = {}) =>
  makeProject({ tracks: [trackOf('Tone', 'tone.wav')], ...json }, { 'tone.wav': [tone, tone] });
const setGain = (value) => ({ edit: { type: 'setParam', strip: 'Tone', param: 'gainDb', value } });
const savedJson = (folder) => JSON.parse(readFileSync(join(folder, 'session.json'), 'utf8'));

async function exported({ ask }) {
  const path = join(scratchFolder(), 'mix.wav');
  await ask('exportAudio', { options: { path } });
  return soxRead(path).channels[0];
}

describe('editing', () => {
  test('a gesture shows as it goes, and is one undo step', async () => {
    const view = await startHost([project().folder]);
    for (const value of [-1, -2, -3]) await view.ask('preview', setGain(value));
    expect(view.session.tracks[0].gainDb).toBe(-3);
    expect(view.state.history.labels).toEqual([]);
    await view.ask('edit', setGain(-6));
    expect(view.state.history.labels).toHaveLength(1);
    expect(
      maxDifference(
        await exported(view),
        tone.map((sample) => sample * fromDb(-6)),
      ),
    ).toBeLessThan(2 ** -22);
    await view.ask('undo');
    expect(view.session.tracks[0].gainDb).toBe(0);
  });

  test('a window that goes away takes its gesture with it', async () => {
    const view = await startHost([project().folder]);
    await view.ask('preview', setGain(-9));
    view.host.windowLeft();
    expect(view.session.tracks[0].gainDb).toBe(0);
  });

  test('session.json follows the edits, and the edits follow session.json', async () => {
    const { folder } = project();
    const view = await startHost([folder]);
    await view.ask('edit', setGain(-6));
    await until(() => savedJson(folder).tracks[0].gainDb).toBe(-6);
    writeFileSync(join(folder, 'session.json'), JSON.stringify({ ...savedJson(folder), tempo: { bpm: 93 } }));
    await until(() => view.session.tempo.bpm).toBe(93);
    await view.ask('undo');
    expect(view.session.tempo.bpm).toBe(120);
  });

  test('a snapshot comes back as one undo step', async () => {
    const view = await startHost([project().folder]);
    await view.ask('saveSnapshot', { name: '../Rough mix' });
    await view.ask('edit', setGain(-6));
    await view.ask('restoreSnapshot', { name: '../Rough mix' });
    expect(view.session.tracks[0].gainDb).toBe(0);
    await view.ask('undo');
    expect(view.session.tracks[0].gainDb).toBe(-6);
  });
});

describe('sessions', () => {
  test('an untitled session is there after a restart, and moves with its audio and history when named', async () => {
    const file = soxWrite(join(scratchFolder(), 'Tone.wav'), [tone, tone]);
    const first = await startHost([file]);
    await first.ask('edit', setGain(-6));
    await first.host.close();

    const view = await startHost([], first.home);
    const untitled = view.state.document;
    expect(untitled.isUntitled).toBe(true);
    const path = join(scratchFolder(), 'Песня');
    await view.ask('saveSessionAs', { path });
    expect(view.state.document).toEqual({ folder: path, name: 'Песня', isUntitled: false });
    expect(existsSync(untitled.folder)).toBe(false);
    await view.ask('undo');
    expect(maxDifference(await exported(view), tone)).toBeLessThan(2 ** -22);
  });

  test('saving over a folder in use is refused, and leaves it alone', async () => {
    const view = await startHost([project().folder]);
    const path = scratchFolder();
    writeFileSync(join(path, 'notes.txt'), 'mine');
    await expect(view.ask('saveSessionAs', { path })).rejects.toThrow(/already exists/);
    expect(listing(path)).toEqual(['notes.txt']);
  });

  test('a session with a mistake is refused by its field, and the open one stays', async () => {
    const view = await startHost([project().folder]);
    const path = scratchFolder();
    writeFileSync(join(path, 'session.json'), '{"version":1,"tracks":[{"name":"A","pan":3}]}');
    await expect(view.ask('openSession', { path })).rejects.toThrow(
      'tracks[0].pan must be a number from -1 to 1',
    );
    expect(view.session.tracks[0].name).toBe('Tone');
  });

  test('relinking one missing file finds the others beside it', async () => {
    const { folder } = makeProject(
      { tracks: [trackOf('A', 'a.wav', { gainDb: -6 }), trackOf('B', 'b.wav', { gainDb: -6 })] },
      { 'a.wav': [tone, tone], 'b.wav': [tone, tone] },
    );
    const elsewhere = join(scratchFolder(), 'moved');
    renameSync(join(folder, 'audio'), elsewhere);
    const view = await startHost([folder]);
    const states = () => Object.values(view.state.sources).map(({ state }) => state);
    await until(states).toEqual(['missing', 'missing']);
    await view.ask('relink', { from: 'audio/a.wav', to: join(elsewhere, 'a.wav') });
    const sum = tone.map((sample) => 2 * sample * fromDb(-6));
    expect(maxDifference(await exported(view), sum)).toBeLessThan(2 ** -22);
  });

  test('an archive opens as the session that was packed', async () => {
    const view = await startHost([project().folder]);
    await view.ask('edit', setGain(-6));
    const before = await exported(view);
    const [archive, folder] = ['song.tar.bz2', 'restored'].map((name) => join(scratchFolder(), name));
    await view.ask('packSession', { path: archive, overwrite: false });
    await view.ask('unpackSession', { archive, folder });
    expect(view.state.document.folder).toBe(folder);
    expect(await exported(view)).toEqual(before);
  });

  test('every template opens', async () => {
    const view = await startHost();
    const { facts } = await view.ask('connect');
    for (const { id } of facts.templates) {
      await view.ask('newSession', { template: id });
      expect(view.session.tracks.length > 0, id).toBe(id !== 'empty');
    }
  });
});

describe('settings', () => {
  test('last across a restart, and a wrong one costs only itself', async () => {
    const first = await startHost();
    await first.ask('changeSettings', { theme: 'light', view: { snap: 'grid' } });
    await first.host.close();
    const file = join(first.home, 'config/wavedesk/settings.json');
    writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, 'utf8')), theme: 'pink' }));
    const { state } = await startHost([], first.home);
    expect(state.settings).toMatchObject({ theme: 'dark', view: { snap: 'grid' } });
  });

  test('a damaged file is set aside', async () => {
    const home = scratchFolder();
    mkdirSync(join(home, 'config/wavedesk'), { recursive: true });
    writeFileSync(join(home, 'config/wavedesk/settings.json'), '{"chains": [');
    await startHost([], home);
    expect(listing(join(home, 'config/wavedesk'))).toContainEqual(
      expect.stringMatching(/settings\.json\.damaged/),
    );
  });
});

test.each([
  ['constructor', {}, /no such request/],
  [7, {}, /no such request/],
  ['locate', null, /must be an object/],
  ['locate', { frame: -1 }, /frame must be a whole number/],
  ['locate', { frame: 1, extra: true }, /extra is not a known field/],
  ['edit', { edit: { type: 'eval' } }, /edit|type/i],
  ['edit', setGain(900), /-144 to 48/],
  ['upload', { name: 'a.wav', offset: 0, bytes: new Uint8Array(2 ** 20) }, /at most 512 KiB/],
])('the request %s with wrong parameters is refused (%#)', async (method, params, message) => {
  const view = await startHost([project().folder]);
  await expect(view.ask(method, params)).rejects.toThrow(message);
  expect(view.state.history.labels).toEqual([]);
});
