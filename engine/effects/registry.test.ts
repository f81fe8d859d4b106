// What every effect must do. A new effect is tested here as soon as it is in the registry.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { impulse, maxDifference, noise, peak, randomBlocks, sine } from '../../test/rig/signals.ts';
import { MAX_BLOCK_FRAMES } from '../dsp/ramp.ts';
import { allocateChannels, withScratchMemory } from '../kernels/memory.ts';
import { listedPresets, resolveParams } from './definition.ts';
import { allows, fromPosition, isLive } from './parameters.ts';
import { EFFECTS } from './registry.ts';
import { Effect } from './standalone.ts';
import { EffectUnit, createBlock } from './unit.ts';

const RATES = [22050, 44100, 48000, 96000, 192000];
const FRAMES = 5000;
const RUNS = Number(process.env.EFFECT_RUNS ?? 12);

/**
 * Effects whose answer to an impulse is meant to come late, so that only their own tests can time it exactly.
 * The ladder is among them because its low-pass delays a peak that oversampling has given an early start.
 */
const smearsTime = ({ family, type }) => ['Granular', 'Space', 'Voice'].includes(family) || type === 'ladder';

/** A short response whose strongest sample is its first. */
function readAudio(_file, maxFrames) {
  return [1, 2].map((seed) =>
    noise(Math.min(3000, maxFrames), { seed, amplitude: 0.1 }).map((sample, frame) =>
      frame === 0 ? 1 : sample * 0.998 ** frame,
    ),
  );
}

function anyValue(param) {
  if (param.kind === 'choice') return fc.constantFrom(...param.options.map(({ value }) => value));
  if (param.kind === 'toggle') return fc.boolean();
  if (param.kind === 'file') return fc.constantFrom('', 'response.wav', 'response.wav');
  const anywhere = fc
    .noBias(fc.integer({ min: 0, max: 1000 }))
    .map((step) => fromPosition(param, step / 1000));
  return fc.oneof(fc.constantFrom(param.min, param.max, param.default), anywhere);
}

function anyValues(definition, isWanted = () => true) {
  const wanted = Object.entries(definition.params).filter(([, param]) => isWanted(param));
  return fc.record(Object.fromEntries(wanted.map(([name, param]) => [name, anyValue(param)])));
}

const anyContext = fc.record({ sampleRate: fc.constantFrom(...RATES), channelCount: fc.constantFrom(1, 2) });

/** Noise, then silence, then a tone over full scale. */
function programme(channelCount, seed = 1) {
  return Array.from({ length: channelCount }, (_, index) => {
    const samples = noise(FRAMES, { seed: seed + index });
    samples.fill(0, 2000, 3000);
    samples.set(sine(700 + 300 * index, 1000, { amplitude: 1.5 }), 3000);
    return samples;
  });
}

function makeUnit(definition, values, context) {
  return new EffectUnit(definition, values, context, definition.prepare?.(values, { ...context, readAudio }));
}

/** A straight line from one value to another, over the middle of the programme. */
function rampCurve(from, to, startFrame) {
  const [start, end] = [startFrame + 1000, startFrame + 2500];
  return {
    value: from,
    seek(frame) {
      this.value =
        frame <= start ? from : frame >= end ? to : from + ((to - from) * (frame - start)) / (end - start);
    },
    isFlat: (first, last) => last <= start || first >= end,
  };
}

/** Runs a unit in blocks of up to `longest` frames. `events` maps a frame to something that is done there. */
function render(unit, input, { longest, startFrame = 0, key = null, events = new Map() }) {
  const frames = input[0].length;
  const ends = [...randomBlocks(frames, { seed: longest, longest })].map(([, end]) => end);
  const block = createBlock(allocateChannels(input.length, MAX_BLOCK_FRAMES));
  block.sidechain = key && allocateChannels(key.length, MAX_BLOCK_FRAMES);
  const output = input.map(() => new Float32Array(frames));
  let start = 0;
  for (const end of [...new Set([...ends, ...events.keys()])].sort((first, second) => first - second)) {
    events.get(start)?.();
    input.forEach((channel, index) => block.channels[index].set(channel.subarray(start, end)));
    key?.forEach((channel, index) => block.sidechain[index].set(channel.subarray(start, end)));
    unit.process(
      Object.assign(block, { frames: end - start, isSilent: false, timelineFrame: startFrame + start }),
    );
    output.forEach((channel, index) => channel.set(block.channels[index].subarray(0, end - start), start));
    start = end;
  }
  return output;
}

/** The engine hides a NaN by resetting the effect, so this looks at what the processor itself wrote. */
function watchedForNaN(definition) {
  return {
    ...definition,
    create(...parameters) {
      const processor = definition.create(...parameters);
      const process = processor.process.bind(processor);
      processor.process = (block) => {
        process(block);
        for (const channel of block.channels) {
          for (let frame = 0; frame < block.frames; frame++) {
            if (!Number.isFinite(channel[frame])) throw new Error(`The processor wrote ${channel[frame]}.`);
          }
        }
      };
      return processor;
    },
  };
}

function expectSame(first, second) {
  first.forEach((channel, index) => {
    const frame = channel.findIndex((sample, at) => sample !== second[index][at]);
    expect(frame, `the first frame that differs in channel ${index}`).toBe(-1);
  });
}

function holds(arbitraries, check, numRuns = RUNS) {
  const property = fc.property(
    fc.record(arbitraries),
    (sample) => void withScratchMemory(() => check(sample)),
  );
  fc.assert(property, { numRuns: Math.ceil(numRuns), endOnFailure: true });
}

test('every effect has a type of its own', () => {
  expect(new Set(EFFECTS.map(({ type }) => type)).size).toBe(EFFECTS.length);
});

describe.each(EFFECTS.map((definition) => [definition.type, watchedForNaN(definition)]))(
  '%s',
  (_, definition) => {
    const { params, presets } = definition;
    const values = anyValues(definition);
    const startFrame = fc.constantFrom(0, -77, 1_234_567);
    const key = definition.takesSidechain
      ? fc
          .constantFrom(0, 1, 2)
          .map((count) => (count > 0 ? programme(count, 7).map((side) => side.reverse()) : null))
      : fc.constant(null);

    test('has valid defaults, conditions and presets', () => {
      for (const [name, param] of Object.entries(params)) {
        expect(allows(param, param.default), name).toBe(true);
        if (param.taper === 'log') expect(param.min, name).toBeGreaterThan(0);
        for (const [other, allowed] of [param.when ?? {}, param.unless ?? {}]
          .flat()
          .flatMap(Object.entries)) {
          for (const value of allowed)
            expect(allows(params[other], value), `${name} when ${other}`).toBe(true);
        }
      }
      expect(Object.keys(presets).length).toBeGreaterThan(1);
      for (const preset of Object.values(listedPresets(definition)))
        expect(() => resolveParams(definition, preset)).not.toThrow();
    });

    test('gives finite samples, the same at any block size', () => {
      holds({ values, context: anyContext, startFrame, key }, ({ values, context, startFrame, key }) => {
        const [coarse, fine] = [MAX_BLOCK_FRAMES, 45].map((longest) => {
          const unit = makeUnit(definition, values, context);
          unit.reset(startFrame);
          const output = render(unit, programme(context.channelCount), { longest, startFrame, key });
          expect(unit.display?.length).toBe(definition.displayLength);
          expect(unit.display?.some(Number.isNaN) ?? false).toBe(false);
          return output;
        });
        expectSame(coarse, fine);
      });
    });

    test('does so too under automation, changes by hand and bypass', () => {
      const moved = anyValues(definition, isLive);
      holds(
        { values, moved, context: anyContext, startFrame, key },
        ({ values, moved, context, startFrame, key }) => {
          const curves = new Map(
            Object.entries(moved).map(([name, to]) => [
              name,
              rampCurve(Number(values[name]), Number(to), startFrame),
            ]),
          );
          const [coarse, fine] = [MAX_BLOCK_FRAMES, 45].map((longest) => {
            const unit = makeUnit(definition, values, context);
            unit.set(values, false, curves);
            unit.reset(startFrame);
            const events = new Map([
              [2801, () => unit.set(values, false)],
              [3333, () => unit.set(values, true)],
              [4100, () => unit.set({ ...values, ...moved }, false)],
            ]);
            return render(unit, programme(context.channelCount), { longest, startFrame, key, events });
          });
          expectSame(coarse, fine);
        },
      );
    });

    test('is as good as new after a reset', () => {
      const moved = anyValues(definition, isLive);
      holds(
        { values, moved, context: anyContext },
        ({ values, moved, context }) => {
          const input = programme(context.channelCount);
          const used = makeUnit(definition, values, context);
          const events = new Map([[4500, () => used.set({ ...values, ...moved }, false)]]);
          render(used, programme(context.channelCount, 5), { longest: 700, startFrame: 999, events });
          used.set(values, false);
          used.reset(0);
          expectSame(
            render(used, input, { longest: 700 }),
            render(makeUnit(definition, values, context), input, { longest: 700 }),
          );
        },
        RUNS / 2,
      );
    });

    test('treats NaN and infinity in the input as silence, and carries on', () => {
      holds(
        { values, context: anyContext },
        ({ values, context }) => {
          const [spoiled, clean] = [
            [NaN, Infinity, -Infinity],
            [0, 0, 0],
          ].map((samples) => {
            const channels = programme(context.channelCount);
            channels[0].set(samples, 500);
            new Effect(definition, { ...context, params: values, readAudio }).process(channels);
            return channels;
          });
          expectSame(spoiled, clean);
        },
        RUNS / 4,
      );
    });

    test('as it is added, at every rate, leaves silence silent and survives full scale with NaN in it', () => {
      for (const sampleRate of RATES) {
        const options = { sampleRate, params: listedPresets(definition).Default };
        const square = Float32Array.from({ length: FRAMES }, (_, frame) => (frame % 50 < 25 ? 1 : -1));
        const [silent, loud] = [new Float32Array(FRAMES), square.fill(NaN, 900, 910)].map((input) =>
          withScratchMemory(() => {
            const channels = [input, input.slice()];
            new Effect(definition, { ...options, channelCount: 2 }).process(channels);
            return peak(channels[1]);
          }),
        );
        expect(silent, `silence at ${sampleRate} Hz`).toBe(0);
        expect(loud, `full scale at ${sampleRate} Hz`).toBeLessThan(4);
      }
    });

    test('delays the dry signal by the latency that it declares', () => {
      holds(
        { values, context: anyContext },
        ({ values, context }) => {
          const unit = makeUnit(definition, values, context);
          unit.set(values, true);
          unit.reset(0);
          const input = Array.from({ length: context.channelCount }, () =>
            impulse(unit.latencyFrames + 10, 3),
          );
          const [output] = render(unit, input, { longest: 700 });
          expect(maxDifference(output, impulse(output.length, unit.latencyFrames + 3))).toBe(0);
        },
        RUNS / 4,
      );
    });

    test('answers an impulse at the latency that it declares', () => {
      const choices = anyValues(definition, (param) => param.kind === 'choice' || param.kind === 'file');
      holds(
        { choices, sampleRate: fc.constantFrom(...RATES) },
        ({ choices, sampleRate }) => {
          const context = { sampleRate, channelCount: 1 };
          // Grains that reach back at random, start late or play a file may all miss an impulse.
          const values = resolveParams(definition, {
            ...choices,
            ...('spray' in definition.params && {
              spray: 0,
              grainSize: 0.01,
              density: 400,
              sync: 'off',
              file: '',
            }),
          });
          const isGranular = definition.family === 'Granular';
          const { tailFrames } = new Effect(definition, { ...context, params: values, readAudio });
          const frames = 2000 + (isGranular ? tailFrames : 0);
          const [struck, silent] = [0.25, 0].map((amplitude) => {
            const unit = makeUnit(definition, values, context);
            const [output] = render(unit, [impulse(unit.latencyFrames + frames, 1001, amplitude)], {
              longest: 700,
            });
            return { output, due: unit.latencyFrames + 1001 };
          });
          const response = struck.output.map((sample, frame) => Math.abs(sample - silent.output[frame]));
          const strongest = response.indexOf(peak(response));
          const onset = response.findIndex((sample) => sample > 1e-9 * response[strongest]);
          const { due } = struck;
          if (isGranular) {
            // Grains play the impulse again, never early and never past their tail. With no tail, that is on time.
            expect(response[strongest]).toBeGreaterThan(0.01);
            expect(strongest).toBeGreaterThanOrEqual(due);
            expect(strongest).toBeLessThanOrEqual(due + tailFrames);
          } else if (smearsTime(definition)) {
            if (onset >= 0) expect(strongest).toBeGreaterThanOrEqual(due);
          } else {
            // A causal effect starts on time, and a linear-phase one peaks on time.
            expect([onset, strongest]).toContain(due);
          }
        },
        RUNS / 2,
      );
    });

    test.runIf(definition.responseDb || definition.transfer || definition.tailSeconds)(
      'describes itself in numbers',
      () => {
        holds(
          { values, context: anyContext },
          ({ values, context }) => {
            const { tailFrames } = new Effect(definition, { ...context, params: values, readAudio });
            const response = [20, 1000, 11000].map(
              definition.responseDb?.(values, context.sampleRate) ?? (() => 0),
            );
            const curve = [-1, 0, 0.001, 1].map(definition.transfer?.(values) ?? (() => 0));
            expect(response.some(Number.isNaN)).toBe(false);
            expect([tailFrames, ...curve].every(Number.isFinite)).toBe(true);
          },
          RUNS / 4,
        );
      },
    );
  },
);
