// A player at a MIDI port and at the computer's keyboard, against the host on the dummy device.
import { cpSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { playedControls, playedNotes } from '../../engine/session/notes/played.ts';
import { SessionStore } from '../../engine/store/store.ts';
import { startHost, until } from '../rig/host.ts';
import { controlSurface } from '../rig/named-pipes.ts';
import { makeProject } from '../rig/projects.ts';
import { scratchFolder } from '../rig/tools.ts';

async function playing(track, more = {}) {
  const { folder } = makeProject(
    { ...more, tracks: [{ name: 'Keys', instrument: { type: 'synth' }, ...track }] },
    {},
  );
  const view = await startHost([folder]);
  const port = controlSurface();
  await view.ask('changeSettings', { midi: { input: port.input, output: port.output, sendTimecode: false } });
  const change = (changes) => view.ask('edit', { edit: { type: 'setStrip', strip: 'Keys', changes } });
  await change({ noteOutput: { port: port.output, channel: 3 } });
  const sent = () =>
    port
      .received()
      .filter((message) => /^[89be]2/.test(message))
      .slice(2);
  const keys = (session = view.session) =>
    playedNotes(session.tracks[0].noteClips).map(({ note }) => note.key);
  return { view, port, folder, change, sent, keys };
}

test('a take has its notes and controls, outlives a kill, and is one undo step', async () => {
  const { view, port, folder, keys } = await playing({ armed: true });
  await view.ask('record');
  await until(() => view.state.growingNotes.Keys?.beats).toBeGreaterThan(0);
  port.send('90 3c 50', 'b0 40 7f', 'e0 00 60', 'd0 22');
  await view.ask('playNotes', { messages: [[0x90, 64, 99]] });
  await until(() => view.state.growingNotes.Keys.notes?.length).toBe(2);

  const copy = scratchFolder();
  cpSync(folder, copy, { recursive: true, filter: (path) => !path.endsWith('lock') });
  const recovered = SessionStore.open(copy);
  recovered.close();
  expect(keys(recovered.session).sort()).toEqual([60, 64]);

  await view.ask('stop');
  const [clip] = view.session.tracks[0].noteClips;
  expect(clip.notes.map(({ velocity }) => velocity).sort()).toEqual([80, 99]);
  expect(
    playedControls([clip])
      .map(({ type, value }) => [type, value])
      .slice(0, 3),
  ).toEqual([
    ['controller', 127],
    ['bend', 4096],
    ['pressure', 34],
  ]);
  for (const place of [folder, copy])
    expect(String(readdirSync(join(place, 'history')))).not.toContain('notes-');
  await view.ask('undo');
  expect(keys()).toEqual([]);
  await view.ask('captureRecent');
  expect(keys().sort()).toEqual([60, 64]);
  await expect(view.ask('captureRecent').then(() => view.notices.at(-1))).resolves.toContain(
    'nothing to capture',
  );
});

test('the selected track is played, and its port is let go of when the cable is pulled', async () => {
  const { view, port, sent } = await playing({});
  await view.ask('focusNotes', { track: 'Keys', isReady: false });
  port.send('91 3c 50', 'b1 40 7f');
  await until(sent).toEqual(['92 3c 50', 'b2 40 7f']);
  expect(view.state.heldKeys).toEqual([{ track: 'Keys', key: 60, velocity: 80 }]);
  rmSync(port.input);
  await until(() => sent().slice(2)).toEqual(['82 3c 40', 'b2 40 00']);
});

test('a track plays on its port, and a mute or a stop ends its notes there', async () => {
  const notes = [{ beat: 0, beats: 1000, key: 40 }];
  const { view, change, sent } = await playing({ noteClips: [{ notes }] });
  await view.ask('play');
  await until(sent).toEqual(['92 28 64']);
  await change({ mute: true });
  await until(() => sent().length).toBe(2);
  await view.ask('undo');
  await until(() => sent().length).toBe(3);
  await view.ask('stop');
  await until(sent).toEqual(['92 28 64', '82 28 40', '92 28 64', '82 28 40']);
});

test('a path that only the session names is not opened', async () => {
  const { view, change } = await playing({});
  const stranger = controlSurface();
  await change({ noteOutput: { port: stranger.output, channel: 1 } });
  await view.ask('auditionNotes', { track: 'Keys', notes: [{ key: 60, velocity: 100 }] });
  await until(() => view.state.midi.problem).toContain('which is not there');
  expect(stranger.received()).toEqual([]);
});
