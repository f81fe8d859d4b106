import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeProject } from '../rig/projects.ts';
import { startStudio } from '../rig/studio.ts';
import { startVirtualCard } from '../rig/virtual-card.ts';
import { describeMisplaced, judgePilot, pilotClip, pilotSignal } from './pilot.ts';

const SECONDS = 20;

export async function measureRoundTrips() {
  const card = await startVirtualCard();
  const rows = [['Block', 'Round trip', `Dropouts in ${SECONDS} s`, 'Frames silent', 'Frames out of place']];
  for (const blockFrames of [64, 128, 256, 512]) {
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
    rows.push([blockFrames, roundTrip, dropouts, pilot.silentFrames, describeMisplaced(pilot)].map(String));
  }
  await card.stop();
  return rows;
}
