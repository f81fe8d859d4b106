import { describe, expect, it } from 'vitest';
import { HandClocked } from '../../../test/rig/hand-clocked.ts';
import { mix, signal, trackOf } from '../../../test/rig/sessions.ts';
import { largestStep, maxDifference, noise, peak, sine } from '../../../test/rig/signals.ts';
import { NO_WATCH } from '../../graph/plan-types.ts';
import { passesOf } from '../recording/passes.ts';

const hiss = noise(200_000, { amplitude: 0.25 });
const files = { hiss: [hiss, hiss], level: [0, 1].map(() => signal(200_000, () => 0.5)) };
const hissing = (settings = {}, track = {}) => ({ tracks: [trackOf('Hiss', 'hiss', track)], ...settings });
const level = (settings = {}, track = {}) => ({ tracks: [trackOf('Level', 'level', track)], ...settings });
const expectSame = (heard, expected) =>
  expect([heard.length, maxDifference(heard, expected)]).toEqual([expected.length, 0]);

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
    const desk = new HandClocked(json, files, blockFrames);
    desk.roll(9000, { frame: 50_000 });
    const start = desk.roll(40_000, { run: 2 });
    expectSame(desk.between(start, 20_000), mix(json, files, 20_000)[0]);
  });

  it.each([
    [5000, 5777],
    [1234, 120_001],
  ])('loops from %i to %i without a gap', (start, end) => {
    const desk = new HandClocked(hissing({ loop: { enabled: true, start, end } }), files);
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
    const desk = new HandClocked(level({ loop }, { automation: [{ param: 'gainDb', points }] }), files);
    const first = desk.roll(30_000);
    expectSame(desk.between(first + 9600 + 1000, 8000), desk.between(first + 1000, 8000));
  });

  it('stops where it was told to, past a loop, and says when that has been heard', () => {
    const desk = new HandClocked(hissing({ loop: { enabled: true, start: 0, end: 1000 } }), files);
    const first = desk.roll(9000, { untilFrame: 5000 });
    expectSame(desk.between(first, 5000), hiss.subarray(0, 5000));
    expect(peak(desk.between(first + 5256, 2000))).toBe(0);
    expect(desk.reports).toContainEqual({ type: 'ended', run: 1 });
  });

  it('does not click at a stop, a scrub, or an edit of the clip that is playing', () => {
    const desk = new HandClocked(level(), files);
    const first = desk.roll(3000);
    desk.edit({
      type: 'setClips',
      clips: [desk.desk.session.tracks[0].clips[0].id],
      changes: { gainDb: -20 },
    });
    desk.run(3000);
    expect(desk.heard.at(-1)).toBeCloseTo(0.05, 6);
    desk.send({ type: 'park', frame: 0 });
    desk.run(3000);
    expect(desk.heard.at(-1)).toBe(0);
    desk.send({ type: 'scrub', frame: 100_000 });
    desk.run(6000);
    expect(peak(desk.between(9000, 6000))).toBeCloseTo(0.05, 6);
    expect(desk.heard.at(-1)).toBe(0);
    expect(largestStep(desk.between(first, 15_000))).toBeLessThan(0.002);
  });

  it('waits for the disk to start, plays 1.5 s into a stall, and is in time after it', () => {
    const desk = new HandClocked(hissing(), files);
    desk.isDiskStalled = true;
    expect(desk.roll(3000)).toBeUndefined();
    desk.isDiskStalled = false;
    desk.run(3000);
    desk.isDiskStalled = true;
    desk.run(100_000);
    desk.isDiskStalled = false;
    desk.run(9000);
    const [{ streamFrame: first }] = desk.clock.legsFrom(0);
    expectSame(desk.between(first, 75_000), hiss.subarray(0, 75_000));
    expectSame(desk.between(first + 104_000, 5000), hiss.subarray(104_000, 109_000));
    expect(desk.reports.filter(({ type }) => type === 'starved')).toHaveLength(1);
  });

  it('lets lost time pass, around the loop too, so that passes stay in place', () => {
    const desk = new HandClocked(hissing({ loop: { enabled: true, start: 0, end: 10_000 } }), files);
    const first = desk.roll(6000);
    desk.renderer.dropout(7001);
    desk.run(9000);
    expectSame(desk.between(first + 14_000, 5000), hiss.subarray(4000, 9000));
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
    const desk = new HandClocked({ tracks, tempo: { bpm: 133 }, metronome: { enabled: true } }, files);
    const beatFrames = (48_000 * 60) / 133;
    const first = desk.roll(140_000, { countInFrames: Math.round(4 * beatFrames) });
    const onsets = desk.heard.flatMap((sample, frame) =>
      sample !== 0 && !desk.heard[frame - 1] && !desk.heard[frame - 2] ? frame - first : [],
    );
    expect(desk.desk.graph.latencyFrames).toBeGreaterThan(0);
    expect(onsets).toEqual([-4, -3, -2, -1, 0, 1, 2].map((beat) => Math.round(beat * beatFrames)));
  });
});

describe('monitoring', () => {
  /** The clip is at 0.5 and the input at 0.125. */
  it.each([
    ['off', [0, 0.5, 0, 0.5]],
    ['on', [0.125, 0.625, 0.125, 0.625]],
    ['auto', [0.125, 0.5, 0.125, 0.5]],
  ])('%s: stopped, before the punch, in it and after it', (monitor, expected) => {
    const punch = { enabled: true, start: 3000, end: 6000 };
    const desk = new HandClocked(level({ punch }, { armed: true, monitor }), files);
    desk.inputAt = () => 0.125;
    desk.run(3000);
    desk.send({ type: 'recording', trackIds: [desk.desk.session.tracks[0].id] });
    const first = desk.roll(9000);
    expect([2999, first + 2999, first + 3300, first + 6300].map((frame) => desk.heard[frame])).toEqual(
      expected,
    );
  });
});

describe('telemetry', () => {
  it("gives a sine's peak, loudness and pitch, and goes quiet once the sound has", () => {
    const tone = sine(1000, 96_000, { amplitude: 0.1 });
    const desk = new HandClocked({ tracks: [trackOf('Tone', 'tone')] }, { tone: [tone, tone] }, 1024);
    desk.send({ type: 'watch', watch: NO_WATCH });
    desk.roll(60_000);
    const { levels, master } = desk.telemetry.drain();
    expect(levels[0]).toBeCloseTo(0.1, 5);
    expect(master.momentaryLufs).toBeCloseTo(-20, 1);
    expect(master.correlation).toBeCloseTo(1, 5);
    const loudestBin = master.spectrumDb.indexOf(Math.max(...master.spectrumDb));
    expect(Math.abs(20 * 1000 ** (loudestBin / 191) - 1000)).toBeLessThan(25);

    desk.send({ type: 'park', frame: 0 });
    desk.run(260_000);
    desk.telemetry.drain();
    desk.run(20_000);
    expect(desk.telemetry.drain()).toBeNull();
  });
});
