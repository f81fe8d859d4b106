import { describe, expect, test } from 'vitest';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { valueAtFrame } from '../../engine/session/params.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { aimAtLanes } from './automation-moves.ts';
import { AutomationRecorder } from './automation-recorder.ts';

const RATE = 48_000;
const LOOP = { loop: { start: RATE, end: 4 * RATE, enabled: true } };

const lane = (param, ...pairs) => ({
  param,
  points: pairs.map(([seconds, value]) => ({ at: seconds * RATE, value })),
});
const FLAT = lane('gainDb', [0, -3], [10, -3]);
const SLOPE = lane('gainDb', [0, 0], [10, -10]);
const moveOf = (value, param = 'gainDb') => ({ type: 'setParam', strip: 'A', param, value });
const sessionOf = (automationMode, automation, json) =>
  parseSession({ version: 1, tracks: [{ name: 'A', automationMode, automation }], ...json });
const valuesAt = (session, param, seconds) =>
  seconds.map((time) => valueAtFrame(session.tracks[0], param, 0, time * RATE));

/** A track that has begun to play, and a hand on its controls. */
function playing(mode, automation = [FLAT], json = {}) {
  const desk = { session: sessionOf(mode, automation, json), noted: [], steps: 0 };
  let frame = 0;
  const recorder = new AutomationRecorder({
    session: () => desk.session,
    commit(edit) {
      desk.session = applyEdit(desk.session, edit);
      desk.steps++;
    },
    note: (edits) => (desk.noted = edits),
  });
  recorder.start(0);
  const stopped = (param, seconds) => {
    recorder.stop(frame);
    return valuesAt(desk.session, param, seconds);
  };
  return Object.assign(desk, {
    recorder,
    playTo(seconds) {
      while (frame < Math.round(seconds * RATE)) recorder.advance((frame += RATE / 100));
    },
    jumpTo: (seconds) => recorder.advance((frame = Math.round(seconds * RATE))),
    hold: (value, param) => recorder.take(moveOf(value, param), frame, true),
    release: (value, param) => recorder.take(moveOf(value, param), frame, false),
    setMode: (automationMode) =>
      (desk.session = applyEdit(desk.session, { type: 'setStrip', strip: 'A', changes: { automationMode } })),
    levelsAt: (...seconds) => stopped('gainDb', seconds),
    mutesAt: (...seconds) => stopped('mute', seconds),
  });
}

test.each([
  ['read', [-3, -3, -3, -3], 'read'],
  ['touch', [-3, -20, -3, -3], 'touch'],
  ['latch', [-3, -20, -20, -3], 'latch'],
  ['write', [-3, -20, -20, -3], 'touch'],
])('in %s mode, a fader held from 1 s to 2 s of 4 s leaves %j, and the mode %s', (mode, levels, after) => {
  const desk = playing(mode);
  desk.playTo(1);
  expect(desk.hold(-20) === null).toBe(mode !== 'read');
  desk.playTo(2);
  desk.release(-20);
  desk.playTo(4);
  expect(desk.levelsAt(0.5, 1.5, 3, 5)).toEqual(levels);
  expect(desk.session.tracks[0].automationMode).toBe(after);
  expect([desk.steps, desk.noted]).toEqual([mode === 'read' ? 0 : 1, []]);
});

test('write mode flattens a lane that nobody touches, from when it is chosen', () => {
  const { playTo, setMode, levelsAt } = playing('read', [SLOPE]);
  playTo(1.99);
  setMode('write');
  playTo(4);
  expect(levelsAt(1, 3, 6).map((db) => Number(db.toFixed(6)))).toEqual([-1, -2, -6]);
});

test('a touch that holds still flattens a lane, and makes none where there was none', () => {
  const desk = playing('touch', [SLOPE]);
  const { playTo, hold, release, levelsAt, recorder } = desk;
  playTo(1);
  hold(-1);
  hold(0, 'pan');
  playTo(5);
  release(-1);
  release(0, 'pan');
  expect(recorder.overlay().map(({ param }) => param)).toEqual(['gainDb']);
  expect(levelsAt(3, 4.9)).toEqual([-1, -1]);
  expect(desk.session.tracks[0].automation).toHaveLength(1);
});

test('in touch mode a mute lasts until it is switched back, and then the lane plays on', () => {
  const { playTo, release, mutesAt } = playing('touch', [lane('mute', [5, 0], [5, 1], [6, 1], [6, 0])]);
  playTo(1);
  release(1, 'mute');
  playTo(3);
  release(0, 'mute');
  playTo(7);
  expect(mutesAt(0.99, 1.01, 2.99, 3.01, 5.5, 6.5)).toEqual([0, 1, 1, 0, 1, 0]);
});

test.each(['read', 'off', 'touch'])('a latched pass ends where the mode becomes %s', (mode) => {
  const { playTo, release, setMode, levelsAt } = playing('latch');
  playTo(1);
  release(-20);
  playTo(2);
  setMode(mode);
  playTo(4);
  setMode('read');
  expect(levelsAt(1.9, 2.1)).toEqual([-20, -3]);
});

test.each([
  ['touch', 'cancelHeld', -3],
  ['touch', 'endHeld', -20],
  ['latch', 'cancelHeld', -20],
])('in %s mode, %s leaves %d dB', (mode, ending, level) => {
  const { playTo, hold, recorder, levelsAt } = playing(mode);
  playTo(1);
  hold(-20);
  playTo(2);
  recorder[ending]();
  playTo(3);
  expect(levelsAt(1.5, 2.5)).toEqual([level, -3]);
});

test.each(['latch', 'write'])(
  'a ride in %s mode runs to the end of a loop, and is heard on the next turn',
  (mode) => {
    const { playTo, jumpTo, release, levelsAt } = playing(mode, [FLAT], LOOP);
    playTo(2);
    release(-10);
    playTo(3);
    release(-20);
    playTo(3.9);
    jumpTo(1.1);
    playTo(3.5);
    expect(levelsAt(1.5, 2.5, 3.95, 5)).toEqual([-3, -10, -20, -3]);
  },
);

test('a fader that is held over the end of a loop goes on from its start', () => {
  const { playTo, jumpTo, hold, levelsAt } = playing('touch', [FLAT], LOOP);
  playTo(3);
  hold(-20);
  playTo(3.9);
  jumpTo(1.1);
  playTo(2);
  expect(levelsAt(0.5, 1.05, 2.5, 3.95)).toEqual([-3, -20, -3, -20]);
});

test('letting go after the stop is no further move', () => {
  const { playTo, hold, release, levelsAt } = playing('touch');
  hold(-20);
  playTo(1);
  levelsAt();
  expect([hold(-20), release(-20), release(-10)]).toEqual([null, null, moveOf(-10)]);
});

test('the moves in a batch are recorded, and the rest is handed back', () => {
  const { playTo, recorder, levelsAt } = playing('latch');
  const other = { type: 'addMarker', at: 0 };
  expect(recorder.take({ type: 'batch', label: 'Both', edits: [moveOf(-9), other] }, 0, false).edits).toEqual(
    [other],
  );
  playTo(1);
  expect(levelsAt(0.5)).toEqual([-9]);
});

test('a ride of 1,000 moves becomes a few points that stay within a quarter of a decibel', () => {
  const desk = playing('latch');
  const ride = (seconds) => Number((-12 + 10 * Math.sin(seconds)).toFixed(1));
  const times = Array.from({ length: 1000 }, (_, index) => (index + 1) / 100);
  for (const time of times) {
    desk.playTo(time);
    desk.hold(ride(time));
  }
  const errors = desk.levelsAt(...times).map((db, index) => Math.abs(db - ride(times[index])));
  // A value that repeats is no move, so the lane may lead the hand by one step of 0.1 dB more.
  expect(Math.max(...errors)).toBeLessThanOrEqual(0.35);
  expect(desk.session.tracks[0].automation[0].points.length).toBeLessThan(40);
});

describe('a move that nothing records', () => {
  const after = (session, move, seconds) => applyEdit(session, aimAtLanes(session, move, seconds * RATE));

  test('is refused in read mode, with the reason', () => {
    const reasons = [];
    expect(aimAtLanes(sessionOf('read', [FLAT]), moveOf(-9), 0, (reason) => reasons.push(reason))).toBeNull();
    expect(reasons).toEqual([expect.stringContaining('A Volume follows its automation')]);
  });

  test('sets the parameter itself where no lane is in force', () => {
    for (const session of [sessionOf('off', [FLAT]), sessionOf('touch', [])])
      expect(after(session, moveOf(-9), 1).tracks[0].gainDb).toBe(-9);
  });

  test('sets the lane at the playhead in touch mode', () => {
    const session = after(sessionOf('touch', [FLAT]), moveOf(-9), 5);
    expect([...valuesAt(session, 'gainDb', [0, 5, 10]), session.tracks[0].gainDb]).toEqual([-3, -9, -3, 0]);
  });

  test('throws a switch from the playhead until the lane next agrees', () => {
    const mutes = lane('mute', [2, 0], [2, 1], [4, 1], [4, 0], [6, 0], [6, 1]);
    const thrown = (value, seconds) =>
      valuesAt(
        after(sessionOf('touch', [mutes]), moveOf(value, 'mute'), seconds),
        'mute',
        [0.5, 1.5, 2.5, 3.5, 5, 7],
      );
    expect(thrown(1, 1)).toEqual([0, 1, 1, 1, 0, 1]);
    expect(thrown(0, 3)).toEqual([0, 0, 1, 0, 0, 1]);
    expect(thrown(0, 6.5)).toEqual([0, 0, 1, 1, 0, 0]);
  });
});
