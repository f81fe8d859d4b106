import { expect, test } from 'vitest';
import { mix, signal, trackOf } from '../../test/rig/sessions.ts';

test('a soloed track ducks under a bus as it does in the mix, and the bus is not heard', () => {
  const files = { bass: [signal(4800, () => 0.1)], kick: [signal(4800, () => 0.9)] };
  const duck = { type: 'compressor', params: { thresholdDb: -30 }, sidechain: 'Drums' };
  const bassWith = (bass, drums) =>
    mix(
      {
        tracks: [
          trackOf('Bass', 'bass', { effects: [duck], ...bass }),
          trackOf('Kick', 'kick', { output: 'Kicks' }),
        ],
        buses: [
          { name: 'Kicks', output: 'Drums' },
          { name: 'Drums', ...drums },
        ],
      },
      files,
      4800,
    );
  expect(bassWith({ solo: true }, {})).toEqual(bassWith({}, { mute: true }));
  expect(bassWith({ solo: true }, {})).not.toEqual(
    bassWith({ solo: true, effects: [{ ...duck, sidechain: null }] }, {}),
  );
});
