// The bytes that rendering a block adds to JavaScript's heap, once the compiler has optimised the code.
import { getHeapSpaceStatistics } from 'node:v8';
import { benchedEffects, lanesFor, settingsOf, sweep } from '../cases.ts';
import { STRIP } from '../inputs.ts';
import { Playback, percentile } from '../playback.ts';

const WINDOW_BLOCKS = 500;
const MOST_WINDOWS = 60;

const youngBytes = () =>
  getHeapSpaceStatistics().find(({ space_name }) => space_name === 'new_space').space_used_size;

function growthOver(playback, blocks) {
  const before = youngBytes();
  playback.playBlocks(blocks);
  return youngBytes() - before;
}

/** The least over windows of 2.7 s of audio. A window in which the collector ran shrinks, and does not count. */
function bytesPerBlock(tracks) {
  const playback = new Playback(tracks, 256);
  const ofLooking = percentile(
    Array.from({ length: 9 }, () => growthOver(playback, 0)),
    0.5,
  );
  let least = Infinity;
  for (let window = 0; window < MOST_WINDOWS && least >= 1; window++) {
    const growth = growthOver(playback, WINDOW_BLOCKS);
    if (growth >= 0) least = Math.min(least, Math.max(0, growth - ofLooking) / WINDOW_BLOCKS);
  }
  playback.release();
  return Math.floor(least);
}

export default function () {
  const faders = [sweep('gainDb', -12, 0), sweep('pan', -1, 1)];
  const strips = [[], faders].map((automation) =>
    bytesPerBlock(Array(8).fill({ effects: STRIP, automation })),
  );
  const rows = benchedEffects.map((definition) => {
    const settings = settingsOf(definition);
    const still = Math.max(...settings.map(({ effect }) => bytesPerBlock([{ effects: [effect] }])));
    const moving = bytesPerBlock([{ effects: [settings[0].effect], automation: lanesFor(definition) }]);
    return [`\`${definition.type}\``, still, moving];
  });
  const clean = rows.filter(([, still, moving]) => still + moving === 0);
  return [
    ['What plays', 'Still (bytes a block)', 'Automated (bytes a block)'],
    ['8 tracks with the strip, faders, pans and meters', ...strips],
    ...(clean.length > 0 ? [[clean.map(([name]) => name).join(', '), 0, 0]] : []),
    ...rows.filter((row) => !clean.includes(row)),
  ].map((row) => row.map(String));
}
