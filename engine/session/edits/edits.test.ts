import { applyPatches, enablePatches } from 'immer';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { EDIT_TYPES, drawEdit, drawFrom } from '../../../test/rig/random-edits.ts';
import { mix, signal } from '../../../test/rig/sessions.ts';
import { maxDifference, noise, seededRandom } from '../../../test/rig/signals.ts';
import { WavedeskError } from '../../errors.ts';
import { automationValueAt } from '../automation.ts';
import { diff } from '../diff.ts';
import { emptySession, parseSession } from '../parse.ts';
import { serialiseSession, sessionToJson } from '../serialise.ts';
import { applyEdit } from './apply.ts';
import { labelOf } from './registry.ts';

enablePatches();

const ramp = signal(10_000, (frame) => frame);
const files = {
  ramp: [ramp, ramp],
  one: [noise(10_000), noise(10_000)],
  two: [noise(10_000, { seed: 2 }), noise(10_000, { seed: 2 })],
};
const sessionOf = (...tracks) =>
  parseSession({ version: 1, tracks: tracks.map((track, index) => ({ name: 'AB'[index], ...track })) });
const edited = (session, ...edits) => edits.reduce(applyEdit, session);
const heard = (session, frames = 10_000) => mix(sessionToJson(session), files, frames)[0];
const spans = ({ clips }) => clips.map(({ start, offset, length }) => [start, offset, length]);
const clip = (start, length, rest = {}) => ({ file: 'ramp', start, length, ...rest });

test('any sequence of edits gives sessions that save, load and patch exactly', () => {
  const accepted = new Set();
  fc.assert(
    fc.property(fc.integer({ min: 1 }), (seed) => {
      const random = seededRandom(seed);
      let session = emptySession();
      for (let step = 0; step < 60; step++) {
        // Some edits need what only others make, so those not yet seen get more turns.
        const unseen = EDIT_TYPES.filter((type) => !accepted.has(type));
        const edit = drawEdit(drawFrom(session, random), [...EDIT_TYPES, ...Array(5).fill(unseen).flat()]);
        let next;
        try {
          next = applyEdit(session, JSON.parse(JSON.stringify(edit)));
        } catch (error) {
          expect(error).toBeInstanceOf(WavedeskError);
          continue;
        }
        accepted.add(edit.type);
        expect(labelOf(session, edit)).not.toMatch(/^$|undefined/);
        expect(JSON.stringify(parseSession(JSON.parse(serialiseSession(next))))).toBe(JSON.stringify(next));
        expect(JSON.stringify(applyPatches(session, diff(session, next)))).toBe(JSON.stringify(next));
        session = next;
      }
    }),
    { numRuns: 40, endOnFailure: true },
  );
  expect([...accepted].sort()).toEqual([...EDIT_TYPES].sort());
});

describe('clips', () => {
  const session = sessionOf(
    { clips: [clip(1000, 4000, { offset: 500, fadeIn: 100, fadeOut: 200 }), clip(6000, 1000)] },
    {},
  );

  test('a split sounds the same, and a join undoes it', () => {
    const split = applyEdit(session, { type: 'splitClips', clips: ['c1'], at: 3000 });
    expect(spans(split.tracks[0])).toEqual([
      [1000, 500, 2000],
      [3000, 2500, 2000],
      [6000, 0, 1000],
    ]);
    expect(heard(split)).toEqual(heard(session));
    expect(applyEdit(split, { type: 'joinClips', clips: ['c1', 'c3'] })).toEqual(session);
    expect(() => applyEdit(session, { type: 'joinClips', clips: ['c1', 'c2'] })).toThrow('do not continue');
  });

  test('a trim keeps the audio in place and stops at the start of the source', () => {
    const trimmed = applyEdit(session, { type: 'trimClips', clips: ['c1'], edge: 'start', byFrames: -900 });
    expect(spans(trimmed.tracks[0])[0]).toEqual([500, 0, 4500]);
    expect(heard(trimmed)[2000]).toBe(heard(session)[2000]);
  });

  test('a move keeps its formation at the edges', () => {
    const moved = applyEdit(session, {
      type: 'moveClips',
      clips: ['c1', 'c2'],
      byFrames: -3000,
      byTracks: 5,
    });
    expect(moved.tracks.map(spans)).toEqual([
      [],
      [
        [0, 500, 4000],
        [5000, 0, 1000],
      ],
    ]);
  });

  test('a ripple delete closes the gap', () => {
    const cut = applyEdit(session, {
      type: 'removeRange',
      tracks: ['A'],
      start: 2000,
      end: 3000,
      ripple: true,
    });
    expect(spans(cut.tracks[0])).toEqual([
      [1000, 500, 1000],
      [2000, 2500, 2000],
      [5000, 0, 1000],
    ]);
    expect(spans(applyEdit(session, { type: 'removeClips', clips: ['c1'], ripple: true }).tracks[0])).toEqual(
      [[2000, 0, 1000]],
    );
  });

  test('speed and reversal keep the same stretch of the file', () => {
    expect(spans(applyEdit(session, { type: 'retimeClips', clips: ['c1'], speed: 2 }).tracks[0])[0]).toEqual([
      1000, 250, 2000,
    ]);
    const reverse = { type: 'reverseClip', clip: 'c1', sourceFrames: 10_000 };
    expect(spans(edited(session, reverse).tracks[0])[0]).toEqual([1000, 5500, 4000]);
    expect(edited(session, reverse, reverse)).toEqual(session);
  });

  test('the halves of a split, pulled over one another, still sound as one', () => {
    const overlapped = edited(
      session,
      { type: 'splitClips', clips: ['c1'], at: 3000 },
      { type: 'trimClips', clips: ['c1'], edge: 'end', byFrames: 500 },
    );
    expect(maxDifference(heard(overlapped), heard(session))).toBeLessThan(1e-3);
  });
});

describe('automation', () => {
  const points = [
    { at: 1000, value: -20, curve: 2 },
    { at: 2000, value: 0 },
    { at: 8000, value: -6, curve: -3 },
    { at: 9000, value: -30 },
  ];
  const session = sessionOf({ clips: [clip(1000, 1000)], automation: [{ param: 'gainDb', points }] }, {});
  const valueAt = (of, frame, track = 0) => automationValueAt(of.tracks[track].automation[0].points, frame);

  test('moves with a clip when asked, also to another track', () => {
    const move = { type: 'moveClips', clips: ['c1'], byFrames: 3000 };
    expect(valueAt(applyEdit(session, { ...move, withAutomation: true }), 4300)).toBeCloseTo(
      valueAt(session, 1300),
      9,
    );
    expect(valueAt(applyEdit(session, { ...move, withAutomation: true, byTracks: 1 }), 4300, 1)).toBeCloseTo(
      valueAt(session, 1300),
      9,
    );
    expect(applyEdit(session, move).tracks[0].automation).toBe(session.tracks[0].automation);
  });

  test('writing over a range leaves the curves outside it as they were', () => {
    const written = applyEdit(session, {
      type: 'setAutomation',
      strip: 'A',
      param: 'gainDb',
      points: [{ at: 5000, value: 3 }],
      range: { start: 1500, end: 8500 },
    });
    for (const frame of [0, 1200, 1499, 8501, 8800])
      expect(valueAt(written, frame)).toBeCloseTo(valueAt(session, frame), 9);
    expect(valueAt(written, 5000)).toBe(3);
  });

  test('follows a ripple delete', () => {
    const cut = applyEdit(session, {
      type: 'removeRange',
      tracks: ['A'],
      start: 1500,
      end: 4000,
      ripple: true,
      withAutomation: true,
    });
    expect(valueAt(cut, 1200)).toBeCloseTo(valueAt(session, 1200), 9);
    expect(valueAt(cut, 6000)).toBeCloseTo(valueAt(session, 8500), 9);
  });
});

describe('takes', () => {
  const record = (file, start, length) => ({
    type: 'addTakes',
    track: 'A',
    takes: [{ file, start, offset: start, length }],
  });

  test('a take on an empty track is untouched', () => {
    expect(heard(applyEdit(sessionOf({}), record('one', 0, 10_000)))).toEqual(files.one[0]);
  });

  test('a punch covers the old take with crossfades, and comping brings it back', () => {
    const punched = edited(sessionOf({}), record('one', 0, 10_000), record('two', 3000, 4000));
    const audio = heard(punched);
    expect(audio.subarray(0, 3000)).toEqual(files.one[0].subarray(0, 3000));
    expect(audio.subarray(3480, 6520)).toEqual(files.two[0].subarray(3480, 6520));
    expect(audio[3240]).toBeCloseTo((files.one[0][3240] + files.two[0][3240]) * Math.SQRT1_2, 6);
    expect(punched.tracks[0].takes.map(({ file }) => file)).toEqual(['one', 'two']);

    const restored = applyEdit(punched, {
      type: 'compTake',
      track: 'A',
      take: punched.tracks[0].takes[0].id,
      start: 2000,
      end: 8000,
    });
    expect(maxDifference(heard(restored), files.one[0])).toBeLessThan(1e-7);
  });
});

describe('refusals', () => {
  const session = parseSession({
    version: 1,
    tracks: [{ name: 'A', output: 'X', effects: [{ type: 'compressor' }] }],
    buses: [{ name: 'X', output: 'Y' }, { name: 'Y' }],
  });
  test.each([
    [{ type: 'setSend', strip: 'Y', to: 'X' }, 'The routing makes a loop: X → Y → X.'],
    [
      { type: 'setEffect', strip: 'A', effect: 'compressor', sidechain: 'Y' },
      'The routing makes a loop: A → X → Y → A.',
    ],
    [{ type: 'setParam', strip: 'A', param: 'pan', value: 2 }, 'pan must be a number from -1 to 1, not 2.'],
    [{ type: 'setStrip', strip: 'X', changes: { armed: true } }, 'X has no armed to set.'],
    [{ type: 'removeStrips', strips: ['master'] }, 'The master cannot be removed.'],
    [{ type: 'splitClips', clips: ['c9'], at: 1 }, 'There is no clip "c9".'],
    [{ type: 'constructor' }, "An edit's type must be one of"],
  ])('%j', (edit, message) => {
    expect(() => applyEdit(session, edit)).toThrow(message);
  });

  test('what fed a removed bus goes where the bus went', () => {
    expect(applyEdit(session, { type: 'removeStrips', strips: ['X'] }).tracks[0].output).toBe('Y');
  });
});
