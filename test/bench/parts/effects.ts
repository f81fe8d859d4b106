// Each effect's cost on one stereo track, with that of the track.
import { rehearseEffects } from '../../../engine/effects/rehearsal.ts';
import { benchedEffects, lanesFor, settingsOf } from '../cases.ts';
import { SAMPLE_RATE } from '../inputs.ts';
import { Playback } from '../playback.ts';

const BLOCK_FRAMES = 256;
const TAIL_READINGS = 10;

const play = (track) => new Playback([track], { blockFrames: BLOCK_FRAMES, isWatched: false });

/** The mean load of the cheapest of several stretches, which is the one that was least disturbed. */
const leastLoad = (playback, stretches) =>
  Math.min(...Array.from({ length: stretches }, () => playback.stretchLoad()));

function loadOf(track) {
  const playback = play(track);
  const load = leastLoad(playback, 6);
  playback.release();
  return load;
}

/** The dearest part of the 40 s after the music stops, in which denormals would show. */
function tailLoadOf(effect) {
  const playback = play({ effects: [effect] });
  playback.loads(1);
  playback.endClips();
  const loads = Array.from({ length: TAIL_READINGS }, () => leastLoad(playback, 3));
  playback.release();
  return Math.max(...loads);
}

/** The longest block after each effect is added to a playing track, as the first of its kind on the thread. */
function millisecondsToAdd() {
  rehearseEffects(SAMPLE_RATE);
  const playback = play({});
  playback.loads(4);
  const times = benchedEffects.map((definition) => {
    playback.load([{ effects: [settingsOf(definition)[0].effect] }]);
    const load = Math.max(...playback.loads(1).subarray(0, 16));
    playback.load([{}]);
    playback.loads(1);
    return (1000 * load * BLOCK_FRAMES) / SAMPLE_RATE;
  });
  playback.release();
  return times;
}

export default function () {
  const additions = millisecondsToAdd();
  const cell = (load) => (1000 * load).toFixed(1);
  const rows = benchedEffects.map((definition, index) => {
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
      additions[index].toFixed(1),
    ];
  });
  const headings = ['Effect', 'Defaults', 'Tail', 'All automated', 'Dearest preset', 'Adding it (ms)'];
  const bare = ['no effect', cell(Math.min(loadOf({}), loadOf({}))), '', '', '', ''];
  return [[headings, ...rows.sort((a, b) => b[1] - a[1]), bare]];
}
