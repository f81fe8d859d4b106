import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { startBareCallback } from '../rig/native.ts';
import { makeProject } from '../rig/projects.ts';
import { noise } from '../rig/signals.ts';
import { startStudio } from '../rig/studio.ts';
import { startJackLoopback } from '../rig/virtual-card.ts';
import { describeMisplaced, judgePilot, pilotClip, pilotSignal } from './pilot.ts';

const EDIT_MS = 500;
const SETTLING_MINUTES = 3;
const BLOCK_FRAMES = 128;

/** 31 tracks play through the master to outputs 1 and 2, and the pilot plays to the other six. */
function writeSession(frames) {
  const effects = [{ type: 'filter', params: { mode: 'highpass', frequency: 80 } }, { type: 'compressor' }];
  const band = Array.from({ length: 31 }, (_, index) => ({
    name: `Band ${index}`,
    gainDb: -20,
    effects,
    clips: [{ ...pilotClip('audio/band.wav', frames), offset: 1000 * index }],
  }));
  const pilot = {
    name: 'Pilot',
    output: null,
    channels: 6,
    deviceOutputs: [2, 3, 4, 5, 6, 7],
    clips: [pilotClip('audio/pilot.wav', frames)],
  };
  const mics = Array.from({ length: 8 }, (_, input) => ({
    name: `In${input}`,
    armed: true,
    inputs: [input],
  }));
  const hiss = { channels: [1, 2].map((seed) => noise(2 ** 19, { seed })), format: ['-b', '24'] };
  return makeProject(
    { tracks: [...band, pilot, ...mics] },
    { 'band.wav': hiss, 'pilot.wav': Array(6).fill(pilotSignal()) },
  ).folder;
}

const residentMegabytes = (pid) =>
  Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;
const median = (values) => values.toSorted((first, second) => first - second)[values.length >> 1];

export async function measureLongTake(minutes) {
  const card = await startJackLoopback({ channelCount: 8, periodFrames: BLOCK_FRAMES });
  const folder = writeSession((minutes + 1) * 60 * 48_000);
  const collections = join(folder, 'collections.txt');
  const preload = JSON.stringify(fileURLToPath(new URL('watch-collections.cjs', import.meta.url)));
  const studio = await startStudio(card, folder, BLOCK_FRAMES, {
    NODE_OPTIONS: `--require ${preload}`,
    COLLECTIONS_FILE: collections,
  });
  await studio.request('calibrate');
  const bare = await startBareCallback(card, BLOCK_FRAMES);
  await studio.request('resetMeters');
  await studio.request('record');
  writeFileSync(collections, '');

  const samples = [];
  for (const startMs = Date.now(); Date.now() - startMs < minutes * 60_000;) {
    await sleep(EDIT_MS);
    const edit = {
      type: 'setParam',
      strip: `Band ${samples.length % 31}`,
      param: 'gainDb',
      value: -20 - (samples.length % 7),
    };
    await studio.request('edit', { edit });
    samples.push({
      minute: (Date.now() - startMs) / 60_000,
      megabytes: residentMegabytes(studio.pid),
      load: studio.frame.load,
    });
  }
  const { dropouts } = studio.frame;
  await studio.request('stop');
  const floor = await bare.stop();
  const { markers } = (await studio.view()).session;
  await studio.stop();
  await card.stop();

  const pilot = await judgePilot(join(folder, 'audio/In7 1.wav'));
  const pauses = readFileSync(collections, 'utf8').split('\n').filter(Boolean).map(Number);
  const memoryIn = (minute) =>
    Math.round(
      median(
        samples.filter((sample) => Math.ceil(sample.minute) === minute).map(({ megabytes }) => megabytes),
      ),
    );
  const shownMinutes = [
    ...new Set([Math.min(minutes, SETTLING_MINUTES), Math.ceil(minutes / 2), minutes]),
  ].sort((first, second) => first - second);
  return [
    [`${minutes} minutes, 8 inputs, 32 tracks, ${BLOCK_FRAMES} frames`, 'Result'],
    ['Frames recorded on each input', pilot.frames],
    ['Dropouts of any kind', dropouts],
    [
      'Marked gaps in the input',
      `${markers.length}, of ${markers.reduce((sum, { length }) => sum + length, 0)} frames in all`,
    ],
    ['Frames that came back silent, from gaps in the input or the output', pilot.silentFrames],
    ['Frames out of place', describeMisplaced(pilot)],
    [
      'Frames that a bare callback beside it lost, and its overruns',
      `${floor.lostFrames}, ${floor.overruns}`,
    ],
    ['Median engine load, with meters', `${Math.round(100 * median(samples.map(({ load }) => load)))}%`],
    [`Memory in minutes ${shownMinutes.join(', ')}`, `${shownMinutes.map(memoryIn).join(', ')} MB`],
    [
      `Garbage collections on the audio thread, with ${samples.length} edits`,
      `${pauses.length}, median ${median(pauses)?.toFixed(1)} ms, longest ${Math.max(0, ...pauses).toFixed(1)} ms`,
    ],
  ].map((row) => row.map(String));
}
