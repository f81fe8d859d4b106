import { expect, test } from 'vitest';
import { DAMAGES, judgeRepair, syntheticVoice } from './repair.ts';

const voice = syntheticVoice(5);

test.each(DAMAGES)('$name: $type leaves less error than FFmpeg', { timeout: 120_000 }, (damage) => {
  const { damagedDb, repairedDb, peerDb } = judgeRepair(voice, damage);
  // A peer that is out of step with the voice would be easy to beat.
  expect(peerDb).toBeLessThan(damagedDb - 2);
  expect(repairedDb).toBeLessThan(peerDb);
});
