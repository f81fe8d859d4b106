// How much of a block's time one core needs to render it.
import { sweep } from '../cases.ts';
import { STRIP } from '../inputs.ts';
import { Playback, mean, percentile } from '../playback.ts';

const percent = (load) => `${(100 * load).toFixed(1)}%`;

function row(label, { count = 128, blockFrames = 256, automation = [], isSilent = false }) {
  const playback = new Playback(Array(count).fill({ effects: STRIP, automation }), blockFrames);
  playback.loads(2);
  if (isSilent) playback.silentFrom = playback.frame;
  playback.loads(3);
  const loads = playback.loads(30);
  playback.release();
  return [
    label,
    String(blockFrames),
    ...[mean(loads), percentile(loads, 0.999), percentile(loads, 1)].map(percent),
  ];
}

export default () => [
  ['Session', 'Block (frames)', 'Mean load', '99.9th percentile', 'Highest'],
  row('128 tracks', {}),
  row('256 tracks', { count: 256, blockFrames: 128 }),
  row('128 tracks, with every fader and pan moving', {
    automation: [sweep('gainDb', -12, 0), sweep('pan', -1, 1)],
  }),
  row('128 tracks whose clips have ended', { isSilent: true }),
];
