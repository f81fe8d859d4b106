import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { makeProject, trackOf } from '../../../test/rig/projects.ts';
import { maxDifference, noise, sine } from '../../../test/rig/signals.ts';
import { scratchFolder, soxRead } from '../../../test/rig/tools.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { restoring } from '../../session/recipe.ts';
import { addingEdits, portableModulators } from '../../session/saved-chains.ts';
import { breed, variedOf, vary } from '../../session/variations.ts';
import { resolveTarget } from '../../store/load.ts';
import { exportSession } from './export-session.ts';
import { exportVariations, readRecipe } from './variations.ts';

const CUTOFF = 'effects.filter.frequency';
const FLOAT = [{ container: 'wav', encoding: 'f32' }];

function project() {
  const designed = trackOf('Pad', 'pad.wav', {
    effects: [
      { type: 'filter' },
      { type: 'bands', branches: [{}, { fromHz: 900, effects: [{ type: 'gain' }] }] },
    ],
    modulators: [
      { type: 'lfo', params: { rate: 9 }, targets: [{ param: CUTOFF, depth: 1 }] },
      { type: 'follower', sidechain: 'Key', targets: [{ param: 'effects.gain.gainDb', depth: -20 }] },
    ],
    automation: [
      {
        param: 'modulators.lfo.amount',
        points: [
          { at: 0, value: 0 },
          { at: 9000, value: 1 },
        ],
      },
    ],
    variedRanges: [
      { param: CUTOFF, min: 100, max: 10_000 },
      { param: 'modulators.lfo.rate', min: 2, max: 20 },
    ],
  });
  const [pad, key] = [noise(12_000, { amplitude: 0.1 }), sine(100, 6000, { amplitude: 0.5 })];
  const tracks = [
    designed,
    trackOf('Key', 'key.wav', { output: null }),
    trackOf('Plain', 'pad.wav', { mute: true }),
  ];
  const { session, folder } = resolveTarget(
    makeProject({ tracks }, { 'pad.wav': [pad, pad], 'key.wav': [key] }).folder,
  );
  return { session, folder, varied: variedOf(session, session.tracks[0]) };
}

async function mixOf(target) {
  const path = join(scratchFolder(), 'mix.wav');
  await exportSession(target, { path, formats: FLOAT });
  return soxRead(path).channels[0];
}

describe('variations', () => {
  const { varied } = project();
  const seeds = Array.from({ length: 400 }, (_, seed) => seed);

  test('cover a range evenly along the knob, and do not change when another is marked', () => {
    const values = seeds.map((seed) => vary(varied, seed).values[CUTOFF]);
    expect(values.every((value) => value >= 100 && value <= 10_000)).toBe(true);
    expect(Math.abs(values.filter((value) => value < 1000).length - 200)).toBeLessThan(30);
    expect(seeds.map((seed) => vary(varied.slice(0, 1), seed).values[CUTOFF])).toEqual(values);
  });

  test('that are bred stay near one parent or the other', () => {
    const parents = [100, 3000].map((value) => ({ seed: 0, values: { [CUTOFF]: value } }));
    const values = seeds.map((seed) => breed(varied, parents, seed, 0.05).values[CUTOFF]);
    const near = (parent) =>
      values.filter((value) => value >= 100 && Math.abs(Math.log10(value / parent)) <= 0.1001).length;
    expect(near(100) + near(3000)).toBe(400);
    expect(Math.min(near(100), near(3000))).toBeGreaterThan(160);
  });
});

test.each(['wav', 'flac', 'aiff', 'mp3', 'vorbis'])('a %s file carries its recipe', async (container) => {
  const { session, folder, varied } = project();
  const variation = vary(varied, 5);
  const options = { strip: 'Pad', variations: [variation], folder: scratchFolder(), namePattern: '{seed}' };
  const { files } = await exportVariations({ session, folder }, { ...options, formats: [{ container }] });
  const { edit } = restoring(session, 'Pad', await readRecipe(files[0]));
  expect(applyEdit(session, edit)).toEqual(
    applyEdit(session, { type: 'useVariation', strip: 'Pad', variation }),
  );
});

test('a recipe gives another track the sound of its file, and says when a key is missing', async () => {
  const { session, folder, varied } = project();
  const options = {
    strip: 'Pad',
    variations: [vary(varied, 1), vary(varied, 2)],
    folder: scratchFolder(),
    formats: FLOAT,
  };
  const { files } = await exportVariations({ session, folder }, { ...options, namePattern: '{track}/{n}' });
  expect(readdirSync(join(options.folder, 'Pad'))).toEqual(['01.wav', '02.wav']);
  const [first, second] = files.map((file) => soxRead(file).channels[0]);
  expect(maxDifference(first, second)).toBeGreaterThan(0.01);

  const recipe = await readRecipe(files[1]);
  const swap = [
    { type: 'removeStrips', strips: ['Pad'] },
    { type: 'setParam', strip: 'Plain', param: 'mute', value: 0 },
  ];
  const other = swap.reduce(applyEdit, session);
  expect(await mixOf({ session: applyEdit(other, restoring(other, 'Plain', recipe).edit), folder })).toEqual(
    second,
  );
  expect(restoring(other, 'Key', recipe).warnings).toEqual([expect.stringContaining('listened to "Key"')]);
  expect(() => restoring(other, 'Plain', recipe.slice(0, -9))).toThrow(/recipe is damaged/);
  await expect(
    exportVariations({ session, folder }, { ...options, namePattern: '{track}/{n}' }),
  ).rejects.toThrow(/already exists/);
});

test('a saved chain that is added beside its original gets modulators of its own', () => {
  const { session } = project();
  const [pad] = session.tracks;
  const edits = addingEdits(
    pad,
    { effects: pad.effects, modulators: portableModulators(pad, pad.effects) },
    {},
  );
  const { modulators } = edits.reduce(applyEdit, session).tracks[0];
  expect(modulators.map(({ id, targets }) => [id, ...targets.map(({ param }) => param)])).toEqual([
    ['lfo', CUTOFF],
    ['follower', 'effects.gain.gainDb'],
    ['lfo-2', 'effects.filter-2.frequency'],
    ['follower-2', 'effects.gain-2.gainDb'],
  ]);
});

test("stems add up to the mix while a follower rides the master's fader", async () => {
  const { session: plain, folder } = project();
  const modulator = { type: 'follower', params: { gainDb: 12 }, targets: [{ param: 'gainDb', depth: -12 }] };
  const edits = [
    { type: 'addModulator', strip: 'master', modulator },
    { type: 'setStrip', strip: 'Key', changes: { output: 'master' } },
  ];
  const target = { session: edits.reduce(applyEdit, plain), folder };
  const { files } = await exportSession(target, { stemsFolder: scratchFolder(), formats: FLOAT, threads: 2 });
  const stems = files.map((file) => soxRead(file).channels[0]);
  const sum = stems[0].map((_, frame) => stems.reduce((total, stem) => total + stem[frame], 0));
  expect(maxDifference(sum, await mixOf(target))).toBeLessThan(1e-6);
});
