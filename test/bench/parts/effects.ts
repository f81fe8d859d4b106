// Each effect's cost on one stereo track, less that of the track alone.
import { benchedEffects, lanesFor, settingsOf } from '../cases.ts';
import { Playback, mean, percentile } from '../playback.ts';

const BLOCK_FRAMES = 256;

/** The mean load of each of several stretches. */
const stretches = (playback, count, seconds) =>
  Array.from({ length: count }, () => mean(playback.loads(seconds)));

function loadOf(track) {
  const playback = new Playback([track], BLOCK_FRAMES);
  playback.loads(3);
  const load = percentile(stretches(playback, 7, 0.7), 0);
  playback.release();
  return load;
}

/** The dearest 5 s of the minute after the music stops, in which denormals would show. */
function tailLoadOf(effect) {
  const playback = new Playback([{ effects: [effect] }], BLOCK_FRAMES);
  playback.loads(1);
  playback.silentFrom = playback.frame;
  const loads = Array.from({ length: 12 }, () => percentile(stretches(playback, 7, 0.7), 0));
  playback.release();
  return Math.max(...loads);
}

export default function () {
  loadOf({});
  const bare = loadOf({});
  const cell = (load) => (1000 * Math.max(0, load - bare)).toFixed(2);
  const rows = benchedEffects.map((definition) => {
    const settings = settingsOf(definition);
    const [{ effect }] = settings;
    // The first run is also the compiler's.
    loadOf({ effects: [effect] });
    const [plain, ...presets] = settings.map(({ name, effect }) => ({
      name,
      load: loadOf({ effects: [effect] }),
    }));
    const dearest = presets.reduce((most, preset) => (preset.load > most.load ? preset : most));
    return [
      `\`${definition.type}\``,
      cell(plain.load),
      cell(tailLoadOf(effect)),
      cell(loadOf({ effects: [effect], automation: lanesFor(definition) })),
      `${cell(dearest.load)} (${dearest.name})`,
    ];
  });
  return [['Effect', 'Defaults', 'Tail', 'Automated', 'Dearest preset'], ...rows.sort((a, b) => b[1] - a[1])];
}
