// Random sequences of everything that can be done to a session. After each step the export is what the screen shows.
// WAVEDESK_MODEL_SEEDS=100-200 runs other and more seeds.
import { expect, test } from 'vitest';
import { TASK_TYPES } from '../../engine/offline/tasks/clash.ts';
import { EDITS } from '../../engine/session/edits/registry.ts';
import { sessionToJson } from '../../engine/session/serialise.ts';
import { ABSENT_PLUGIN, EDIT_TYPES, TASK_EXAMPLES, attempt, drawFrom } from '../rig/random-edits.ts';
import { peak, seededRandom } from '../rig/signals.ts';
import { STEPS, doEdit, doTask, expectNull } from './steps.ts';
import { thawed } from '../../engine/session/sound.ts';
import { FILES, Studio } from './studio.ts';

const [FIRST_SEED, LAST_SEED] = (process.env.WAVEDESK_MODEL_SEEDS ?? '2-4').split('-').map(Number);

const PLAIN_EFFECTS = [
  { type: 'gain', params: { gainDb: -3 } },
  { type: 'gain', params: { invert: true } },
];
/** Between them they have memory, a tail, latency and a key. None rings before frame 0, which no rendering could hold. */
const RICH_EFFECTS = [
  { type: 'filter' },
  { type: 'delay', params: { time: 0.02, feedback: 0.3 } },
  { type: 'compressor', params: { thresholdDb: -30 } },
  { type: 'limiter' },
  ABSENT_PLUGIN,
  { type: 'bands', branches: [{}, { fromHz: 500, gainDb: -3, effects: [{ type: 'limiter' }] }] },
];
const PLAIN_MODULATORS = [{ type: 'macro', params: { value: 0.4 } }];
const RICH_MODULATORS = [
  { type: 'lfo', params: { rate: 7 } },
  { type: 'follower' },
  { type: 'random', params: { rate: 20 } },
];

/** Levels stay where they can be heard. */
function paramValue({ kind, unit, min, max, default: usual }, random) {
  if (kind === 'toggle') return Number(random() < 0.2);
  if (unit === 'dB') return Math.max(min, Math.min(max, 4 - 16 * random()));
  return usual + (random() < 0.5 ? min - usual : max - usual) * 0.6 * random();
}

const edit = (type) => [type, (studio, draw) => doEdit(studio, draw, type)];
const task = (type) => [`task ${type}`, (studio, draw) => doTask(studio, draw, type)];
const OPENING = [
  'addTrack',
  'addTrack',
  'addTakes',
  'setInstrument',
  'addNoteClips',
  'recordNotes',
  'addBus',
  'setSend',
  'addEffect',
  'addEffect',
  'addModulator',
  'addVca',
  'addFolder',
  'addMarker',
  'splitClips',
].map(edit);
const ALL_STEPS = [...EDIT_TYPES.map(edit), ...TASK_TYPES.map(task), ...Object.entries(STEPS)];
const makersFor = (name) =>
  ['add', 'set']
    .map((verb) => name.replace(/^remove/, verb))
    .filter((type) => type !== name && EDIT_TYPES.includes(type))
    .map(edit);
const AGAIN = [
  ...['setAutomation', 'setAutomation', 'addClips', 'setClips', 'moveClips'].map(edit),
  task('freeze'),
  task('freeze'),
  ...Object.entries(STEPS).slice(0, -1),
];

async function expectExportAsShown(studio) {
  const { session } = studio;
  if (!studio.isPlain) {
    if (thawed(session) === session) return;
    const live = await studio.exported(thawed(session));
    return expectNull(await studio.exported(), live, 'the frozen tracks');
  }
  const [exported, { channels }] = [await studio.exported(), await studio.modelled()];
  expect(exported.length).toBe(channels.length);
  for (const [index, { samples, slack }] of channels.entries()) {
    for (let frame = 0; frame < samples.length; frame++) {
      if (!(Math.abs(exported[index][frame] - samples[frame]) <= slack[frame] + 1e-6))
        expect.fail(`Frame ${frame} is ${exported[index][frame]}, and should be ${samples[frame]}.`);
      if (slack[frame] < 1e-3 * Math.abs(samples[frame])) tally.exactFrames++;
    }
  }
  tally.silentExports += Number(peak(exported[0]) === 0);
  tally.exports++;
}

const tally = { done: new Set(), exports: 0, silentExports: 0, exactFrames: 0 };

test('every edit and every task has a generator', () => {
  expect(Object.keys(EDITS).filter((type) => typeof EDITS[type].example !== 'function')).toEqual([]);
  expect(Object.keys(TASK_EXAMPLES).sort()).toEqual([...TASK_TYPES].sort());
});

// One seed in three has effects that the model lacks. There the export is compared with that of the unfrozen session.
async function runSeed(seed, wanted) {
  const random = seededRandom(seed);
  const studio = Object.assign(new Studio(), { isPlain: seed % 3 !== 0, log: [] });
  const choices = {
    files: FILES,
    effects: studio.isPlain ? PLAIN_EFFECTS : RICH_EFFECTS,
    modulators: studio.isPlain ? PLAIN_MODULATORS : RICH_MODULATORS,
    paramValue,
  };
  const shuffled = wanted.map((step) => [random(), step]).sort(([first], [second]) => first - second);
  const steps = [...OPENING, ...shuffled.map(([, step]) => step)];
  try {
    for (const [index, [name, step]] of steps.entries()) {
      studio.log.push(name);
      const before = studio.session;
      let isDone = false;
      for (let tries = 0; tries < 12 && !isDone; tries++) {
        const outcome = await attempt(
          (draw) => step(studio, draw),
          drawFrom(studio.session, random, choices),
        );
        isDone = outcome !== false && outcome !== null;
      }
      if (isDone) tally.done.add(name);
      // What could not be done now gets one more turn at the end, after any edit that makes what it needs.
      else if (index < OPENING.length + shuffled.length) steps.push(...makersFor(name), [name, step]);
      expect(studio.session).toEqual(studio.states[studio.position]);
      if (studio.session !== before) await expectExportAsShown(studio);
    }
  } catch (error) {
    error.message += `\nAfter ${JSON.stringify(studio.log.slice(-3)).slice(0, 1500)}`;
    error.message += `\non ${JSON.stringify(sessionToJson(studio.session))}`;
    throw error;
  } finally {
    studio.store.close();
  }
}

test.each(Array.from({ length: LAST_SEED - FIRST_SEED + 1 }, (_, index) => FIRST_SEED + index))(
  'seed %i',
  (seed) => runSeed(seed, [...ALL_STEPS, ...AGAIN]),
);

test('the seeds did everything, and most of it could be heard', async () => {
  // Some steps need what few sessions have, so further seeds with all the effects try only those.
  const missed = () => ALL_STEPS.filter(([name]) => !tally.done.has(name));
  for (let seed = 3; missed().length > 1 && seed <= 30; seed += 3)
    await runSeed(seed, [edit('addEffect'), edit('addEffect'), ...missed()]);
  expect(ALL_STEPS.map(([name]) => name).filter((name) => !tally.done.has(name))).toEqual(['task demo']);
  expect(tally.silentExports).toBeLessThan(tally.exports / 4);
  expect(tally.exactFrames / tally.exports).toBeGreaterThan(5000);
});
