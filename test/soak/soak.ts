// npm run soak -- [PART...] [--dry-run]. SOAK_KILLS and SOAK_MINUTES shorten it, and the tables say so.
import { runMeasurement } from '../rig/measurement.ts';
import { measureKills } from './kills.ts';
import { measureLongTake } from './long-take.ts';
import { measureRoundTrips } from './round-trips.ts';

const PARTS = {
  kills: () => measureKills(Number(process.env.SOAK_KILLS ?? 100)),
  'round-trips': measureRoundTrips,
  'long-take': () => measureLongTake(Number(process.env.SOAK_MINUTES ?? 30)),
};

await runMeasurement({
  tag: 'soak',
  page: 'docs/recording.md',
  parts: Object.keys(PARTS),
  measure: async (name) => [await PARTS[name]()],
});
