import { describe, expect, test } from 'vitest';
import { MemoryDesk, trackOf } from '../../test/rig/sessions.ts';
import { fromDb, largestStep, maxDifference, noise, rms, sine, toDb } from '../../test/rig/signals.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { METER_STRIDE } from '../session/meters.ts';
import { NO_WATCH } from './plan-types.ts';

const tone = sine(100, 200_000, { amplitude: 0.4 });
const files = { tone: [tone, tone], mono: [tone], noise: [noise(200_000), noise(200_000, { seed: 2 })] };
const lowpass = { type: 'filter', params: { mode: 'lowpass', frequency: 300 } };
const flip = { type: 'gain', params: { invert: true } };

const join = (...parts) => Float32Array.from(parts.flatMap((part) => [...part]));

describe('an edit during play does not click', () => {
  const set = (changes) => ({ type: 'setStrip', strip: 'A', changes });
  test.each([
    ['fader', set({ gainDb: -30 })],
    ['pan', set({ pan: 1 })],
    ['mute', set({ mute: true })],
    ['polarity', set({ invert: true })],
    ['solo elsewhere', { type: 'setStrip', strip: 'B', changes: { solo: true } }],
    ['new output', set({ output: 'Bus' })],
    ['new send', { type: 'setSend', strip: 'A', to: 'Bus' }],
    ['removed track', { type: 'removeStrips', strips: ['A'] }],
    ['new effect', { type: 'addEffect', strip: 'A', effect: flip }],
    ['new effect with latency', { type: 'addEffect', strip: 'A', effect: { type: 'limiter' } }],
    ['latency elsewhere', { type: 'addEffect', strip: 'B', effect: { type: 'limiter' } }],
    ['removed effect', { type: 'removeEffect', strip: 'A', effect: 'gain' }],
    ['reordered effects', { type: 'moveEffect', strip: 'A', effect: 'gain', toStrip: 'A', index: 0 }],
    ['bypass', { type: 'setEffect', strip: 'A', effect: 'gain', bypass: true }],
    [
      'structural parameter',
      { type: 'setEffect', strip: 'A', effect: 'filter', params: { mode: 'highpass' } },
    ],
    ['swept parameter', { type: 'setEffect', strip: 'A', effect: 'filter', params: { frequency: 30 } }],
  ])('%s', (_name, edit) => {
    const desk = new MemoryDesk(
      {
        tracks: [trackOf('A', 'tone', { effects: [lowpass, flip] }), { name: 'B' }],
        buses: [{ name: 'Bus' }],
      },
      files,
    );
    // The edit lands near a crest, where a cut would be largest.
    const before = desk.play(4965)[0];
    expect(Math.abs(before.at(-1))).toBeGreaterThan(0.3);
    desk.edit(edit);
    expect(largestStep(join(before, desk.play(4000)[0]))).toBeLessThan(2.5 * largestStep(tone));
  });

  test('a mono track that an effect widens', () => {
    const desk = new MemoryDesk({ tracks: [trackOf('A', 'mono')] }, files);
    const parts = [desk.play(4920)[0]];
    desk.edit({ type: 'addEffect', strip: 'A', effect: { type: 'reverb', params: { mix: 0.2 } } });
    parts.push(desk.play(4800)[0]);
    desk.edit({ type: 'removeEffect', strip: 'A', effect: 'reverb' });
    expect(largestStep(join(...parts, desk.play(4000)[0]))).toBeLessThan(2.5 * largestStep(tone));
  });
});

test('effects that an edit does not touch keep their state', () => {
  const json = { tracks: [trackOf('A', 'noise', { effects: [{ type: 'delay' }, lowpass] })] };
  const [edited, untouched] = [new MemoryDesk(json, files), new MemoryDesk(json, files)];
  for (const desk of [edited, untouched]) desk.play(30_000);
  edited.edit({ type: 'addTrack', name: 'B', index: 0 });
  edited.edit({ type: 'addEffect', strip: 'A', index: 1, effect: { type: 'gain' } });
  expect(maxDifference(edited.play(20_000)[0], untouched.play(20_000)[0])).toBe(0);
});

test('meters give the peak and RMS since they were last read', () => {
  const desk = new MemoryDesk({ tracks: [trackOf('A', 'tone', { gainDb: -6 })] }, files);
  const levels = new Float32Array(2 * METER_STRIDE);
  desk.graph.isMetering = true;
  desk.play(4800);
  desk.graph.drainLevels(levels);
  expect(levels[METER_STRIDE]).toBeCloseTo(0.4 * fromDb(-6), 5);
  expect(levels[8]).toBeCloseTo(0.4 * fromDb(-6) * Math.SQRT1_2, 5);
});

describe('the probe', () => {
  const json = {
    tracks: [
      trackOf('A', 'tone', {
        gainDb: -20,
        effects: [
          { type: 'gain', params: { gainDb: -6 } },
          { type: 'blended-distortion', params: { drive: 2 } },
        ],
      }),
    ],
  };
  const point = (effect, stage = null) => ({ strip: 'A', effect, stage });
  const scaled = (gain, start = 0) => tone.subarray(start, start + 2000).map((sample) => sample * gain);

  test('shows the input, an output and an inner stage at once, and leaves the mix alone', () => {
    const desk = new MemoryDesk(json, files);
    desk.graph.watch({ ...NO_WATCH, probes: [point(null), point('gain'), point('blended-distortion', 0)] });
    const take = () =>
      [0, 1, 2]
        .map((index) => desk.graph.inspector.probeSignal(index)[0])
        .concat(desk.graph.outputs.channelsOf('master')[0]);
    const [input, output, stage, master] = desk.play(2000, { take });
    expect(maxDifference(input, scaled(1))).toBeLessThan(1e-7);
    expect(maxDifference(output, scaled(fromDb(-6)))).toBeLessThan(1e-7);
    expect(maxDifference(stage, scaled(2 * fromDb(-6)))).toBeLessThan(1e-7);
    expect(master).toEqual(new MemoryDesk(json, files).play(2000)[0]);
  });

  test('can be heard in place of the master', () => {
    const desk = new MemoryDesk(json, files);
    const device = allocateChannels(2, 256);
    const take = (frames) => (desk.graph.outputs.mixToDevice(device, frames), device);
    desk.graph.watch({ ...NO_WATCH, listen: point('gain') });
    desk.play(1000, { take });
    expect(maxDifference(desk.play(2000, { take })[1], scaled(fromDb(-6), 1000))).toBeLessThan(1e-7);
  });
});

test('matched bypass plays the dry signal at the loudness of the effect', () => {
  const desk = new MemoryDesk(
    {
      tracks: [trackOf('A', 'noise', { effects: [{ type: 'gain', params: { gainDb: -9, invert: true } }] })],
    },
    files,
  );
  const dry = (gainDb) =>
    files.noise[0].subarray(desk.frame, desk.frame + 4800).map((sample) => sample * fromDb(gainDb));
  const errorDb = (expected) =>
    toDb(rms(desk.play(4800)[0].map((sample, frame) => sample - expected[frame])));
  desk.graph.watch({ ...NO_WATCH, compare: { strip: 'A', effect: 'gain' } });
  desk.play(24_000);
  expect(errorDb(dry(-9))).toBeLessThan(-80);
  desk.graph.watch(NO_WATCH);
  desk.play(1000);
  expect(errorDb(dry(-9).map((sample) => -sample))).toBeLessThan(-120);
});
