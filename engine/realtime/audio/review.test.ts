import { expect, it, onTestFinished } from 'vitest';
import { HandClocked } from '../../../test/rig/hand-clocked.ts';
import { signal, trackOf } from '../../../test/rig/sessions.ts';
import { largestStep, maxDifference, noise, rms, sine } from '../../../test/rig/signals.ts';

const FRAMES = 400_000;
const tone = sine(400, FRAMES, { amplitude: 0.5 });
const hiss = noise(FRAMES, { amplitude: 0.5 });
const bursts = signal(FRAMES, (frame) => (frame < 20_000 ? 0 : hiss[frame] * 0.997 ** (frame % 20_000)));

function open(samples, tracks = [], options = {}) {
  const desk = new HandClocked(
    { tracks: [trackOf('A', 'a'), ...tracks] },
    { a: [samples, samples] },
    options,
  );
  onTestFinished(() => desk.close());
  return Object.assign(desk, {
    review: (speed) => desk.send({ type: 'review', speed }),
    start: (run = 1, frame = 0) =>
      desk.send({ type: 'roll', run, frame, untilFrame: null, countInFrames: 0 }),
    playhead: (run = 1) => desk.clock.timelineAt(run, desk.conductor.streamFrame),
    /** Plays on, and gives what was heard meanwhile. */
    listen(frames) {
      const from = desk.stream.frame;
      desk.run(frames);
      return desk.between(from, frames);
    },
  });
}

const cyclesIn = (samples) => samples.filter((sample, frame) => sample >= 0 && samples[frame - 1] < 0).length;

it.each([
  [0.5, 64],
  [1.25, 300],
  [2, 4096],
])('plays at %d times the speed, and at the same pitch and level, in blocks of %i', (speed, blockFrames) => {
  const desk = open(tone, [], { blockFrames });
  desk.review(speed);
  desk.start();
  while (desk.playhead() < 20_000) desk.run(1);
  const [playhead, deviceFrame] = [desk.playhead(), desk.stream.frame];
  const heard = desk.listen(48_000);
  expect(desk.playhead() - playhead).toBe(speed * (desk.stream.frame - deviceFrame));
  expect(Math.abs(cyclesIn(heard) - 400)).toBeLessThanOrEqual(1);
  expect(rms(heard)).toBeCloseTo(rms(tone), 2);
  expect([desk.stream.lateFrames, desk.clock.dropouts]).toEqual([0, 0]);
});

it('has the playhead on each hit as it is heard, through changes of speed, a jump and lost time', () => {
  const desk = open(bursts, [], { blockFrames: 64 });
  const errors = [];
  let run = 1;
  const listen = (frames) => {
    for (let done = 0, quiet = 0; done < frames; done += 64) {
      const isHit = desk.listen(64).some((sample) => Math.abs(sample) > 0.2);
      if (isHit && quiet > 3000) errors.push(((desk.playhead(run) + 10_000) % 20_000) - 10_000);
      quiet = isHit ? 0 : quiet + 64;
    }
  };
  desk.start();
  for (const speed of [1, 2, 0.5, 1.5]) {
    desk.review(speed);
    listen(50_000);
  }
  desk.start(++run, 30_000);
  listen(50_000);
  desk.lose(1000);
  listen(50_000);
  expect(errors.length).toBeGreaterThan(14);
  expect(Math.max(...errors.map(Math.abs))).toBeLessThan(250);
});

it('changes speed without a click, and is the mix again, sample for sample, once it is back at 1', () => {
  const desk = open(tone);
  desk.start();
  desk.run(30_000);
  const heard = [2, 0.5, 1].flatMap((speed) => (desk.review(speed), [...desk.listen(24_000)]));
  expect(largestStep(Float32Array.from(heard))).toBeLessThan(1.2 * largestStep(tone));
  const playhead = desk.playhead();
  expect(maxDifference(desk.listen(9000), tone.subarray(playhead, playhead + 9000))).toBe(0);
  expect([desk.stream.lateFrames, desk.clock.dropouts]).toEqual([0, 0]);
});

it('does not wait for an input that is monitored through effects, and has it back afterwards', () => {
  const desk = open(tone, [{ name: 'Mic', monitor: 'on', effects: [{ type: 'gain' }] }]);
  const mean = (samples) => samples.reduce((sum, sample) => sum + sample) / samples.length;
  desk.inputAt = () => 0.25;
  desk.review(1.5);
  desk.start();
  desk.run(40_000);
  const reviewed = desk.listen(12_000);
  desk.review(1);
  desk.run(24_000);
  expect([rms(reviewed) / rms(tone), mean(reviewed), mean(desk.listen(12_000))]).toEqual(
    [1, 0, 0.25].map((value) => expect.closeTo(value, 2)),
  );
});
