import { describe, expect, it, onTestFinished } from 'vitest';
import { HandClocked } from '../../../test/rig/hand-clocked.ts';
import { mix, signal, trackOf } from '../../../test/rig/sessions.ts';
import { fromDb, largestStep, maxDifference, noise, peak, sine, toDb } from '../../../test/rig/signals.ts';
import { NO_WATCH } from '../../graph/plan-types.ts';
import { METER_STRIDE } from '../../session/meters.ts';
import { passesOf } from '../recording/passes.ts';

const hiss = noise(200_000, { amplitude: 0.25 });
const files = { hiss: [hiss, hiss], level: [0, 1].map(() => signal(200_000, () => 0.5)) };
const hissing = (settings = {}, track = {}) => ({ tracks: [trackOf('Hiss', 'hiss', track)], ...settings });
const level = (settings = {}, track = {}) => ({ tracks: [trackOf('Level', 'level', track)], ...settings });
const expectSame = (heard, expected) =>
  expect([heard.length, maxDifference(heard, expected)]).toEqual([expected.length, 0]);

function open(...args) {
  const desk = new HandClocked(...args);
  onTestFinished(() => desk.close());
  return desk;
}

describe('playback', () => {
  it.each([64, 300, 4096])('is the mixdown, sample for sample, in blocks of %i', (blockFrames) => {
    const effects = [{ type: 'granular' }, { type: 'limiter' }, { type: 'delay' }];
    const json = hissing(
      {},
      {
        effects,
        automation: [
          {
            param: 'gainDb',
            points: [
              { at: 0, value: 0 },
              { at: 9000, value: -20 },
            ],
          },
        ],
      },
    );
    const desk = open(json, files, { blockFrames });
    desk.roll(9000, { frame: 50_000 });
    const start = desk.roll(40_000, { run: 2 });
    expectSame(desk.between(start, 20_000), mix(json, files, 20_000)[0]);
  });

  it.each([
    [5000, 5777],
    [1234, 120_001],
  ])('loops from %i to %i without a gap', (start, end) => {
    const desk = open(hissing({ loop: { enabled: true, start, end } }), files);
    const first = desk.roll(260_000);
    const expected = signal(
      250_000,
      (frame) => hiss[frame < end ? frame : start + ((frame - end) % (end - start))],
    );
    expectSame(desk.between(first, 250_000), expected);
  });

  it('reads automation anew on each turn of a loop', () => {
    const points = [0, 4000, 5000].map((at) => ({ at, value: at < 5000 ? 0 : -20 }));
    const loop = { enabled: true, start: 0, end: 9600 };
    const desk = open(level({ loop }, { automation: [{ param: 'gainDb', points }] }), files);
    const first = desk.roll(30_000);
    expectSame(desk.between(first + 9600 + 1000, 8000), desk.between(first + 1000, 8000));
  });

  it('stops where it was told to, past a loop, and says when that has been heard', () => {
    const desk = open(hissing({ loop: { enabled: true, start: 0, end: 1000 } }), files);
    const first = desk.roll(12_000, { untilFrame: 5000 });
    expectSame(desk.between(first, 5000), hiss.subarray(0, 5000));
    expect(peak(desk.between(first + 5256, 2000))).toBe(0);
    expect(desk.reports).toContainEqual({ type: 'ended', run: 1 });
  });

  it('does not click at a stop, a scrub, or an edit of the clip that is playing', () => {
    const desk = open(level(), files);
    const first = desk.roll(3000);
    desk.edit({
      type: 'setClips',
      clips: [desk.desk.session.tracks[0].clips[0].id],
      changes: { gainDb: -20 },
    });
    desk.run(9000);
    expect(desk.heard.at(-1)).toBeCloseTo(0.05, 6);
    desk.send({ type: 'park', frame: 0 });
    desk.run(6000);
    expect(desk.heard.at(-1)).toBe(0);
    desk.send({ type: 'scrub', frame: 100_000 });
    desk.run(12_000);
    expect(peak(desk.between(first + 18_000, 12_000))).toBeCloseTo(0.05, 6);
    expect(desk.heard.at(-1)).toBe(0);
    expect(largestStep(desk.between(first, 30_000))).toBeLessThan(0.002);
  });

  it('waits for the disk to start, plays 1.5 s into a stall, and is in time after it', () => {
    const desk = open(hissing(), files);
    desk.isDiskStalled = true;
    expect(desk.roll(3000)).toBeUndefined();
    desk.isDiskStalled = false;
    desk.run(3000);
    desk.isDiskStalled = true;
    desk.run(100_000);
    desk.isDiskStalled = false;
    desk.run(15_000);
    const [{ streamFrame: first }] = desk.clock.legsFrom(0);
    expectSame(desk.between(first, 75_000), hiss.subarray(0, 75_000));
    expectSame(desk.between(first + 104_000, 5000), hiss.subarray(104_000, 109_000));
    expect(desk.reports.filter(({ type }) => type === 'starved')).toHaveLength(1);
  });

  it('starts from its first frame, though time was lost just before', () => {
    const desk = open(hissing(), files);
    desk.run(30_000);
    desk.lose(20_000);
    expectSame(desk.between(desk.roll(5000), 5000), hiss.subarray(0, 5000));
  });

  it('lets lost time pass, around the loop too, so that passes stay in place', () => {
    const desk = open(hissing({ loop: { enabled: true, start: 0, end: 10_000 } }), files);
    const first = desk.roll(6000);
    desk.lose(7001);
    desk.run(19_000);
    expectSame(desk.between(first + 20_000, 9000), hiss.subarray(0, 9000));
    expect(desk.clock.dropouts).toBe(1);
    expect(passesOf(desk.clock.legsFrom(0), first + 600, first + 21_000, 500)).toEqual([
      { start: 100, offset: 0, length: 9900 },
      { start: 0, offset: 9900, length: 10_000 },
      { start: 0, offset: 19_900, length: 500 },
    ]);
  });
});

describe('the metronome', () => {
  it('counts in, and then clicks on the beats as they are heard behind an effect with latency', () => {
    const tracks = [{ name: 'Late', effects: [{ type: 'limiter' }] }];
    const desk = open({ tracks, tempo: { bpm: 133 }, metronome: { enabled: true } }, files);
    const beatFrames = (48_000 * 60) / 133;
    const first = desk.roll(50_000, { countInFrames: Math.round(4 * beatFrames) });
    const onsets = desk.heard.flatMap((sample, frame) =>
      sample !== 0 && !desk.heard[frame - 1] && !desk.heard[frame - 2] ? frame - first : [],
    );
    expect(desk.desk.graph.outputs.latencyFrames).toBeGreaterThan(0);
    expect(onsets).toEqual([-4, -3, -2, -1, 0, 1, 2].map((beat) => Math.round(beat * beatFrames)));
  });
});

describe('a loop behind an effect with latency', () => {
  it('has the automation of the audio that is heard, also as it turns', () => {
    const effects = [{ type: 'convolver', params: { file: 'click', latency: 8192, mix: 1 } }];
    const automation = [
      {
        param: 'gainDb',
        points: [
          { at: 0, value: -144 },
          { at: 20_000, value: -144 },
          { at: 23_000, value: 0 },
        ],
      },
    ];
    const json = level({ loop: { enabled: true, start: 24_000, end: 48_000 } }, { effects, automation });
    const desk = open(json, { ...files, click: [Float32Array.of(1)] });
    const heard = desk.between(desk.roll(96_000, { frame: 24_000 }), 96_000);
    expect(heard[0]).toBeGreaterThan(0.1);
    expect(largestStep(heard)).toBeLessThan(1e-4);
  });
});

describe('a start in mid-song', () => {
  it.each([
    ['reverb', { decay: 0.5, modulation: 0 }],
    ['delay', { time: 0.05 }],
    ['granular', {}],
    ['limiter', { ceilingDb: -20 }],
  ])('has what the %s has there in the export, and nothing from before the start', (type, params) => {
    const json = hissing({}, { effects: [{ type, params }] });
    const desk = open(json, files);
    const first = desk.roll(10_000, { frame: 150_001 });
    const exported = mix(json, files, 160_001)[0].subarray(150_001);
    expect(toDb(maxDifference(desk.between(first, 10_000), exported))).toBeLessThan(-90);
    expect(peak(desk.between(0, first))).toBe(0);
  });

  it('goes straight through a loop that ends within its pre-roll', () => {
    const json = hissing(
      { loop: { enabled: true, start: 1000, end: 50_000 } },
      { effects: [{ type: 'gain' }] },
    );
    const desk = open(json, files);
    expectSame(desk.between(desk.roll(5000, { frame: 50_000 }), 5000), hiss.subarray(50_000, 55_000));
  });
});

it('rehearses a new kind of effect while nothing sounds, unheard and unseen', () => {
  const desk = open(hissing({}, { effects: [{ type: 'reverb' }] }), files);
  desk.watch = NO_WATCH;
  desk.load();
  desk.run(30_000);
  expect(desk.pool[0].player.share.groups[0].frame).toBeGreaterThan(65_536);
  expect([peak(desk.heard), peak(desk.telemetry().levels)]).toEqual([0, 0]);
});

it('rehearses before the first start, however long the threads take to load', () => {
  const desk = open(hissing(), files);
  desk.isPoolStalled = true;
  desk.run(96_000);
  desk.isPoolStalled = false;
  desk.run(30_000);
  expect(desk.pool[0].player.share.groups[0].frame).toBeGreaterThan(65_536);
  expect([peak(desk.heard), desk.clock.dropouts]).toEqual([0, 0]);
});

describe('the pool', () => {
  const heavy = [{ type: 'voice' }, { type: 'granular' }];
  const band = {
    tracks: Array.from({ length: 12 }, (_, index) => ({
      ...trackOf(`T${index}`, 'hiss', { gainDb: -index, output: index % 2 ? 'Bus' : 'master' }),
      effects: [...heavy, { type: 'compressor', sidechain: index > 0 ? `T${index - 1}` : null }],
      sends: [{ to: 'Room', preFader: index === 3 }],
    })),
    buses: [
      { name: 'Bus', effects: [{ type: 'limiter' }] },
      { name: 'Room', effects: [{ type: 'reverb' }] },
    ],
  };

  it.each([1, 2])('of %i gives the samples of one graph, through buses, sends and keys', (threads) => {
    const desk = open(band, files, { threads, blockFrames: 128 });
    expectSame(desk.between(desk.roll(6000), 6000), mix(band, files, 6000)[0]);
    expect([desk.pool.length, desk.stream.lateFrames]).toEqual([threads, 0]);
  });

  it('may stand still for 60 ms without a frame being wrong', () => {
    const desk = open(hissing(), files, { blockFrames: 128 });
    const first = desk.roll(3000);
    desk.isPoolStalled = true;
    desk.run(2880);
    desk.isPoolStalled = false;
    desk.run(9000);
    expectSame(desk.between(first, 14_000), hiss.subarray(0, 14_000));
  });

  it('is in time again after standing still for a second', () => {
    const desk = open(hissing(), files, { blockFrames: 1024 });
    const first = desk.roll(3000);
    desk.isPoolStalled = true;
    desk.run(48_000);
    desk.isPoolStalled = false;
    desk.run(20_000);
    expectSame(desk.between(first + 62_000, 9000), hiss.subarray(62_000, 71_000));
  });

  it('does not wait for a thread that has died, whose tracks come back in time', () => {
    const desk = open(hissing({ metronome: { enabled: true } }), files);
    const first = desk.roll(10_000);
    desk.killThread(1);
    desk.run(20_000);
    expect(peak(desk.between(first + 15_000, 9000))).toBe(0);
    expect(peak(desk.between(first + 24_000, 100))).toBeGreaterThan(0.1);
    desk.startThread(1);
    desk.load();
    desk.run(17_000);
    expectSame(desk.between(first + 37_000, 9000), hiss.subarray(37_000, 46_000));
  });
});

describe('a move of a fader or knob', () => {
  const points = Array.from({ length: 10_000 }, (_, index) => ({
    at: 20 * index,
    value: 1 + (index % 2) / 1e6,
  }));
  const json = level(
    { buses: [{ name: 'Bus', mute: true }] },
    {
      effects: [{ type: 'gain' }],
      sends: [{ to: 'Bus' }],
      automation: [{ param: 'width', points }],
    },
  );

  it.each([
    [{ type: 'setStrip', strip: 'Level', changes: { gainDb: -20 } }, 0.05],
    [{ type: 'setStrip', strip: 'master', changes: { gainDb: -20 } }, 0.05],
    [{ type: 'setEffect', strip: 'Level', effect: 'gain', params: { gainDb: -20 } }, 0.05],
    [{ type: 'setSend', strip: 'Level', to: 'Bus', gainDb: -20 }, 0.5],
  ])(
    'crosses as one small event beside a lane of 10,000 points, and is heard within 100 ms: %j',
    (edit, after) => {
      const desk = open(json, files, { blockFrames: 128 });
      desk.roll(3000);
      desk.sent = [];
      desk.edit(edit);
      expect(desk.sent).toEqual([expect.objectContaining({ type: 'value', value: -20 })]);
      desk.run(4700);
      expect(desk.heard.at(-1) < 0.49).toBe(after < 0.5);
      desk.run(2000);
      expect(desk.heard.at(-1)).toBeCloseTo(after, 5);
    },
  );
});

describe.each([
  ['dry', []],
  ['through an effect', [{ type: 'gain' }]],
])('monitoring %s', (_name, effects) => {
  /** The clip is at 0.5 and the input at 0.125. */
  it.each([
    ['off', [0, 0.5, 0, 0.5]],
    ['on', [0.125, 0.625, 0.125, 0.625]],
    ['auto', [0.125, 0.5, 0.125, 0.5]],
  ])('%s: stopped, before the punch, in it and after it', (monitor, expected) => {
    const punch = { enabled: true, start: 3000, end: 6000 };
    const desk = open(level({ punch }, { armed: true, monitor, effects }), files);
    desk.inputAt = () => 0.125;
    desk.recordingIds = ['Level'];
    desk.load();
    desk.run(9000);
    const first = desk.roll(9000);
    expect([8999, first + 2999, first + 3600, first + 6600].map((frame) => desk.heard[frame])).toEqual(
      expected,
    );
    expect(desk.stream.lateFrames).toBe(0);
  });

  it('follows the faders, the pan, a send and automation', () => {
    const automation = [{ param: 'gainDb', points: [{ at: 0, value: -6 }] }];
    const track = {
      name: 'Mic',
      monitor: 'on',
      inputs: [0],
      channels: 1,
      pan: -1,
      gainDb: -6,
      sends: [{ to: 'Bus' }],
    };
    const desk = open({ tracks: [{ ...track, effects }], buses: [{ name: 'Bus', automation }] }, files);
    desk.inputAt = () => 0.5;
    desk.run(9000);
    expect(desk.heard.at(-1)).toBeCloseTo(0.5 * fromDb(-6) * (1 + fromDb(-6)), 6);
    expect(desk.stream.routes.length > 0).toBe(effects.length === 0);
  });

  it('puts a microphone on a 5.1 track in the centre, which a stereo device hears folded down', () => {
    const surround = { channels: 6, layout: '5.1' };
    const track = { name: 'Mic', monitor: 'on', inputs: [0], effects, ...surround };
    const desk = open({ tracks: [track], master: surround }, files);
    desk.inputAt = () => 0.5;
    desk.run(9000);
    expect(desk.heard.at(-1)).toBeCloseTo(0.5 * Math.SQRT1_2, 6);
  });

  it('is not delayed by a pitch shift on another track, and its own clips stay in time with that', () => {
    const late = trackOf('Late', 'hiss', { mute: true, effects: [{ type: 'pitch-shift' }] });
    const desk = open({ tracks: [late, trackOf('Mic', 'hiss', { monitor: 'on', effects })] }, files, {
      blockFrames: 128,
    });
    const first = desk.roll(9000);
    expect(desk.desk.graph.outputs.latencyFrames).toBeGreaterThan(2000);
    expectSame(desk.between(first, 9000), hiss.subarray(0, 9000));
    const tapFrame = desk.stream.frame + 100;
    desk.inputAt = (frame) => Number(frame === tapFrame);
    desk.run(6000);
    expect(desk.heard.findIndex((sample) => sample > 0.7) - tapFrame).toBe(effects.length === 0 ? 0 : 256);
  });

  it('does not disturb the mix when it begins and ends during play', () => {
    const json = {
      tracks: [trackOf('Hiss', 'hiss', { effects, sends: [{ to: 'Bus' }] })],
      buses: [{ name: 'Bus', effects: effects.map(() => ({ type: 'reverb' })) }],
    };
    const desk = open(json, files, { blockFrames: 128 });
    const first = desk.roll(6000);
    for (const monitor of ['on', 'off']) {
      desk.edit({ type: 'setStrip', strip: 'Hiss', changes: { monitor } });
      // The strips stay on the pool until the transport stops, and it has to take its turn within each block.
      desk.stream.minLeadFrames = 384;
      desk.conductor.followFormat();
      desk.run(9000);
    }
    expectSame(desk.between(first, 24_000), mix(json, files, 24_000)[0]);
  });
});

describe('telemetry', () => {
  const tone = sine(1000, 96_000, { amplitude: 0.1 });
  function watching(track, watch) {
    const desk = open(
      { tracks: [trackOf('Tone', 'tone', track)] },
      { tone: [tone, tone] },
      { blockFrames: 1024 },
    );
    desk.watch = { ...NO_WATCH, ...watch };
    desk.load();
    return desk;
  }

  it("gives a sine's peak, loudness and pitch, and goes quiet once the sound has", () => {
    const desk = watching();
    desk.roll(60_000);
    const { levels, master } = desk.telemetry();
    expect(levels[0]).toBeCloseTo(0.1, 5);
    expect(master.momentaryLufs).toBeCloseTo(-20, 1);
    expect(master.correlation).toBeCloseTo(1, 5);
    const loudestBin = master.spectrumDb.indexOf(Math.max(...master.spectrumDb));
    expect(Math.abs(20 * 1000 ** (loudestBin / 191) - 1000)).toBeLessThan(25);

    desk.send({ type: 'park', frame: 0 });
    desk.run(280_000);
    desk.telemetry();
    desk.run(20_000);
    expect(desk.telemetry()).toBeNull();
  });

  it('shows a sound when it is heard, and not when it is rendered', () => {
    const desk = watching();
    desk.roll(-1100);
    expect(desk.telemetry().levels[0]).toBe(0);
    desk.run(3000);
    expect(desk.telemetry().levels[0]).toBeGreaterThan(0.09);
  });

  it('brings a probe, a display and the point that is listened to from another thread', () => {
    const point = { strip: 'Tone', effect: null, stage: null };
    const effects = [{ type: 'compressor', params: { thresholdDb: -40 } }];
    const desk = watching({ effects, gainDb: -30 }, { strip: 'Tone', probes: [point], listen: point });
    const first = desk.roll(20_000);
    const { probes, displays } = desk.telemetry();
    expect(peak(probes[0].waveform)).toBeCloseTo(0.1, 5);
    expect(peak(displays.compressor)).toBeGreaterThan(1);
    expect(maxDifference(desk.between(first + 9000, 9000), tone.subarray(9000, 18_000))).toBeLessThan(1e-7);
  });

  it('shows a dry monitored input on its strip and on the master', () => {
    const desk = watching({ monitor: 'on' });
    desk.inputAt = () => 0.25;
    desk.run(9000);
    const { levels, inputPeaks } = desk.telemetry();
    expect([inputPeaks[0], levels[0], levels[METER_STRIDE]]).toEqual([0.25, 0.25, 0.25]);
  });
});
