import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compareNotes, compareWithFluidSynth } from '../../test/quality/instruments.ts';
import { frequencyOf } from '../../test/quality/synthesis.ts';
import { fileOf } from '../../test/rig/audio-files.ts';
import { controller, note } from '../../test/rig/instruments.ts';
import { maxDifference, peak, sine } from '../../test/rig/signals.ts';
import { fontBytes, loadFont, playFont, playInFluidSynth } from '../../test/rig/soundfonts.ts';
import { BEND, PROGRAM } from '../effects/note-events.ts';
import { WavedeskError } from '../errors.ts';

// Generators go by the specification's numbers here, so that a mistake in our table would show.
const [KEYS, LOOPED, SAMPLE] = [43, [54, 1], [53, 0]];
/** Added to every zone's. A sudden end would show only that FluidSynth ends notes on a grid. */
const RELEASE = [38, 12_000];
const zone = (...generators) => ({ generators: [...generators, SAMPLE] });
const presetOf = (instrument, ...generators) => [{ generators: [...generators, [41, instrument]] }];
const third = sine(1440, 8000, { amplitude: 0.2 });
const sample = sine(480, 8000).map((value, frame) => value + third[frame]);

const CASES = {
  'a loop': [[zone(LOOPED)]],
  'no loop': [[zone()]],
  'a loop that is left on release': [[zone([54, 3], [38, -10_000])]],
  'a volume envelope': [[zone(LOOPED, [34, -3600], [35, -4000], [36, 600], [37, 150], [40, 30])]],
  'a resonant filter with an envelope': [
    [zone(LOOPED, [8, 6500], [9, 120], [11, 3000], [28, -600], [29, 800], [30, 0])],
  ],
  // FluidSynth lets no tremolo rise over the envelope's peak, so this one has room.
  tremolo: [[zone(LOOPED, [13, 60], [22, -2400], [37, 100])]],
  'tuning, a root key and a start': [[zone(LOOPED, [51, 3], [52, 20], [56, 50], [58, 61], [0, 25])]],
  'global zones, splits and what a preset adds': [
    [
      { generators: [LOOPED, [17, -300], [48, 100]] },
      zone([KEYS, 0x4000]),
      zone([KEYS, 0x7f41], [17, 200], [51, 12]),
    ],
    [
      [48, 50],
      [17, 100],
    ],
  ],
  'a modulator in place of the usual one': [
    [
      {
        ...zone(LOOPED),
        modulators: [
          [0x0502, 48, 300, 0, 0],
          [0x0102, 8, -9000, 0, 0],
        ],
      },
    ],
  ],
};
const cases = Object.values(CASES);
const bytes = fontBytes({
  sample,
  instruments: cases.map(([zones]) => zones),
  presets: cases.map(([, added = []], index) => presetOf(index, RELEASE, ...added)),
});
const file = fileOf(bytes);

test('each part of an SF2 voice sounds as it does in FluidSynth', async () => {
  const gaps = await compareWithFluidSynth(
    cases.map((_, program) => [program, 69, 80]),
    { file },
  );
  for (const [index, name] of Object.keys(CASES).entries()) {
    expect.soft(gaps[index].levelDb, name).toBeLessThan(0.6);
    expect.soft(gaps[index].waveDb, name).toBeLessThan(-25);
  }
});

test('so do volume, expression, pan and the bend', async () => {
  const events = [
    ...[
      [7, 80],
      [11, 90],
      [10, 20],
    ].flatMap((pair) => controller(0, ...pair)),
    [0, BEND, 0, 0],
    ...note(0, 28_800, 69),
  ];
  const ours = playFont(await loadFont(file, [0]), events, 52_800);
  expect(compareNotes(ours, playInFluidSynth(file, events, 52_800), 0).levelDb).toBeLessThan(0.5);
  expect(frequencyOf(ours[0].subarray(500, 20_000))).toBeCloseTo(480 * 2 ** (-2 / 12), 1);
});

test('so do instruments and drums of the included SF3', async () => {
  const gaps = [
    ...(await compareWithFluidSynth([
      [4, 60, 100],
      [33, 40, 60],
      [56, 70, 120],
    ])),
    ...(await compareWithFluidSynth(
      [
        [0, 36, 100],
        [0, 38, 70],
      ],
      { drums: true },
    )),
  ];
  for (const { levelDb, waveDb } of gaps) {
    expect(levelDb).toBeLessThan(0.5);
    expect(waveDb).toBeLessThan(-30);
  }
}, 60_000);

test('samples have all of their 24 bits', async () => {
  const { files } = await loadFont(file, [0]);
  expect(maxDifference(files[0].channels[0].subarray(8, 8008), sample)).toBeLessThan(2 ** -23);
});

test('a program change leaves sounding notes alone, and a missing program has a stand-in that is named', async () => {
  const font = await loadFont(file, [0, 1, 99]);
  const changed = playFont(font, [...note(0, 20_000, 69), [100, PROGRAM, 1]], 20_000);
  expect(peak(changed[0].subarray(19_000))).toBeGreaterThan(0.05);
  expect(font.files[99].warnings).toEqual(['It has no program 99 in bank 0, so "Preset 0" plays.']);
});

test('a damaged font is refused with the reason, whatever the damage', async () => {
  await expect(loadFont(fileOf('RIFF....WAVE'), [0])).rejects.toThrow('it is not a SoundFont');
  await expect(loadFont(fileOf(bytes.subarray(0, 9000)), [0])).rejects.toThrow('damaged: it is cut off');
  const tables = fc.integer({ min: bytes.indexOf('pdta'), max: bytes.length - 1 });
  const damage = fc.array(fc.tuple(tables, fc.constantFrom(0, 1, 0x7f, 0x80, 0xff)), {
    minLength: 3,
    maxLength: 12,
  });
  const property = fc.asyncProperty(damage, fc.nat(cases.length - 1), async (changes, program) => {
    const spoiled = Buffer.from(bytes);
    for (const [at, value] of changes) spoiled[at] = value;
    const font = await loadFont(fileOf(spoiled), [program]).catch(
      (error) => void expect(error).toBeInstanceOf(WavedeskError),
    );
    if (font) expect(peak(playFont(font, note(0, 500, 69), 1000, { program })[0])).toBeLessThan(100);
  });
  await fc.assert(property, { seed: 3, numRuns: 80 });
});
