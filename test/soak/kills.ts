import { killWhileRecording } from '../rig/kill-trial.ts';
import { seededRandom } from '../rig/signals.ts';
import { startJackLoopback } from '../rig/virtual-card.ts';

export async function measureKills(count) {
  const card = await startJackLoopback({ periodFrames: 256 });
  const random = seededRandom(1);
  const trials = [];
  while (trials.length < count) trials.push(await killWhileRecording(card, 256, 1500 * random()));
  await card.stop();
  const total = (key) => trials.reduce((sum, trial) => sum + Number(trial[key]), 0);
  const worstMs = (key) => `${Math.round(Math.max(...trials.map((trial) => trial[key])) / 48)} ms`;
  return [
    [`After ${count} kills`, 'Result'],
    ['Takes that SoX could not read as the kill left them', `${count - total('isValid')}`],
    ['Most that such a file lacked', worstMs('headerLagFrames')],
    ['Most that a take lacked once it was back on its track', worstMs('lostFrames')],
    ['Acknowledged edits that were lost', `${total('lostEdits')} of ${total('acknowledged')}`],
    ['Sessions that could not be undone to their start', `${count - total('isUndoWhole')}`],
  ];
}
