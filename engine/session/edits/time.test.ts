import { describe, expect, test } from 'vitest';
import { mix, signal } from '../../../test/rig/sessions.ts';
import { maxDifference, noise } from '../../../test/rig/signals.ts';
import { automationValueAt } from '../automation.ts';
import { parseSession } from '../parse.ts';
import { sessionToJson } from '../serialise.ts';
import { takeLanes } from '../timed/clips.ts';
import { excerptOf, movedWith } from '../timed/excerpt.ts';
import { applyEdit } from './apply.ts';

const FRAMES = 20_000;
const stereo = (channel) => [channel, channel];
const files = {
  one: stereo(noise(FRAMES)),
  two: stereo(noise(FRAMES, { seed: 2 })),
  three: stereo(noise(FRAMES, { seed: 3 })),
  level: stereo(signal(FRAMES, () => 0.5)),
  silence: stereo(new Float32Array(FRAMES)),
};
const sessionOf = (json) => parseSession({ version: 1, ...json });
const edited = (session, ...edits) => edits.reduce(applyEdit, session);
const heard = (session) => mix(sessionToJson(session), files, FRAMES)[0];
const lane = (...pairs) => [
  { param: 'gainDb', points: pairs.map(([at, value, curve]) => ({ at, value, curve })) },
];
const valueAt = (fader, frame) => automationValueAt(fader.automation[0].points, frame);
const spans = (items) => items.map(({ start, at, length }) => [start ?? at, length]);

describe('a cut within a fade changes nothing that is left', () => {
  const session = sessionOf({
    tracks: [
      {
        name: 'A',
        clips: [
          { file: 'one', length: 10_000, fadeIn: 4000, fadeInShape: 'slow', crossfade: true },
          { file: 'three', start: 4500, length: 1000 },
          { file: 'two', start: 6000, length: 10_000, fadeOut: 3000, fadeOutShape: 's-curve' },
        ],
      },
    ],
  });

  test.each([
    ['a fade-in', 1000, ['c1']],
    ['a fade-out', 14_000, ['c3']],
    ['both sides of a crossfade', 8000, ['c1', 'c3']],
    ['the earlier side of a crossfade', 8000, ['c1']],
    ['the later side of a crossfade', 8000, ['c3']],
    ['the start of a crossfade', 6000, ['c1']],
    ['a clip under another', 5000, ['c1']],
  ])('a split through %s, and the join after it', (_place, at, clips) => {
    const split = applyEdit(session, { type: 'splitClips', clips, at });
    expect(split.tracks[0].clips).toHaveLength(3 + clips.length);
    expect(maxDifference(heard(split), heard(session))).toBeLessThan(1e-7);
    const joined = applyEdit(split, { type: 'joinClips', clips: [clips[0], 'c4'] });
    expect(maxDifference(heard(joined), heard(session))).toBeLessThan(1e-7);
  });

  test('a deleted range', () => {
    const cut = applyEdit(session, { type: 'removeRange', tracks: ['A'], start: 2000, end: 7000 });
    expect(maxDifference(heard(cut), heard(session).fill(0, 2000, 7000))).toBeLessThan(1e-7);
  });

  test('renaming a piece, or trimming its cut edge back out', () => {
    const restored = edited(
      session,
      { type: 'removeRange', tracks: ['A'], start: 0, end: 1000 },
      { type: 'setClips', clips: ['c1'], changes: { name: 'Piece' } },
      { type: 'trimClips', clips: ['c1'], edge: 'start', byFrames: -1000 },
    );
    expect(maxDifference(heard(restored), heard(session))).toBeLessThan(1e-7);
  });
});

test('a stretch crossfades with the clip that it comes to overlap', () => {
  const clips = [
    { file: 'level', length: 1000 },
    { file: 'silence', start: 1000, length: 4000 },
  ];
  const stretched = applyEdit(sessionOf({ tracks: [{ name: 'A', clips }] }), {
    type: 'retimeClips',
    clips: ['c1'],
    stretch: 2,
  });
  expect(heard(stretched)[1500]).toBeCloseTo(0.5 * Math.SQRT1_2, 6);
});

describe('a section of the song', () => {
  const song = sessionOf({
    tracks: [
      {
        name: 'A',
        output: 'Bus',
        clips: [{ file: 'one', length: 12_000 }],
        takes: [
          { file: 'one', length: 12_000 },
          { file: 'two', length: 12_000 },
        ],
      },
      { name: 'B', clips: [{ file: 'two', start: 3000, length: 2000 }] },
    ],
    buses: [{ name: 'Bus', automation: lane([0, -30], [8000, 0, 2], [12_000, -10]) }],
    vcas: [{ name: 'VCA', automation: lane([0, 0], [12_000, -12]) }],
    master: { automation: lane([0, -28], [6000, -28], [7000, 0]) },
    markers: [
      { name: 'Verse', at: 2000, length: 4000 },
      { name: 'Hit', at: 3000 },
      { name: 'End', at: 11_000 },
    ],
    loop: { start: 9000, end: 11_000, enabled: true },
  });
  const excerpt = excerptOf(song, { start: 2000, end: 6000, tracks: ['A', 'B'], withAutomation: false });
  const fadersOf = ({ buses, vcas, master }) => [buses[0], vcas[0], master];

  test('is pasted with its automation, markers and regions, and pushes all that follows', () => {
    const pasted = applyEdit(song, { type: 'paste', excerpt, at: 8000, ripple: true });
    for (const [now, then] of [
      [1000, 1000],
      [8000, 2000],
      [11_999, 5999],
      [12_000, 8000],
      [14_500, 10_500],
    ])
      fadersOf(pasted).forEach((fader, index) =>
        expect(valueAt(fader, now)).toBeCloseTo(valueAt(fadersOf(song)[index], then), 9),
      );
    expect(spans(pasted.markers)).toEqual([
      [2000, 4000],
      [3000, 0],
      [8000, 4000],
      [9000, 0],
      [15_000, 0],
    ]);
    expect(pasted.loop).toEqual({ start: 13_000, end: 15_000, enabled: true });
    expect(takeLanes(pasted.tracks[0].takes).map(spans)).toEqual(
      Array(2).fill([
        [0, 8000],
        [12_000, 4000],
      ]),
    );
  });

  test('is taken out with them', () => {
    const cut = applyEdit(song, { type: 'removeRanges', ranges: [{ start: 2000, end: 6000 }], ripple: true });
    fadersOf(cut).forEach((fader, index) =>
      expect(valueAt(fader, 6500)).toBeCloseTo(valueAt(fadersOf(song)[index], 10_500), 9),
    );
    expect(spans(cut.markers)).toEqual([[7000, 0]]);
    const comped = applyEdit(cut, {
      type: 'compTake',
      track: 'A',
      take: cut.tracks[0].takes[3].id,
      start: 3000,
      end: 6000,
    });
    expect(comped.tracks[0].clips.find(({ file }) => file === 'two')).toMatchObject({
      start: 3000,
      offset: 7000,
    });
  });

  test('finds its files after the session has moved', () => {
    const moved = applyEdit(song, { type: 'relink', from: 'one', to: 'audio/one' });
    const pasted = applyEdit(moved, {
      type: 'paste',
      excerpt: movedWith(excerpt, song, moved, '/old'),
      at: 30_000,
    });
    expect(pasted.tracks.map(({ clips }) => clips.at(-1).file)).toEqual(['audio/one', 'two']);
  });

  test('lands on its own tracks after one is added above, and at its own length after a change of rate', () => {
    const pasted = edited(
      song,
      { type: 'addTrack', name: 'New', index: 0 },
      { type: 'setSampleRate', sampleRate: 96_000 },
      { type: 'paste', excerpt, at: 30_000 },
    );
    const added = pasted.tracks.map(({ clips }) => clips.filter(({ start }) => start >= 30_000));
    expect(added).toMatchObject([
      [],
      [{ start: 30_000, offset: 4000, length: 8000 }],
      [{ start: 32_000, length: 4000 }],
    ]);
  });
});

test('a ripple delete of a clip that crossfades keeps what follows in formation, and over its takes', () => {
  const clips = [
    [0, 4100],
    [4000, 4100],
    [8000, 2000],
    [10_000, 2000],
  ].map(([start, length]) => ({ file: 'one', start, offset: start, length, crossfade: true }));
  const session = sessionOf({ tracks: [{ name: 'A', clips, takes: [{ file: 'one', length: 12_000 }] }] });
  const [track] = applyEdit(session, { type: 'removeClips', clips: ['c2'], ripple: true }).tracks;
  expect(spans(track.clips)).toEqual([
    [0, 4100],
    [4000, 2000],
    [6000, 2000],
  ]);
  expect(track.takes[1]).toMatchObject({ start: 4000, offset: 8000 });
});

test.each([
  [
    [0, 0, 5000],
    [1, 5000, 10_000],
  ],
  [
    [1, 5000, 10_000],
    [0, 0, 5000],
  ],
  [
    [0, 0, 5000],
    [1, 5200, 10_000],
  ],
  [
    [0, 0, 5000],
    [1, 4900, 10_000],
  ],
])('swipes %j and %j crossfade with each other, and with nothing of a third pass', (...swipes) => {
  const compedOver = (third) => {
    const takes = ['one', 'two', third].map((file) => ({ file, length: 15_000 }));
    const recorded = applyEdit(sessionOf({ tracks: [{ name: 'A' }] }), {
      type: 'addTakes',
      track: 'A',
      takes,
    });
    const comps = swipes.map(([index, start, end]) => ({
      type: 'compTake',
      track: 'A',
      take: recorded.tracks[0].takes[index].id,
      start,
      end,
    }));
    return edited(recorded, ...comps);
  };
  const comped = compedOver('three');
  expect(heard(comped).subarray(0, 9000)).toEqual(heard(compedOver('silence')).subarray(0, 9000));
  const [first, second] = comped.tracks[0].clips;
  expect([first.file, second.file, first.start + first.length - second.start]).toEqual(['one', 'two', 480]);
});

describe('a frozen track', () => {
  const session = sessionOf({
    tracks: [
      {
        name: 'A',
        frozen: 'three',
        clips: [{ file: 'one', length: 9000 }],
        effects: [{ type: 'compressor', sidechain: 'Key' }],
      },
      { name: 'Key', clips: [{ file: 'two', length: 9000 }] },
    ],
  });
  const automate = (param, value) => ({
    type: 'setAutomation',
    strip: 'A',
    param,
    points: [{ at: 0, value }],
  });

  test.each([
    { type: 'removeRange', tracks: ['A'], start: 0, end: 100 },
    { type: 'addTakes', track: 'A', takes: [{ file: 'two', length: 100 }] },
    { type: 'setEffect', strip: 'A', effect: 'compressor', bypass: true },
    { type: 'moveClips', clips: ['c2'], byFrames: 1 },
    automate('effects.compressor.ratio', 2),
  ])('is unfrozen by $type', (edit) => expect(applyEdit(session, edit).tracks[0].frozen).toBeNull());

  test.each([
    { type: 'setParam', strip: 'A', param: 'pan', value: 1 },
    { type: 'setParam', strip: 'Key', param: 'gainDb', value: -6 },
    { type: 'setClips', clips: ['c1'], changes: { name: 'Renamed' } },
    { type: 'addBus', name: 'Bus', members: ['A'] },
    automate('gainDb', -6),
  ])('stays frozen through $type', (edit) => expect(applyEdit(session, edit).tracks[0].frozen).toBe('three'));
});

test('a solo-safe bus keeps its members heard, but not those that only send to it', () => {
  const session = sessionOf({
    tracks: [
      { name: 'Member', output: 'Safe', clips: [{ file: 'one' }] },
      { name: 'Sender', sends: [{ to: 'Safe' }], clips: [{ file: 'two' }] },
      { name: 'Soloed', solo: true, clips: [{ file: 'silence' }] },
    ],
    buses: [{ name: 'Safe', soloSafe: true }],
  });
  expect(heard(session)).toEqual(files.one[0]);
});
