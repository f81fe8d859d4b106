// The app under a control surface, through raw ports on named pipes.
import { rmSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { startHost, until } from '../../../test/rig/host.ts';
import { MMC, controlSurface, makePipe, timecodeFrames } from '../../../test/rig/named-pipes.ts';
import { makeProject, trackOf } from '../../../test/rig/projects.ts';
import { sine } from '../../../test/rig/signals.ts';

const FULL_MASTER = 'f0 7f 7f 04 01 7f 7f f7';

async function connected({ sendTimecode = false, vocals = {} } = {}) {
  const tracks = [
    trackOf('Drums', 'tone.wav', { gainDb: 6 }, { start: 48_000 * 600 }),
    { name: 'Vocals', effects: [{ id: 'tone', type: 'filter' }], ...vocals },
  ];
  const view = await startHost([makeProject({ tracks }, { 'tone.wav': [sine(440, 480)] }).folder]);
  const surface = controlSurface();
  await view.ask('changeSettings', { midi: { input: surface.input, output: surface.output, sendTimecode } });
  await until(surface.received).toContain(FULL_MASTER);
  return { view, surface };
}

const set = (strip, param, value) => ({ edit: { type: 'setParam', strip, param, value } });

describe('faders', () => {
  test('controller 7 moves the track of its channel, and a run of moves is one undo step', async () => {
    const { view, surface } = await connected();
    expect(surface.received()).toEqual(['b0 07 7f', 'b1 07 67', FULL_MASTER]);
    surface.forget();
    surface.send('b1 07 10 f8 07 20 07 fe 00', 'b9 07 10', 'b0 08 10');
    await until(() => view.session.tracks.map(({ gainDb }) => gainDb)).toEqual([6, -144]);
    await view.ask('undo');
    expect(view.state.history).toMatchObject({ position: 0, labels: [expect.any(String)] });
    // The fader hears nothing of its own moves.
    await until(surface.received).toEqual(['b1 07 67']);
  });

  test('motor faders follow edits and automation', async () => {
    const points = [
      { at: 0, value: 0 },
      { at: 48_000, value: 6 },
    ];
    const { view, surface } = await connected({ vocals: { automation: [{ param: 'gainDb', points }] } });
    surface.forget();
    await view.ask('edit', set('Drums', 'gainDb', 0));
    await until(surface.received).toEqual(['b0 07 67']);
    await view.ask('locate', { frame: 48_000 });
    await until(surface.received).toEqual(['b0 07 67', 'b1 07 7f']);
  });

  test('a surface that echoes makes no edit', async () => {
    const { view, surface } = await connected();
    surface.echo();
    await view.ask('edit', set('Vocals', 'gainDb', -3.21));
    await until(surface.received).toHaveLength(4);
    surface.send('b0 07 00');
    await until(() => view.session.tracks.map(({ gainDb }) => gainDb)).toEqual([-144, -3.21]);
  });

  test('moves write automation while it plays', async () => {
    const { view, surface } = await connected({ vocals: { automationMode: 'latch' } });
    surface.send(MMC.play);
    await until(() => view.playheadFrame).toBeGreaterThan(0);
    surface.send('b1 07 7f');
    const { playheadFrame } = view;
    await until(() => view.playheadFrame).toBeGreaterThan(playheadFrame + 9600);
    surface.send(MMC.stop);
    await until(() => view.state.history.labels).toHaveLength(1);
    const [{ param, points }] = view.session.tracks[1].automation;
    expect([param, points.map(({ value }) => value)]).toEqual(['gainDb', expect.arrayContaining([6])]);
  });

  test('master volume goes both ways, and its top is 0 dB', async () => {
    const { view, surface } = await connected();
    surface.send('f0 7f 7f 04 01 00 40 f7');
    await until(() => view.session.master.gainDb).toBeLessThan(-10);
    surface.send(FULL_MASTER);
    await until(() => view.session.master.gainDb).toBe(0);
    await view.ask('edit', set(view.session.master.id, 'gainDb', -144));
    await until(surface.received).toContain('f0 7f 7f 04 01 00 00 f7');
  });

  test.each([
    ['pan', (track) => track.pan, 1, -1],
    ['mute', (track) => track.mute, true, false],
    ['effects.tone.frequency', (track) => track.effects[0].params.frequency, 30_000, 5],
  ])('learn binds a controller to %s', async (param, read, top, bottom) => {
    const { view, surface } = await connected();
    await view.ask('learnMidi', { target: { strip: 'Vocals', param } });
    surface.send('b4 4a 30');
    await until(() => view.session.midi).toEqual([{ channel: 5, controller: 74, strip: 'Vocals', param }]);
    expect(view.state.midi.learning).toBe(null);
    surface.send('b4 4a 7f');
    await until(() => read(view.session.tracks[1])).toBe(top);
    await view.ask('edit', set('Vocals', param, Number(bottom)));
    await until(surface.received).toContain('b4 4a 00');
  });
});

describe('the transport', () => {
  test('MMC locates, plays and stops, and time code follows', async () => {
    const { view, surface } = await connected({ sendTimecode: true });
    surface.send(MMC.locate(4, 10));
    await until(() => view.state.transport).toMatchObject({ state: 'stopped', frame: 211_200 });
    await until(surface.received).toContain('f0 7f 7f 01 01 20 00 04 0a f7');
    surface.send(MMC.play);
    await until(() => timecodeFrames(surface.received()).length).toBeGreaterThan(3);
    surface.send(MMC.stop);
    await until(() => view.state.transport.state).toBe('stopped');
    await until(() => surface.received().at(-1)).toMatch(/^f0 7f 7f 01 01/);
    const frames = timecodeFrames(surface.received());
    expect(frames[0]).toBeGreaterThanOrEqual(110);
    expect(frames).toEqual([...new Set(frames)].sort((first, second) => first - second));
  });

  test('MMC records from a place, refuses to move a running take, and punches out', async () => {
    const { view, surface } = await connected({ vocals: { armed: true } });
    surface.send(MMC.locate(2), MMC.record);
    await until(() => view.playheadFrame).toBeGreaterThan(105_600);
    surface.send(MMC.locate(9));
    await until(() => view.state.midi.problem).toContain('Stop recording');
    surface.send(MMC.recordExit);
    await until(() => view.session.tracks[1].clips).toMatchObject([{ start: 96_000 }]);
    expect([view.state.transport.state, view.state.midi.problem]).toEqual(['playing', null]);
  });

  test('commands that come together are obeyed in order', async () => {
    const { view, surface } = await connected();
    surface.send(MMC.play, MMC.stop, MMC.locate(2), 'b1 07 7f');
    await until(() => view.state.history.labels).toHaveLength(1);
    await until(() => view.state.transport).toMatchObject({ state: 'stopped', frame: 96_000 });
  });
});

describe('ports', () => {
  test('one that goes away is reported, and works again when it is back', async () => {
    const { view, surface } = await connected();
    rmSync(surface.input);
    await until(() => view.state.midi.problem).toContain(surface.input);
    makePipe(surface.input);
    await until(() => view.state.midi.problem).toBe(null);
    surface.send('b1 07 7f');
    await until(() => view.session.tracks[1].gainDb).toBe(6);
  });

  test('an ordinary file is never written to, nor one pipe used both ways', async () => {
    const { view, surface } = await connected();
    const problemWith = async (output) => {
      await view.ask('changeSettings', { midi: { input: surface.input, output, sendTimecode: true } });
      return view.state.midi.problem;
    };
    expect(await problemWith(`${makeProject({}).folder}/session.json`)).toMatch(/not a device file/);
    expect(await problemWith(surface.input)).toMatch(/one direction/);
  });
});
