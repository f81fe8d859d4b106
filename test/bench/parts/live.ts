// How much of a block's time one core needs to render it.
import { sweep } from '../cases.ts';
import { STRIP } from '../inputs.ts';
import { Playback, mean, percentile } from '../playback.ts';

const MOST_MEAN_LOAD = 0.4;
const MOST_RARE_LOAD = 0.8;

const percent = (load) => `${(100 * load).toFixed(1)}%`;

function row(
  label,
  { count = 128, blockFrames = 256, automation = [], hasClips = true, seconds = 30, goal = '' },
) {
  const playback = new Playback(Array(count).fill({ effects: STRIP, automation }), { blockFrames });
  playback.loads(1);
  playback.hasClips = hasClips;
  playback.loads(4);
  const loads = playback.loads(seconds);
  playback.release();
  const figures = [mean(loads), percentile(loads, 0.999), percentile(loads, 1)];
  const isMet = figures[0] <= MOST_MEAN_LOAD && figures[1] <= MOST_RARE_LOAD;
  return [
    label,
    String(blockFrames),
    ...figures.map(percent),
    goal && `${goal} ${isMet ? 'met' : '**missed**'}`,
  ];
}

export default () => [
  [
    ['Session', 'Block (frames)', 'Mean load', '99.9th percentile', 'Highest', 'Result'],
    row('128 tracks', { seconds: 60, goal: 'target' }),
    row('256 tracks', { count: 256, blockFrames: 128, seconds: 12, goal: 'aim' }),
    row('128 tracks, with every fader and pan moving', {
      automation: [sweep('gainDb', -12, 0), sweep('pan', -1, 1)],
      seconds: 20,
    }),
    row('128 tracks whose clips have ended', { hasClips: false }),
  ],
];
