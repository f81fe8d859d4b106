// The bytes that rendering a block adds to JavaScript's heap, once the compiler has optimised the code.
import { getHeapSpaceStatistics } from 'node:v8';
import { MODULATORS } from '../../../engine/modulators/registry.ts';
import { benchedEffects, lanesFor, settingsOf, sweep } from '../cases.ts';
import { STRIP } from '../inputs.ts';
import { Playback, percentile } from '../playback.ts';

/** The least that a block can allocate, since reading the system's clock gives one. */
const BOXED_NUMBER_BYTES = 16;

const youngBytes = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space').space_used_size;

function growthOver(playback, blocks) {
  const before = youngBytes();
  playback.playBlocks(blocks);
  return youngBytes() - before;
}

/** The least over stretches of 1.4 s. One in which the collector ran shrinks, and does not count. */
function bytesPerBlock(tracks, { stretches, isWatched = false }) {
  const playback = new Playback(tracks, { isWatched });
  const ofLooking = percentile(
    Array.from({ length: 9 }, () => growthOver(playback, 0)),
    0.5,
  );
  let least = Infinity;
  for (let stretch = 0; stretch < stretches && least > 1.5 * BOXED_NUMBER_BYTES; stretch++) {
    playback.prepareStretch();
    const growth = growthOver(playback, playback.stretchBlocks);
    if (growth >= 0) least = Math.min(least, Math.max(0, growth - ofLooking) / playback.stretchBlocks);
  }
  playback.release();
  return BOXED_NUMBER_BYTES * Math.round(least / BOXED_NUMBER_BYTES);
}

export default function () {
  const faders = [sweep('gainDb', -12, 0), sweep('pan', -1, 1)];
  const modulators = MODULATORS.map(({ type }) => ({
    type,
    targets: ['gainDb', 'pan'].map((param) => ({ param, depth: 0.2 })),
  }));
  const strips = (isWatched) =>
    [{}, { automation: faders }, { modulators }].map((motion) =>
      bytesPerBlock(Array(8).fill({ effects: STRIP, ...motion }), { stretches: 120, isWatched }),
    );
  const mixes = [
    ['8 tracks with the strip, faders and pans', ...strips(false)],
    ['The same with the meters and spectrum of an open window', ...strips(true)],
  ];
  const rows = benchedEffects.map((definition) => {
    const effects = [settingsOf(definition)[0].effect];
    const automation = lanesFor(definition).slice(0, 1);
    const targets = automation.map(({ param, points: [from, to] }) => ({
      param,
      depth: Math.min(1, Math.abs(to.value - from.value)),
    }));
    return [
      `\`${definition.type}\``,
      bytesPerBlock([{ effects }], { stretches: 60 }),
      bytesPerBlock([{ effects, automation }], { stretches: 20 }),
      bytesPerBlock([{ effects, modulators: [{ type: 'lfo', targets }] }], { stretches: 10 }),
    ];
  });
  const alike = new Map();
  for (const [name, ...bytes] of rows) alike.set(bytes.join(), [...(alike.get(bytes.join()) ?? []), name]);
  const grouped = [...alike].map(([bytes, names]) => [names.join(', '), ...bytes.split(',')]);
  const table = [
    ['What plays', 'Still (bytes a block)', 'Automated', 'Modulated'],
    ...mixes,
    ...grouped.sort((a, b) => a[1] - b[1] || a[2] - b[2]),
  ];
  return [table.map((row) => row.map(String))];
}
