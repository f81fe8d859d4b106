// A hardware insert on a JACK loopback, each of whose outputs comes back on the input of its number: the hardware is a cable.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startHost, until } from '../rig/host.ts';
import { faultIn, noiseProject } from '../rig/live.ts';
import { maxDifference } from '../rig/signals.ts';
import { ffmpegRead, scratchFolder } from '../rig/tools.ts';
import { startJackLoopback } from '../rig/virtual-card.ts';

const BLOCK_FRAMES = 512;
const FRAMES = 48_000;

let card;
beforeAll(async () => (card = await startJackLoopback({ periodFrames: BLOCK_FRAMES, channelCount: 6 })));
afterAll(() => card.stop());

async function openStudio({ wrongBy = 0, strip = 'Backing', ...params } = {}) {
  const { folder, backing } = noiseProject(FRAMES / 48_000, { tracks: [{ name: 'Mic' }] });
  const device = {
    card,
    blockFrames: BLOCK_FRAMES,
    leadMs: 130,
    manualOffsetFrames: card.manualOffsetFrames - wrongBy,
  };
  const view = await startHost([folder], undefined, device);
  const edit = (edit) => view.ask('edit', { edit });
  // A bypassed limiter changes no sample, and makes what reaches the insert late.
  await edit({ type: 'addEffect', strip, effect: { type: 'limiter', bypass: true } });
  await edit({ type: 'addEffect', strip, effect: { type: 'hardware-insert', params } });
  await until(() => view.state.device).toMatchObject({ state: 'running' });
  return Object.assign(view, {
    folder,
    backing,
    edit,
    async exported() {
      const path = join(scratchFolder(), 'mix.wav');
      await view.ask('exportAudio', { options: { path, formats: [{ container: 'wav', encoding: 'f32' }] } });
      return ffmpegRead(path, 2);
    },
  });
}

test('it is measured, plays in time, and exports only once it has been printed', async () => {
  // The device's round trip is taken to be 77 frames shorter than it is, so the hardware seems to take that long.
  const studio = await openStudio({ wrongBy: 77 });
  await studio.ask('measureInsert', { strip: 'Backing', effect: 'hardware-insert' });
  expect(studio.session.tracks[0].effects[1].params.delay * 48_000).toBeCloseTo(77);

  // The master comes back on inputs 1 and 2, and a take of it is late by those 77 frames alone.
  await studio.edit({ type: 'setStrip', strip: 'Mic', changes: { armed: true } });
  await studio.ask('record');
  await until(() => studio.playheadFrame).toBeGreaterThan(30_000);
  await studio.ask('stop');
  const [{ file, offset }] = studio.session.tracks[1].clips;
  for (const [side, take] of ffmpegRead(join(studio.folder, file), 2).entries())
    expect(faultIn(take.subarray(offset + 77, offset + 25_000), studio.backing[side])).toBeNull();
  await studio.edit({ type: 'removeStrips', strips: ['Mic'] });

  await expect(studio.exported()).rejects.toThrow('insert on "Backing" has not been printed');
  await studio.ask('locate', { frame: 1234 });
  expect(await studio.ask('printInserts')).toEqual({ strips: ['Backing'] });
  expect(studio.state.history.labels.at(-1)).toBe('Print Backing');
  expect(studio.state.transport).toMatchObject({ state: 'stopped', frame: 1234 });
  for (const [side, channel] of (await studio.exported()).entries())
    expect([channel.length, faultIn(channel, studio.backing[side])]).toEqual([FRAMES, null]);

  await studio.edit({
    type: 'setClips',
    clips: [studio.session.tracks[0].clips[0].id],
    changes: { gainDb: -1 },
  });
  await expect(studio.exported()).rejects.toThrow('has not been printed');
});

test('inserts on a track and on the master are printed in the order of the signal, with their dry share', async () => {
  const studio = await openStudio({ strip: 'master', mix: 0.5, returnDb: 20 * Math.log10(0.5) });
  const params = { output: 5, input: 5, sendDb: 20 * Math.log10(2) };
  await studio.edit({ type: 'addEffect', strip: 'Backing', effect: { type: 'hardware-insert', params } });
  expect(await studio.ask('printInserts')).toEqual({ strips: ['Backing', 'master'] });
  for (const [side, channel] of (await studio.exported()).entries())
    expect(
      maxDifference(
        channel,
        studio.backing[side].map((sample) => 1.5 * sample),
      ),
    ).toBeLessThan(1e-6);
});

test('a print is refused without its cables, and one that is cancelled leaves nothing', async () => {
  const studio = await openStudio({ input: 1 });
  const set = (params) =>
    studio.edit({ type: 'setEffect', strip: 'Backing', effect: 'hardware-insert', params });
  await expect(studio.ask('printInserts')).rejects.toThrow('Nothing came back on input 1–2');

  const printing = studio.ask('runTask', { task: { type: 'freeze', track: 'Backing' } });
  await until(() => studio.state.jobs[0]?.progress).toBeGreaterThan(0.1);
  await expect(studio.ask('play')).rejects.toThrow('is being printed');
  await studio.ask('stop');
  await printing;
  expect(studio.session.tracks[0].frozen).toBeNull();
  expect(readdirSync(join(studio.folder, 'audio'))).toEqual(['backing.wav']);
  expect(readdirSync(join(studio.folder, 'cache/scratch'))).toEqual([]);

  await set({ output: 1 });
  expect(studio.notices.at(-1)).toContain('output 1–2, which "Master" uses too');
  await expect(studio.ask('printInserts')).rejects.toThrow('Give it outputs of its own');
});
