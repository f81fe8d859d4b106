// The app's audio server on the JACK loopback, with Debian's aucat and midicat as the other programs.
import { once } from 'node:events';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { worstDifference } from '../rig/audio-files.ts';
import { startHost, until } from '../rig/host.ts';
import { bytesOf } from '../rig/named-pipes.ts';
import { makeProject, trackOf } from '../rig/projects.ts';
import { noise, sounding } from '../rig/signals.ts';
import { claimUnit, clientsOf, launchSndiod, socketOf } from '../rig/sndio.ts';
import { ffmpegRead, scratchFolder, soxRead, soxWrite } from '../rig/tools.ts';
import { ON_WALL_TIME, startJackLoopback } from '../rig/virtual-card.ts';

/** A monitored input is rendered just in time, and so is late whenever the machine pauses for longer than this. */
const BLOCK_FRAMES = 4096;
const FRAMES = 12_000;
const home = scratchFolder();
const call = soxRead(
  soxWrite(join(home, 'call.wav'), [noise(FRAMES), noise(FRAMES, { seed: 2 })], { format: ['-b', '16'] }),
).channels;

let card;
beforeAll(async () => (card = await startJackLoopback({ periodFrames: BLOCK_FRAMES })));
afterAll(() => card.stop());

async function openStudio(json, audio) {
  const { unit, release } = await claimUnit();
  onTestFinished(release);
  const { folder } = makeProject(json, audio);
  const view = await startHost([folder], undefined, { card, blockFrames: BLOCK_FRAMES });
  await until(() => view.state.device.state).toBe('running');
  const client = clientsOf(unit, home);
  return Object.assign(view, {
    folder,
    unit,
    client,
    serve: (enabled = true) => view.ask('changeSettings', { server: { enabled, unit, bufferMs: 400 } }),
    succeed: async (line) => expect(await client(line).status, view.state.server.warning).toBe(0),
    async playOn(frames, from = view.playheadFrame) {
      await until(() => view.playheadFrame).toBeGreaterThan(from + frames);
    },
    /** Resolves once sound is coming, to a function that waits for what is on its way and gives the channels. */
    async listenTo(name) {
      const run = client(`aucat -f snd/${name} -h raw -e s16 -o -`);
      await until(() => run.bytes().length).toBeGreaterThan(0);
      return async () => {
        const from = run.bytes().length;
        await until(() => run.bytes().length).toBeGreaterThan(from + 4 * 24_000);
        await run.end();
        const samples = new Int16Array(Uint8Array.from(run.bytes()).buffer);
        return [0, 1].map((side) =>
          Float32Array.from({ length: samples.length / 2 }, (_, at) => samples[2 * at + side] / 2 ** 15),
        );
      };
    },
    takeOf: ({ file }, where = folder) => ffmpegRead(join(where, file), 2),
  });
}

const startOf = ([left]) => left.findIndex(Boolean);

test(
  'a track records a program bit for bit where it was heard, and keeps it through a crash',
  ON_WALL_TIME,
  async () => {
    const studio = await openStudio({
      tracks: [
        { name: 'Call', subDevice: 'call', armed: true, monitor: 'on' },
        { name: 'Speakers', armed: true, monitor: 'off' },
      ],
    });
    const rival = launchSndiod(home, studio.unit, '-f dummy');
    await rival.says('Listening');
    await studio.serve();
    expect(studio.state.server.problem).toMatch(/Another server has unit/);
    await expect(studio.ask('record')).rejects.toThrow(
      /"Call" records snd\/call, but the audio server is off/,
    );
    await rival.end();
    await studio.serve();
    await studio.ask('record');
    await studio.succeed('aucat -f snd/call -i call.wav');
    await studio.playOn(12_000);
    await expect(studio.serve(false)).rejects.toThrow(/Stop recording/);
    // The folder as a crash would leave it.
    const crashed = scratchFolder();
    cpSync(studio.folder, crashed, { recursive: true, filter: (path) => !path.endsWith('lock') });
    await studio.ask('stop');

    const clips = studio.session.tracks.map(({ clips: [clip] }) => clip);
    const takes = clips.map((clip) => studio.takeOf(clip));
    for (const take of takes) expect(worstDifference(sounding(take), call)).toBe(0);
    const [direct, heard] = takes.map(
      (take, index) => clips[index].start - clips[index].offset + startOf(take),
    );
    expect([direct, studio.session.markers]).toEqual([heard, []]);

    await studio.ask('openSession', { path: crashed });
    expect(worstDifference(sounding(studio.takeOf(studio.session.tracks[0].clips[0], crashed)), call)).toBe(
      0,
    );
  },
);

test('what a program played can be captured afterwards, and a take outlasts a change of input and a crash of the server', async () => {
  const studio = await openStudio({
    tracks: [{ name: 'Call', subDevice: 'call', armed: true, monitor: 'off' }],
  });
  const [[worker]] = await Promise.all([once(process, 'worker'), studio.serve()]);
  await studio.succeed('aucat -f snd/call -i call.wav');
  const stop = await studio.listenTo('master');
  expect(sounding(await stop())[0]).toHaveLength(0);
  await studio.ask('captureRecent');
  expect(worstDifference(sounding(studio.takeOf(studio.session.tracks[0].clips[0])), call)).toBe(0);

  await studio.ask('locate', { frame: 480_000 });
  await studio.ask('record');
  await studio.playOn(24_000, 480_000);
  await worker.terminate();
  await until(() => studio.session.markers).toMatchObject([{ fault: true }]);
  await until(() => studio.state.server.isListening).toBe(true);
  await studio.ask('edit', {
    edit: { type: 'setStrip', strip: studio.session.tracks[0].id, changes: { subDevice: null } },
  });
  await studio.succeed('aucat -f snd/call -i call.wav');
  await studio.playOn(12_000);
  await studio.ask('stop');
  expect(worstDifference(sounding(studio.takeOf(studio.session.tracks[0].clips.at(-1))), call)).toBe(0);
  await studio.serve(false);
  expect([existsSync(socketOf(studio.unit)), studio.state.server.isListening]).toEqual([false, false]);
});

test(
  'programs record a bus and the master, with a monitored input, and share the card',
  ON_WALL_TIME,
  async () => {
    const studio = await openStudio(
      {
        tracks: [
          trackOf('Song', 'song.wav', { output: 'drums' }),
          { name: 'Mic', id: 'mic', output: 'voices', monitor: 'on' },
        ],
        buses: [
          { id: 'drums', name: 'Drüm Bus #1', gainDb: 0 },
          { id: 'voices', name: 'Voices', output: null },
        ],
      },
      { 'song.wav': call },
    );
    await studio.serve();
    const stops = await Promise.all(['drum-bus-1', 'master', 'voices'].map(studio.listenTo));
    await until(() => studio.state.server.clients.map(({ port }) => port).sort()).toEqual([
      'snd/drum-bus-1',
      'snd/master',
      'snd/voices',
    ]);
    await studio.ask('edit', { edit: { type: 'setStrip', strip: 'drums', changes: { name: 'Kit' } } });
    await studio.ask('play');
    await studio.playOn(FRAMES);
    for (const stop of stops) expect(worstDifference(sounding(await stop()), call)).toBe(0);

    const stop = await studio.listenTo('voices');
    await studio.succeed('aucat -i call.wav');
    expect(worstDifference(sounding(await stop()), call)).toBe(0);
    expect(await studio.client('aucat -f snd/kit -i call.wav').status).toBe(1);
    await until(() => studio.state.server.warning).toContain('snd/kit has no mode "play"');
  },
);

test('notes sent to a thru box are recorded, and end when their sender leaves', async () => {
  const studio = await openStudio({ tracks: [{ name: 'Keys', armed: true, instrument: { type: 'synth' } }] });
  await studio.serve();
  expect(studio.state.midi.inputs).toContain('midithru/0');
  await studio.ask('record');
  await studio.playOn(0);
  writeFileSync(join(home, 'chord.mid'), bytesOf('90 3c 40 40 50'));
  await studio.succeed('midicat -q midithru/3 -i chord.mid');
  await studio.playOn(48_000);
  await studio.ask('stop');
  const { notes } = studio.session.tracks[0].noteClips[0];
  expect(notes.map(({ key, beats }) => [key, beats < 1])).toEqual([
    [60, true],
    [64, true],
  ]);
  expect(studio.state.midi.inputs).toContain('midithru/3');
});
