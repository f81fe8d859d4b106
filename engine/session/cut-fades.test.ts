import { expect, test } from 'vitest';
import { mix } from '../../test/rig/sessions.ts';
import { maxDifference, sine } from '../../test/rig/signals.ts';
import { withCutFades } from './cut-fades.ts';
import { applyEdit } from './edits/apply.ts';
import { parseSession } from './parse.ts';
import { sessionToJson } from './serialise.ts';

const tone = sine(100, 9600);
const lookup = () => ({ channelCount: 2, frames: 9600 });
const sessionOf = (...clips) =>
  parseSession({
    version: 1,
    tracks: [{ name: 'A', clips: clips.map((clip) => ({ file: 'tone', length: 9600, ...clip })) }],
  });
const edited = (session, ...edits) =>
  edits.reduce((before, edit) => applyEdit(before, withCutFades(before, edit, lookup)), session);
const fades = ({ tracks }) => tracks[0].clips.map(({ fadeIn, fadeOut }) => [fadeIn, fadeOut]);

function steepestStep(session) {
  const [samples] = mix(sessionToJson(session), { tone: [tone, tone] }, 16_000);
  return samples.reduce(
    (steepest, sample, frame) => Math.max(steepest, Math.abs(sample - (samples[frame - 1] ?? 0))),
    0,
  );
}

// The tone peaks at frame 2040 and is at its lowest at 4200. It moves by up to 0.0065 a frame.
const split = { type: 'splitClips', clips: ['c1'], at: 2040 };
const range = { start: 2040, end: 4200 };

test.each([
  ['a trim', { type: 'trimClips', clips: ['c1'], edge: 'start', byFrames: 2040 }],
  ['a deleted range', { type: 'removeRange', tracks: ['A'], ...range }],
  ['a ripple delete', { type: 'removeRanges', ranges: [range], ripple: true }],
  ['moving half of a split', split, { type: 'moveClips', clips: ['c2'], byFrames: 1000 }],
  ['muting half of a split', split, { type: 'setClips', clips: ['c2'], changes: { mute: true } }],
  ['slipping half of a split', split, { type: 'slipClips', clips: ['c1'], byFrames: -240 }],
  [
    'a cut through a fade',
    { type: 'setClips', clips: ['c1'], changes: { fadeIn: 6000 } },
    { type: 'removeRanges', ranges: [range], ripple: true },
  ],
])('%s does not click', (_name, ...edits) => {
  expect(steepestStep(edits.reduce(applyEdit, sessionOf({})))).toBeGreaterThan(0.3);
  expect(steepestStep(edited(sessionOf({}), ...edits))).toBeLessThan(0.011);
});

test.each([
  ['fadeIn', { start: 0, end: 2040 }],
  ['fadeOut', { start: 7800, end: 9600 }],
])('a cut through a %s sounds the same whether or not the fade was split', (fade, cut) => {
  const whole = sessionOf({ [fade]: 9000 });
  const inPieces = edited(whole, { ...split, at: 6120 }, { ...split, at: 4200 });
  const [expected, actual] = [whole, inPieces].map((session) => {
    const after = edited(session, { type: 'removeRange', tracks: ['A'], ...cut });
    return mix(sessionToJson(after), { tone: [tone, tone] }, 9600)[0];
  });
  expect(maxDifference(actual, expected)).toBeLessThan(1e-6);
});

test('a split, a whole file and a clip that is only moved get no fade', () => {
  expect(fades(edited(sessionOf({}), split)).flat()).toEqual([0, 0, 0, 0]);
  const copy = { type: 'moveClips', clips: ['c1'], byFrames: 9600, copy: true };
  expect(fades(edited(sessionOf({}), copy)).flat()).toEqual([0, 0, 0, 0]);
  expect(fades(edited(sessionOf({ offset: 100, length: 500 }), copy)).flat()).toEqual([0, 0, 0, 0]);
});

test('a split beside the edge of a clip that lies over it leaves that edge alone', () => {
  expect(fades(edited(sessionOf({}, { start: 1000, offset: 50, length: 1040 }), split)).flat()).toEqual([
    0, 0, 0, 0, 0, 0,
  ]);
});

test('a split through a crossfade gives no fade to a clip that runs into it', () => {
  const session = sessionOf(
    { start: 1000, length: 3000 },
    { start: 2000, offset: 5000, length: 1000 },
    { start: 3000, offset: 6000, length: 3000, crossfade: true },
  );
  const { clips } = edited(session, { ...split, at: 3500 }).tracks[0];
  expect(clips.find(({ id }) => id === 'c2').fadeOut).toBe(0);
});

test('old edges get a fade when they are made to join', () => {
  const session = sessionOf({ length: 2040 }, { start: 3000, offset: 4200, length: 5400 });
  expect(fades(edited(session, { type: 'moveClips', clips: ['c2'], byFrames: -960 }))).toEqual([
    [0, 144],
    [144, 0],
  ]);
});

test('the fades go when the halves meet again, and stay away once they are removed', () => {
  const apart = edited(sessionOf({}), split, { type: 'moveClips', clips: ['c2'], byFrames: 1000 });
  expect(fades(apart)).toEqual([
    [0, 144],
    [144, 0],
  ]);
  expect(fades(edited(apart, { type: 'moveClips', clips: ['c2'], byFrames: -1000 })).flat()).toEqual([
    0, 0, 0, 0,
  ]);
  const bare = edited(
    apart,
    { type: 'setClips', clips: ['c2'], changes: { fadeIn: 0 } },
    { type: 'moveClips', clips: ['c2'], byFrames: 1 },
  );
  expect(fades(bare)).toEqual([
    [0, 144],
    [0, 0],
  ]);
});
