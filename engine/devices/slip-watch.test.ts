import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../test/rig/signals.ts';
import { SlipWatch } from './slip-watch.ts';

/** The first block at which a slip is seen, among a minute of 5 ms blocks with jitter and a slow clock. */
function firstSlip(extraMsAt) {
  const watch = new SlipWatch(5);
  const random = seededRandom(4);
  const arrivals = Array.from(
    { length: 12_000 },
    (_, block) => 5.001 * block + 8 * Math.abs(random()) + extraMsAt(block),
  );
  return arrivals.findIndex((nowMs) => watch.hasSlipped(nowMs));
}

describe('SlipWatch', () => {
  it('ignores jitter, drift and a delay that is made up', () => {
    expect(firstSlip((block) => (block >= 5000 && block < 5050 ? 12 : 0))).toBe(-1);
  });

  it('sees a lasting slip of one block within 0.6 s', () => {
    const block = firstSlip((at) => (at >= 5010 ? 5 : 0));
    expect(block).toBeGreaterThan(5010);
    expect(block).toBeLessThan(5130);
  });
});
