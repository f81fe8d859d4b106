import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startBareCallback } from '../rig/native.ts';
import { makeProject } from '../rig/projects.ts';
import { startStudio } from '../rig/studio.ts';
import { startJackLoopback, startVirtualCard } from '../rig/virtual-card.ts';
import { describeMisplaced, judgePilot, pilotClip, pilotSignal } from './pilot.ts';

const SECONDS = 10;
const CARDS = [
  ...[64, 128, 256].map((block) => ['JACK', block, () => startJackLoopback({ periodFrames: block })]),
  ...[256, 512].map((block) => ['PulseAudio', block, startVirtualCard]),
];

async function measureBare(card, blockFrames) {
  const bare = await startBareCallback(card, blockFrames);
  await sleep(3000);
  return (await bare.stop()).roundTripFrames;
}

async function measureProduct(card, blockFrames) {
  const tracks = [
    { name: 'Pilot', clips: [pilotClip('audio/pilot.wav', 48_000 * 60)] },
    { name: 'Mic', armed: true },
  ];
  const { folder } = makeProject({ tracks }, { 'pilot.wav': [pilotSignal(), pilotSignal()] });
  const studio = await startStudio(card, folder, blockFrames);
  const roundTrip = await studio.request('calibrate').then(
    ({ latencyFrames }) => `${latencyFrames} frames, ${(latencyFrames / 48).toFixed(1)} ms`,
    () => 'too unsteady to measure',
  );
  await studio.request('resetMeters');
  await studio.request('record');
  await sleep(1000 * SECONDS);
  const { dropouts } = studio.frame;
  await studio.stop();
  const pilot = await judgePilot(join(folder, 'audio/Mic 1.wav'));
  return [roundTrip, dropouts, pilot.silentFrames, describeMisplaced(pilot)];
}

export async function measureRoundTrips() {
  const rows = [
    [
      'Card',
      'Block',
      'Bare round trip',
      'Round trip',
      `Dropouts in ${SECONDS} s`,
      'Frames silent',
      'Frames out of place',
    ],
  ];
  for (const [name, blockFrames, start] of CARDS) {
    const card = await start();
    const bareFrames = await measureBare(card, blockFrames);
    rows.push(
      [name, blockFrames, `${bareFrames} frames`, ...(await measureProduct(card, blockFrames))].map(String),
    );
    await card.stop();
  }
  return rows;
}
