// Plug-ins behind the window: presets, state and its files, takes, freezing, and the plug-ins' own editors.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { forgetWhereabouts } from '../../../engine/plugins/locate.ts';
import { startDisplay } from '../../rig/electron.ts';
import { startHost, until } from '../../rig/host.ts';
import { inEveryFormat, installPlugins, testPlugin, testState, useInThisProcess } from '../../rig/plugins.ts';
import { makeProject, trackOf } from '../../rig/projects.ts';
import { peak, sine } from '../../rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../../rig/tools.ts';

const installed = installPlugins(...inEveryFormat('ZamComp'));
afterAll(useInThisProcess(installed.env));

const tone = sine(1000, 4800);
const open = async (effects, settings = {}) => {
  const { folder } = makeProject(
    { tracks: [trackOf('A', 'a.wav', { effects, ...settings })] },
    { 'a.wav': [tone, tone] },
  );
  const view = await startHost([folder]);
  await until(() => Object.values(view.state.pluginStatuses).map(({ state }) => state)).toEqual(
    effects.map(() => 'running'),
  );
  await until(() => view.session.tracks[0].clips[0].length).toBe(tone.length);
  return Object.assign(view, { folder });
};
const slotOf = (view) => view.session.tracks[0].effects[0];
const statusOf = (view) => Object.values(view.state.pluginStatuses)[0];
const stepsOf = ({ state: { history } }) =>
  history.labels.slice(0, history.position).map((label) => label.split(' · ')[0]);

async function exported({ ask }) {
  const path = join(scratchFolder(), 'mix.wav');
  const { warnings } = await ask('exportAudio', {
    options: { path, formats: [{ container: 'wav', encoding: 'f32' }] },
  });
  return { gain: Number((peak(ffmpegRead(path, 2)[0]) / peak(tone)).toFixed(4)), warnings };
}

test("a preset's file is copied into the session, and goes through undo, snapshots, an archive and a DAWproject", async () => {
  const view = await open([
    { id: 'gain', type: 'plugin', plugin: { format: 'lv2', id: 'urn:test:file-gain' } },
  ]);
  expect(statusOf(view).presets).toEqual([{ id: 'urn:test:quarter', name: 'Quarter' }]);
  await view.ask('loadPluginPreset', { strip: 'A', effect: 'gain', preset: 'urn:test:quarter' });
  expect(stepsOf(view)).toEqual(['Load File gain preset Quarter']);
  expect(Object.values(slotOf(view).plugin.files)).toEqual(['audio/quarter.txt']);
  expect(Buffer.from(slotOf(view).plugin.state, 'base64').includes(installed.folder)).toBe(false);
  rmSync(join(installed.folder, 'file-gain.lv2/quarter.txt'));
  expect(await exported(view)).toEqual({ gain: 0.25, warnings: [] });

  await view.ask('saveSnapshot', { name: 'Quiet' });
  await view.ask('undo');
  expect((await exported(view)).gain).toBe(1);
  await view.ask('restoreSnapshot', { name: 'Quiet' });
  for (const name of ['song.tar.bz2', 'song.dawproject']) {
    const [archive, folder] = [join(scratchFolder(), name), join(scratchFolder(), 'song')];
    const before = view.state.document.folder;
    await view.ask('packSession', { path: archive, overwrite: false });
    await view.ask('unpackSession', { archive, folder });
    rmSync(before, { recursive: true });
    expect(await exported(view)).toEqual({ gain: 0.25, warnings: [] });
  }
});

test('a take goes on while plug-ins on the master and the track hang and crash', async () => {
  const view = await open([testPlugin('crash')], { armed: true, monitor: 'on' });
  await view.ask('edit', { edit: { type: 'addEffect', strip: 'master', effect: testPlugin('hang') } });
  await until(() => Object.values(view.state.pluginStatuses).map(({ state }) => state)).toEqual([
    'running',
    'running',
  ]);
  await view.ask('locate', { frame: 4800 });
  await view.ask('record');
  for (const [strip, id] of [
    ['A', 'crash'],
    ['master', 'hang'],
  ])
    await view.ask('edit', { edit: { type: 'setParam', strip, param: `effects.${id}.0`, value: 1 } });
  await until(() => Object.values(view.state.pluginStatuses).map(({ state }) => state)).toEqual([
    'failed',
    'failed',
  ]);
  expect(view.state.transport.state).toBe('recording');
  await view.ask('stop');
  const take = view.session.tracks[0].clips.at(-1);
  expect(Math.abs(take.start + take.length - view.state.transport.frame)).toBeLessThan(4800);
  expect([view.session.tracks[0].clips.length, view.session.markers]).toEqual([2, []]);
  expect(take.length).toBeGreaterThan(2 * 48_000);
  expect(view.notices).toContain('The plug-in hang on "Master" is bypassed, because it stopped responding.');
});

test('a missing plug-in is named and keeps all that it had, and a frozen track plays without it', async () => {
  const view = await open([testPlugin('latency', { 1: 0.5, Amount: 300 })]);
  await view.ask('runTask', { task: { type: 'freeze', track: 'A' } });
  const slot = slotOf(view);
  expect(slot).toMatchObject({ params: { 0: 300, 1: 0.5 }, plugin: { name: 'latency' } });
  await view.ask('closeSession');
  vi.stubEnv('CLAP_PATH', '');
  forgetWhereabouts();
  await view.ask('openSession', { path: view.folder });
  expect(await exported(view)).toEqual({ gain: 0.5, warnings: [] });

  await view.ask('edit', { edit: { type: 'setStrip', strip: 'A', changes: { frozen: null } } });
  const words =
    'The plug-in latency on "A" is not installed (CLAP latency), so the audio passes through it unchanged.';
  await until(() => view.notices).toContain(words);
  expect(await exported(view)).toEqual({ gain: 1, warnings: [words] });
  await expect(view.ask('runTask', { task: { type: 'freeze', track: 'A' } })).rejects.toThrow(words);
  await view.ask('saveSession');
  expect(JSON.parse(readFileSync(join(view.folder, 'session.json'))).tracks[0].effects[0]).toMatchObject({
    params: slot.params,
    plugin: slot.plugin,
  });

  vi.stubEnv('CLAP_PATH', installed.folder);
  await view.ask('scanPlugins');
  await until(() => statusOf(view).state).toBe('running');
});

describe("a plug-in's own editor", () => {
  let display;
  beforeAll(async () => void (display = await startDisplay()));
  afterAll(() => display.stop());

  const xdotool = (...args) =>
    execFileSync('xdotool', args.map(String), { env: { ...process.env, ...display.env }, encoding: 'utf8' });
  /** Over ZamComp's Makeup knob. */
  const dragUp = () =>
    xdotool(
      'mousemove',
      659,
      82,
      'sleep',
      0.2,
      'mousedown',
      1,
      'sleep',
      0.1,
      'mousemove',
      659,
      70,
      'sleep',
      0.1,
      'mousemove',
      659,
      50,
      'sleep',
      0.1,
      'mouseup',
      1,
    );

  test('a change of state that the plug-in keeps quiet about is kept, and can be undone', async () => {
    vi.stubEnv('DISPLAY', display.env.DISPLAY);
    const view = await open([testPlugin('latency')]);
    await view.ask('showPluginEditor', { strip: 'A', effect: 'latency', isOpen: true });
    expect(xdotool('search', '--name', 'latency on A', 'getwindowgeometry')).toContain('Geometry: 321x123');
    await until(() => stepsOf(view)).toEqual(['Change latency']);
    expect(slotOf(view).plugin.state).toBe(testState({ offset: 0.25 }));
    await view.ask('showPluginEditor', { strip: 'A', effect: 'latency', isOpen: false });
    await view.ask('undo');
    expect(slotOf(view).plugin.state).toBeUndefined();
  });

  test.each([
    ['lv2', 'urn:zamaudio:ZamComp', 'mak'],
    ['clap', 'com.zamaudio.ZamComp', '5'],
    ['vst3', '2046504473616C63504D435A00000000', '8'],
  ])(
    'in %s, a move is one undo step that the export has, and is recorded as automation',
    { retry: 2 },
    async (format, id, makeup) => {
      vi.stubEnv('DISPLAY', display.env.DISPLAY);
      const view = await open([{ id: 'comp', type: 'plugin', plugin: { format, id } }]);
      await view.ask('showPluginEditor', { strip: 'A', effect: 'comp', isOpen: true });
      expect(xdotool('search', '--name', 'ZamComp on A', 'getwindowgeometry')).toMatch(/Geometry: 800x107/);
      dragUp();
      await until(() => stepsOf(view)).toEqual(['Change ZamComp: Makeup']);
      const makeupDb = slotOf(view).params[makeup];
      expect(makeupDb).toBeGreaterThan(1);
      expect((await exported(view)).gain).toBeCloseTo(10 ** (makeupDb / 20), 1);

      // The knob has followed the undo if the same drag leads to the same value.
      await view.ask('undo');
      expect((await exported(view)).gain).toBeCloseTo(1, 2);
      expect(view.state.history).toMatchObject({ position: 0, labels: [expect.anything()] });
      await view.ask('edit', {
        edit: { type: 'setStrip', strip: 'A', changes: { automationMode: 'touch' } },
      });
      await view.ask('play');
      dragUp();
      await until(() =>
        Math.max(...(view.session.tracks[0].automation[0]?.points ?? []).map(({ value }) => value)),
      ).toBeCloseTo(makeupDb, 1);
      await view.ask('stop');
      expect(view.session.tracks[0].automation.map(({ param }) => param)).toEqual([`effects.comp.${makeup}`]);

      await view.ask('showPluginEditor', { strip: 'A', effect: 'comp', isOpen: false });
      expect(statusOf(view)).toMatchObject({ state: 'running', isEditorOpen: false });
    },
  );
});
