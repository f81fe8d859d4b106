// The whole app but its window, playing in real time on the JACK loopback.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { startBareCallback } from '../../rig/native.ts';
import { makeProject } from '../../rig/projects.ts';
import { noise } from '../../rig/signals.ts';
import { startStudio } from '../../rig/studio.ts';
import { startJackLoopback } from '../../rig/virtual-card.ts';
import { sweep } from '../cases.ts';
import { SAMPLE_RATE, STRIP } from '../inputs.ts';
import { mean } from '../playback.ts';

const SECONDS = 30;
const READING_MS = 100;
const LOOP_FRAMES = 2 ** 19;
const TICKS_PER_SECOND = 100;

const percent = (load) => `${Math.round(100 * load)}%`;

/** User and system time together, from the fields after the command's name. */
function processorSeconds(pid) {
  const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
}

async function row(label, { count, blockFrames, automation = [], monitored = 0 }) {
  const loop = { start: 0, end: LOOP_FRAMES };
  const tracks = Array.from({ length: count }, (_, index) => ({
    name: `${index}`,
    gainDb: -40,
    effects: STRIP,
    automation,
    monitor: index < monitored ? 'on' : 'off',
    clips: [{ file: 'audio/music.wav', offset: 1000 * index, length: 600 * SAMPLE_RATE, loop }],
  }));
  const music = { channels: [1, 2].map((seed) => noise(LOOP_FRAMES, { seed })), format: ['-b', '24'] };
  const { folder } = makeProject({ tracks }, { 'music.wav': music });
  const card = await startJackLoopback({ periodFrames: blockFrames });
  const studio = await startStudio(card, folder, blockFrames);
  const bare = await startBareCallback(card, blockFrames);
  await sleep(2000);
  await studio.request('resetMeters');
  await studio.request('play');
  const startSeconds = processorSeconds(studio.pid);
  const loads = [];
  while (loads.length < (1000 * SECONDS) / READING_MS)
    loads.push(await sleep(READING_MS).then(() => studio.frame.load));
  const { dropouts, playheadFrame, master } = studio.frame;
  const cores = ((processorSeconds(studio.pid) - startSeconds) * SAMPLE_RATE) / playheadFrame;
  const { overruns } = await bare.stop();
  await studio.stop();
  await card.stop();
  if (master.momentaryLufs < -100) throw new Error('The benchmark played silence.');
  return [label, blockFrames, dropouts, overruns, percent(mean(loads)), percent(cores)].map(String);
}

export default async () => [
  [
    [
      'Session',
      'Block (frames)',
      'Dropouts',
      "A bare callback's overruns",
      'Busiest thread',
      'Whole process',
    ],
    await row('256 tracks', { count: 256, blockFrames: 128 }),
    await row('128 tracks', { count: 128, blockFrames: 256 }),
    await row('128 tracks, with every fader and pan moving', {
      count: 128,
      blockFrames: 256,
      automation: [sweep('gainDb', -52, -40), sweep('pan', -1, 1)],
    }),
    await row('128 tracks, one of them monitored through its strip', {
      count: 128,
      blockFrames: 128,
      monitored: 1,
    }),
  ],
];
