// What every built-in instrument must do.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { controller, note, play, samplesOf } from '../../test/rig/instruments.ts';
import { maxDifference, noise, peak } from '../../test/rig/signals.ts';
import { loadFont } from '../../test/rig/soundfonts.ts';
import { resolveParams } from '../effects/definition.ts';
import { ALL_NOTES_OFF, ALL_SOUND_OFF, BEND, PRESSURE, SUSTAIN } from '../effects/note-events.ts';
import { fromPosition, isLive } from '../effects/parameters.ts';
import { instrumentDefinition } from './registry.ts';

const FRAMES = 6000;
const audio = { tone: [1, 2].map((seed) => noise(3000, { seed })) };
const INPUTS = {
  synth: {},
  singer: {},
  sampler: samplesOf(audio, [{ file: 'tone', loop: { start: 100, end: 2900 } }], { sampleRate: 44_100 }),
  soundfont: await loadFont('', [80]),
};
const USUAL = { soundfont: { program: 80 } };

function anyValue(param) {
  if (param.kind === 'choice') return fc.constantFrom(...param.options.map(({ value }) => value));
  if (param.kind === 'toggle') return fc.boolean();
  const anywhere = fc.nat(100).map((step) => fromPosition(param, step / 100));
  return fc.oneof(fc.constantFrom(param.min, param.max, param.default), anywhere);
}

const frame = fc.nat(FRAMES - 1);
const byte = fc.nat(127);
const anyEvents = fc
  .array(
    fc.oneof(
      { weight: 4, arbitrary: fc.tuple(frame, frame, byte, byte).map((facts) => note(...facts)) },
      fc
        .tuple(frame, fc.constantFrom(1, 7, 10, 11, 64, 66, 120, 121, 123), byte)
        .map((facts) => controller(...facts)),
      fc.tuple(frame, fc.constantFrom(BEND, PRESSURE), byte, byte).map((event) => [event]),
    ),
    { minLength: 8, maxLength: 40 },
  )
  .map((events) => events.flat());

describe.each(Object.keys(INPUTS))('%s', (type) => {
  const definition = instrumentDefinition(type);
  const usual = { ...INPUTS[type], params: USUAL[type] };
  const sound = (events, frames, params = {}) =>
    play(type, events, frames, { ...usual, params: { ...usual.params, ...params } })[0];
  const tailFrames = () => {
    const context = { sampleRate: 48_000, channelCount: 2, ...INPUTS[type] };
    const values = resolveParams(definition, USUAL[type]);
    return Math.ceil(
      48_000 * definition.tailSeconds(values, { prepared: definition.prepare?.(values, context) }),
    );
  };

  test('gives the same bounded samples however blocks are cut, with any settings, notes and automation', () => {
    const varied = Object.entries(definition.params).filter(
      ([name, { kind }]) => kind !== 'file' && name !== 'program',
    );
    const moving = varied.filter(([, param]) => isLive(param) && param.kind === 'number');
    const property = fc.property(
      fc.record(Object.fromEntries(varied.map(([name, param]) => [name, anyValue(param)]))),
      anyEvents,
      fc.constantFrom(...moving),
      fc.constantFrom(22_050, 48_000, 192_000),
      fc.constantFrom(1, 2),
      (values, events, [name, param], sampleRate, channelCount) => {
        const curve = { value: 0, isFlat: () => false, valueAt: (at) => fromPosition(param, at / FRAMES) };
        curve.seek = (at) => void (curve.value = curve.valueAt(at));
        const options = { ...usual, params: { ...usual.params, ...values }, sampleRate, channelCount };
        const [whole, cut] = [4096, 37].map((longest) =>
          play(type, events, FRAMES, { ...options, longest, curves: new Map([[name, curve]]) }),
        );
        expect(maxDifference(whole.at(-1), cut.at(-1))).toBe(0);
        expect(peak(whole[0])).toBeLessThan(5000);
      },
    );
    fc.assert(property, { seed: 17, numRuns: Number(process.env.EFFECT_RUNS ?? 12) });
  });

  test('a note starts on its frame, and has ended by the end of the tail', () => {
    const end = 3001 + tailFrames();
    const output = sound(note(1001, 2000, 60), end + 500);
    expect(output.findIndex((sample) => sample !== 0)).toBe(1001);
    expect(peak(output)).toBeGreaterThan(0.01);
    expect(peak(output.subarray(end))).toBe(0);
  });

  test('the sustain pedal holds a note as its key would, through "all notes off" too', () => {
    const pedalled = [
      ...controller(500, SUSTAIN, 127),
      ...note(0, 1000, 60),
      ...controller(2000, ALL_NOTES_OFF, 0),
      ...controller(4000, SUSTAIN, 0),
    ];
    expect(maxDifference(sound(pedalled, FRAMES), sound(note(0, 4000, 60), FRAMES))).toBe(0);
  });

  test('sostenuto holds only the keys that were down', () => {
    const events = [
      ...note(0, 1000, 60),
      ...controller(500, 66, 127),
      ...note(900, 900, 67),
      ...controller(4000, 66, 0),
    ];
    expect(
      maxDifference(sound(events, FRAMES), sound([...note(0, 4000, 60), ...note(900, 900, 67)], FRAMES)),
    ).toBe(0);
  });

  test('"all sound off" is silent within 6 ms, whatever holds a note', () => {
    const output = sound(
      [...controller(0, SUSTAIN, 127), ...note(0, FRAMES, 60), ...controller(3000, ALL_SOUND_OFF, 0)],
      FRAMES,
    );
    expect(peak(output.subarray(2500, 3000))).toBeGreaterThan(0.005);
    expect(peak(output.subarray(3000 + 288))).toBe(0);
  });

  test('past the limit, the oldest note makes way', () => {
    const [first, second] = [note(0, FRAMES, 50), note(1000, FRAMES, 70)];
    const [both, alone] = [[...first, ...second], second].map((events) =>
      sound(events, FRAMES, { voices: 1 }),
    );
    expect(maxDifference(both.subarray(1300), alone.subarray(1300))).toBe(0);
  });

  test('every preset is valid', () => {
    for (const params of Object.values(definition.presets))
      expect(resolveParams(definition, params)).toMatchObject(params);
  });
});
