import { describe, expect, test } from 'vitest';
import { MemoryDesk, mix, signal, trackOf } from '../../test/rig/sessions.ts';
import { fromDb, maxDifference, noise, peak } from '../../test/rig/signals.ts';
import { allocateChannels } from '../kernels/memory.ts';

const FRAMES = 6000;
const [a, b, c] = [1, 2, 3].map((seed) => noise(FRAMES, { seed }));
const ones = signal(FRAMES, () => 1);
const files = { stereo: [a, b], mono: [c], ones: [ones, ones], monoOnes: [ones] };

const expectClose = (actual, valueAt, tolerance = 3e-7) =>
  expect(maxDifference(actual, signal(actual.length, valueAt))).toBeLessThan(tolerance);

/** The steady gain to each master channel. */
const gainsOf = (json) => mix(json, files, 100).map((channel) => Number(channel[99].toFixed(5)));

describe('pan law', () => {
  test('a stereo track at the centre passes bit for bit', () => {
    expect(mix({ tracks: [trackOf('A', 'stereo')] }, files, FRAMES)).toEqual([a, b]);
  });

  test.each([-1, -0.4, 0, 0.7, 1])('mono at %f has equal power', (pan) => {
    const [left, right] = mix({ tracks: [trackOf('A', 'mono', { pan })] }, files, FRAMES);
    const angle = ((pan + 1) * Math.PI) / 4;
    expectClose(left, (frame) => c[frame] * Math.cos(angle));
    expectClose(right, (frame) => c[frame] * Math.sin(angle));
  });

  test('a stereo track keeps its near side and loses its far side', () => {
    expect(gainsOf({ tracks: [trackOf('A', 'ones', { pan: 0.5 })] })).toEqual([0.70711, 1]);
    expect(gainsOf({ tracks: [trackOf('A', 'ones', { pan: -1 })] })).toEqual([1, 0]);
  });

  test('width scales the side signal, and polarity flips both', () => {
    const [left] = mix({ tracks: [trackOf('A', 'stereo', { width: 0.5, invert: true })] }, files, FRAMES);
    expectClose(left, (frame) => -((a[frame] + b[frame]) / 2 + (0.5 * (a[frame] - b[frame])) / 2));
  });

  test('azimuth moves a sound around a ring of speakers', () => {
    const at = (azimuth) =>
      gainsOf({ tracks: [trackOf('A', 'monoOnes', { azimuth })], master: { channels: 4 } });
    expect(at(0)).toEqual([0.70711, 0.70711, 0, 0]);
    expect(at(135)).toEqual([0, 0, 1, 0]);
    expect(at(-90)).toEqual([0.70711, 0, 0, 0.70711]);
  });
});

describe('clips', () => {
  test('start, offset, length, gain and fades', () => {
    const clip = {
      file: 'stereo',
      start: 100,
      offset: 50,
      length: 3000,
      gainDb: -6,
      fadeIn: 400,
      fadeOut: 1000,
    };
    const [left] = mix({ tracks: [{ name: 'A', clips: [clip] }] }, files, 4000);
    expectClose(left, (frame) => {
      const at = frame - 100;
      return at < 0 || at >= 3000 ? 0 : a[at + 50] * fromDb(-6) * Math.min(1, at / 400, (3000 - at) / 1000);
    });
  });

  test('overlaps sum, unless a clip asks for a crossfade', () => {
    const overlapping = (crossfade) => ({
      tracks: [
        {
          name: 'A',
          clips: [
            { file: 'stereo', length: 2000 },
            { file: 'ones', start: 1000, crossfade },
          ],
        },
      ],
    });
    expectClose(mix(overlapping(false), files, 2000)[0], (frame) => a[frame] + Number(frame >= 1000));
    expectClose(mix(overlapping(true), files, 2000)[0], (frame) => {
      const angle = (Math.max(0, frame - 1000) / 1000) * (Math.PI / 2);
      return a[frame] * Math.cos(angle) + Math.sin(angle);
    });
  });

  test('a loop repeats its range, and a clip is silent past its source', () => {
    const looped = { file: 'stereo', offset: 10, length: 3000, loop: { start: 100, end: 350 } };
    const [left] = mix({ tracks: [{ name: 'A', clips: [looped] }] }, files, 3000);
    expectClose(left, (frame) => a[frame + 10 < 350 ? frame + 10 : 100 + ((frame + 10 - 100) % 250)]);
    const [long] = mix(
      { tracks: [{ name: 'A', clips: [{ file: 'stereo', offset: 5900, length: 900 }] }] },
      files,
      900,
    );
    expectClose(long, (frame) => a[5900 + frame] ?? 0);
  });

  test('one channel of a file is a mono clip', () => {
    const [left] = mix(
      { tracks: [{ name: 'A', pan: -1, clips: [{ file: 'stereo', channel: 1 }] }] },
      files,
      FRAMES,
    );
    expect(left).toEqual(b);
  });
});

describe('routing', () => {
  const routed = (changes = {}) => ({
    tracks: [
      trackOf('Voice', 'ones', {
        gainDb: -20,
        output: 'Inner',
        sends: [{ to: 'Room', gainDb: -20 }],
        ...changes.Voice,
      }),
      trackOf('Drums', 'ones', {
        gainDb: -60,
        sends: [{ to: 'Room', gainDb: -80, preFader: true }],
        ...changes.Drums,
      }),
    ],
    buses: [
      { name: 'Outer', ...changes.Outer },
      { name: 'Inner', output: 'Outer' },
      { name: 'Room', ...changes.Room },
    ],
    vcas: [{ name: 'All', gainDb: -20, ...changes.All }],
  });

  // Each path has a decimal digit of its own: the voice, its send, the drums, their send.
  test.each([
    ['every path', {}, 0.1111],
    ['a muted track takes its sends with it', { Drums: { mute: true } }, 0.11],
    ['a soloed track is heard through its buses and sends', { Voice: { solo: true } }, 0.11],
    ['a soloed bus is fed by its tracks', { Outer: { solo: true } }, 0.1],
    ['a soloed return has only the sends', { Room: { solo: true } }, 0.0101],
    ['a solo-safe track plays on', { Outer: { solo: true }, Drums: { soloSafe: true } }, 0.1011],
    ['a VCA scales its members and their post-fader sends', { Voice: { vca: 'All' } }, 0.0121],
    ['a VCA mutes its members', { Voice: { vca: 'All' }, All: { mute: true } }, 0.0011],
    ['a VCA solos its members', { Voice: { vca: 'All' }, All: { solo: true } }, 0.011],
  ])('%s', (_name, changes, expected) => {
    expect(gainsOf(routed(changes))).toEqual([expected, expected]);
  });

  test('a strip can go to any device outputs', () => {
    const desk = new MemoryDesk(
      { tracks: [trackOf('A', 'stereo', { output: null, deviceOutputs: [3, 2] }), trackOf('B', 'ones')] },
      files,
    );
    const device = allocateChannels(4, 256);
    const heard = desk.play(FRAMES, {
      take: (frames) => (desk.graph.outputs.mixToDevice(device, frames), device),
    });
    expect(heard).toEqual([ones, ones, b, a]);
  });
});

describe('automation', () => {
  const automated = (param, points, rest = {}) =>
    mix({ tracks: [trackOf('A', 'ones', { automation: [{ param, points }], ...rest })] }, files, FRAMES)[0];
  const fade = [
    { at: 640, value: -12 },
    { at: 4800, value: 0 },
  ];
  const fadeAt = (frame) => fromDb(-12 + 12 * Math.min(1, Math.max(0, (frame - 640) / 4160)));

  test('is linear in the unit of its parameter, and replaces the static value', () => {
    expectClose(automated('gainDb', fade, { gainDb: -40 }), fadeAt, 2e-5);
  });

  test("reaches an effect's parameter, by its id or its place", () => {
    for (const param of ['effects.gain.gainDb', 'effects[0].params.gainDb']) {
      expectClose(automated(param, fade, { effects: [{ type: 'gain' }] }), fadeAt, 2e-5);
    }
  });

  test('bends with a curve', () => {
    const left = automated('gainDb', [
      { at: 0, value: -12, curve: 3 },
      { at: 4800, value: 0 },
    ]);
    expect(left[2400]).toBeCloseTo(fromDb(-12 + (12 * Math.expm1(1.5)) / Math.expm1(3)), 6);
  });

  test('is ignored in the mode off', () => {
    expect(automated('gainDb', fade, { automationMode: 'off' })).toEqual(ones);
  });

  test('stays in time behind an effect with latency', () => {
    const effects = [{ type: 'limiter', bypass: true }, { type: 'gain' }];
    expectClose(automated('gainDb', fade, { effects }), fadeAt, 2e-5);
    expectClose(automated('effects.gain.gainDb', fade, { effects }), fadeAt, 2e-5);
  });
});

describe('delay compensation', () => {
  // The limiter has latency, and passes quiet audio unchanged.
  const late = { type: 'limiter', params: { ceilingDb: 0 } };
  const quiet = { quiet: [a.map((sample) => sample / 8), b.map((sample) => sample / 8)] };

  test('lines up outputs, sends and nested buses', () => {
    const json = {
      tracks: [
        trackOf('Late', 'quiet', { effects: [late, late], output: 'Bus' }),
        trackOf('Early', 'quiet', { invert: true, sends: [{ to: 'Bus', preFader: true }] }),
        trackOf('Middle', 'quiet', { effects: [late], output: 'Bus' }),
      ],
      buses: [{ name: 'Bus', effects: [late] }],
    };
    expect(new MemoryDesk(json, quiet).graph.outputs.latencyFrames).toBeGreaterThan(0);
    expect(peak(mix(json, quiet, FRAMES)[0])).toBe(0);
  });

  test.each(['key', 'target'])('lines up a sidechain when the %s is late', (slower) => {
    const key = signal(FRAMES, (frame) => (frame >= 2000 ? 0.25 : 0));
    const ducked = (keyEffects, targetEffects) => {
      const compressor = { type: 'compressor', sidechain: 'Key', params: { thresholdDb: -40, ratio: 10 } };
      const tracks = [
        trackOf('Target', 'quiet', { effects: [...targetEffects, compressor] }),
        trackOf('Key', 'key', { mute: true, effects: keyEffects }),
      ];
      return mix({ tracks }, { ...quiet, key: [key] }, FRAMES)[0];
    };
    const reference = ducked([], []);
    expect(peak(reference.subarray(4000))).toBeLessThan(peak(quiet.quiet[0]) / 4);
    expect(maxDifference(slower === 'key' ? ducked([late], []) : ducked([], [late]), reference)).toBeLessThan(
      1e-7,
    );
  });

  test('still holds after the latency changes during play', () => {
    const long = { quiet: [noise(40_000, { amplitude: 0.1 })] };
    const desk = new MemoryDesk(
      { tracks: [trackOf('A', 'quiet'), trackOf('B', 'quiet', { invert: true })] },
      long,
    );
    desk.play(5000);
    desk.edit({ type: 'addEffect', strip: 'A', effect: late });
    expect(peak(desk.play(10_000)[0])).toBeLessThan(1e-7);
    desk.edit({ type: 'removeEffect', strip: 'A', effect: 'limiter' });
    expect(peak(desk.play(10_000)[0])).toBeLessThan(1e-7);
    expect(desk.graph.outputs.latencyFrames).toBe(0);
  });
});
