import { expect, test } from 'vitest';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { valueAtFrame } from '../../engine/session/params.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { AutomationRecorder } from './automation-recorder.ts';

const RATE = 48_000;

/** A track whose volume lane is a flat -3 dB, and a hand on its fader. */
function desk(automationMode, json = {}) {
  const points = [0, 10].map((seconds) => ({ at: seconds * RATE, value: -3 }));
  const tracks = [{ name: 'A', automationMode, automation: [{ param: 'gainDb', points }] }];
  let session = parseSession({ version: 1, tracks, ...json });
  let frame = 0;
  const recorder = new AutomationRecorder((edit) => (session = applyEdit(session, edit)));
  recorder.start(session, 0);
  return {
    recorder,
    playTo(seconds) {
      while (frame < seconds * RATE) recorder.advance(session, (frame += RATE / 10));
    },
    jumpTo: (seconds) => recorder.advance(session, (frame = seconds * RATE)),
    move: (value, isHeld) =>
      recorder.take(session, { type: 'setParam', strip: 'A', param: 'gainDb', value }, frame, isHeld),
    levelsAt(...seconds) {
      recorder.stop(frame);
      return seconds.map((time) => valueAtFrame(session.tracks[0], 'gainDb', 0, time * RATE));
    },
  };
}

test.each([
  ['read', [-3, -3, -3, -3]],
  ['touch', [-3, -20, -3, -3]],
  ['latch', [-3, -20, -20, -3]],
  ['write', [-3, -20, -20, -3]],
])('in %s mode, a fader held from 1 s to 2 s of 4 s leaves %j', (mode, levels) => {
  const { playTo, move, levelsAt } = desk(mode);
  playTo(1);
  expect(move(-20, true)).toBe(mode !== 'read');
  playTo(2);
  move(-20, false);
  playTo(4);
  expect(levelsAt(0.5, 1.5, 3, 5)).toEqual(levels);
});

test('write mode flattens a lane that nobody touches', () => {
  const points = [
    { at: 0, value: 0 },
    { at: 10 * RATE, value: -10 },
  ];
  const { playTo, levelsAt } = desk('write', {
    tracks: [{ name: 'A', automationMode: 'write', automation: [{ param: 'gainDb', points }] }],
  });
  playTo(4);
  const [during, after] = levelsAt(3, 6);
  expect(during).toBe(0);
  expect(after).toBeCloseTo(-6, 6);
});

test('a cancelled gesture records nothing', () => {
  const { playTo, move, recorder, levelsAt } = desk('touch');
  playTo(1);
  move(-20, true);
  playTo(2);
  recorder.cancelHeld();
  expect(levelsAt(1.5)).toEqual([-3]);
});

test('a latched pass runs to the end of a loop and goes on from its start', () => {
  const { playTo, jumpTo, move, levelsAt } = desk('latch', {
    loop: { start: RATE, end: 4 * RATE, enabled: true },
  });
  playTo(3);
  move(-20, false);
  playTo(3.9);
  jumpTo(1.1);
  playTo(2);
  expect(levelsAt(0.5, 1.05, 2.5, 3.95, 5)).toEqual([-3, -20, -3, -20, -3]);
});
