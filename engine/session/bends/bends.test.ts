import { describe, expect, it } from 'vitest';
import { drawEdit, drawFrom } from '../../../test/rig/random-edits.ts';
import { seededRandom } from '../../../test/rig/signals.ts';
import { WavedeskError } from '../../errors.ts';
import { areInStep, clipEnd } from '../clips.ts';
import { applyEdit } from '../edits/apply.ts';
import { filesOf } from '../files.ts';
import { parseSession } from '../parse.ts';
import { serialiseSession, sessionToJson } from '../serialise.ts';
import { sourceKey } from '../sources.ts';
import { excerptOf } from '../timed/excerpt.ts';
import { playedAtTape, speedCurveOf, tapeAtPlayed } from './maps.ts';
import { markerFramesOf } from './warp.ts';

const BEAT = 24_000;
const songOf = (clip, more = {}) =>
  parseSession({
    version: 1,
    tracks: [{ name: 'A', clips: [{ id: 'a', file: 'a.wav', start: 4 * BEAT, length: 8 * BEAT, ...clip }] }],
    ...more,
  });
const after = (session, ...edits) => edits.reduce(applyEdit, session);
const clipsOf = (session) => session.tracks[0].clips;
/** The frame of the timeline at which a frame of the tape is heard. */
const heardAt = (clip, frame) => clip.start - clip.offset + playedAtTape(clip, frame);

// From 120 down to 60 bpm between beats 4 and 12.
const RAMP = {
  changes: [
    { beat: 4, bpm: 120 },
    { beat: 12, bpm: 60, ramp: true },
  ],
};
const frameOf = (beat) =>
  beat <= 4
    ? beat * BEAT
    : 4 * BEAT - 16 * BEAT * Math.log(1 - (Math.min(12, beat) - 4) / 16) + 2 * BEAT * Math.max(0, beat - 12);
const toRamp = { type: 'setTempo', changes: RAMP };

/** The clip's file has a beat every `BEAT` frames, and that numbered `own` should be on the song's `beat`. */
function expectOnBeats(clip, own, beat, count) {
  for (let index = 0; index <= count; index++)
    expect(Math.abs(heardAt(clip, (own + index) * BEAT) - frameOf(beat + index))).toBeLessThan(2);
}

describe('a clip that follows the tempo', () => {
  const following = songOf({ bpm: 120, offset: 2 * BEAT });

  it('plays its file as it is at its own tempo, and again once a change is taken back', () => {
    expect(sourceKey(clipsOf(following)[0])).toBe(sourceKey(clipsOf(songOf({}))[0]));
    expect(after(following, toRamp, { type: 'setTempo', changes: { changes: [] } })).toEqual(following);
  });

  it('keeps its beats through a ramp, a move, a trim, a paste and a change of rate', () => {
    const ramped = after(following, toRamp);
    expectOnBeats(clipsOf(ramped)[0], 2, 4, 8);
    expect(clipEnd(clipsOf(ramped)[0])).toBe(Math.round(frameOf(12)));

    const moved = after(ramped, {
      type: 'moveClips',
      clips: ['a'],
      byFrames: Math.round(frameOf(9)) - 4 * BEAT,
    });
    expectOnBeats(clipsOf(moved)[0], 2, 9, 8);
    expect(clipEnd(clipsOf(moved)[0])).toBe(Math.round(frameOf(17)));

    const longer = after(moved, { type: 'trimClips', clips: ['a'], edge: 'start', byFrames: -BEAT });
    expectOnBeats(clipsOf(longer)[0], 2, 9, 8);
    expect(Math.abs(heardAt(clipsOf(longer)[0], 1.5 * BEAT) - frameOf(8.5))).toBeLessThan(2);

    const range = { start: 4 * BEAT, end: clipEnd(clipsOf(ramped)[0]) };
    const excerpt = excerptOf(ramped, { ...range, tracks: ['A'], clips: ['a'], withAutomation: false });
    expectOnBeats(clipsOf(after(ramped, { type: 'paste', excerpt, at: 0 }))[0], 2, 0, 8);

    const [doubled] = clipsOf(after(ramped, { type: 'setSampleRate', sampleRate: 96_000 }));
    expect(Math.abs(heardAt(doubled, 12 * BEAT) - 2 * frameOf(8))).toBeLessThan(4);
  });

  it('stays whole across a split', () => {
    const split = after(following, { type: 'splitClips', clips: ['a'], at: 171_717 }, toRamp);
    const [first, second] = clipsOf(after(split, { type: 'setTempo', changes: { bpm: 97.3 } }));
    expect([clipEnd(first), areInStep(first, second)]).toEqual([second.start, true]);
  });

  it('is laid on the map when a file gives only its tempo, and is then read back as it is', () => {
    const session = songOf({ bpm: 120 }, { tempo: RAMP });
    expectOnBeats(clipsOf(session)[0], 0, 4, 8);
    expect(parseSession(sessionToJson(session))).toEqual(session);
  });

  it('stays one loop at a steady tempo, and becomes its turns in a ramp', () => {
    const looped = songOf({ bpm: 120, loop: { start: 0, end: 2 * BEAT } });
    expect(clipsOf(after(looped, { type: 'setTempo', changes: { bpm: 60 } }))).toMatchObject([
      { start: 8 * BEAT, length: 16 * BEAT, loop: { start: 0, end: 4 * BEAT } },
    ]);
    const turns = clipsOf(after(looped, toRamp));
    expect(turns.map(clipEnd)).toEqual([6, 8, 10, 12].map((beat) => Math.round(frameOf(beat))));
    turns.forEach((turn, index) => expectOnBeats(turn, 0, 4 + 2 * index, 2));
  });

  it('starts and stops following without moving a sound', () => {
    const played = songOf({}, { tempo: RAMP });
    const started = after(played, { type: 'followTempo', clips: ['a'], follows: true });
    for (let frame = 0; frame < 8 * BEAT; frame += 5000)
      expect(Math.abs(heardAt(clipsOf(started)[0], frame) - 4 * BEAT - frame)).toBeLessThan(12);
    const stopped = after(following, toRamp, { type: 'followTempo', clips: ['a'], follows: false });
    const [kept] = clipsOf(after(stopped, { type: 'setTempo', changes: { changes: [] } }));
    for (let beat = 0; beat < 8; beat += 0.3)
      expect(Math.abs(heardAt(kept, (2 + beat) * BEAT) - frameOf(4 + beat))).toBeLessThan(12);
  });
});

describe('warp markers', () => {
  const warp = (...pins) => ({
    type: 'warpClips',
    clips: ['a'],
    pins: pins.map(([from, to]) => ({ from: from * BEAT, to: to * BEAT })),
  });
  const warped = after(songOf({ offset: BEAT, stretch: 1.5 }), warp([6, 6]), warp([8, 9]));

  it('move only the sound between their neighbours', () => {
    const [clip] = clipsOf(warped);
    expect(markerFramesOf(clip).map(Math.round)).toEqual([6, 9, 12].map((beat) => beat * BEAT));
    expect([5, 7, 10].map((beat) => Math.round(heardAt(clip, ((beat - 3) * BEAT) / 1.5)) / BEAT)).toEqual([
      5, 7.5, 10.5,
    ]);
  });

  it('cannot pass one another', () => {
    expect(() => after(warped, warp([9, 5]))).toThrow('cannot pass another');
    const crossed = [
      { source: 9, at: 9 },
      { source: 20, at: 5 },
    ];
    expect(() => songOf({ warp: crossed })).toThrow('tracks[0].clips[0].warp must be markers in order');
  });

  it('leave no trace when they are removed, or reversed twice', () => {
    expect(after(warped, { type: 'unwarpClips', clips: ['a'] })).toEqual(
      songOf({ offset: BEAT, stretch: 1.5 }),
    );
    const reverse = { type: 'reverseClip', clip: 'a', sourceFrames: 15 * BEAT };
    expect(markerFramesOf(clipsOf(after(warped, reverse))[0]).map(Math.round)).toEqual(
      [4, 7, 10, 13].map((beat) => beat * BEAT),
    );
    expect(heardAt(clipsOf(after(warped, reverse, reverse))[0], 2 * BEAT)).toBeCloseTo(6 * BEAT, 1);
  });

  it('make a kit of an edit group, whose files the session then needs', () => {
    const tracks = ['a', 'b'].map((id, index) => ({
      name: id,
      editGroup: 'Kit',
      clips: [{ id, file: `${id}.wav`, start: 4 * BEAT + 30 * index, length: 8 * BEAT }],
    }));
    const session = after(songOf({}, { tracks }), { ...warp([8, 9]), clips: ['a', 'b'] });
    expect(session.tracks[1].clips[0]).toMatchObject({
      offset: 30,
      kit: [{ file: 'a.wav', delay: 0 }, { delay: 30 }],
    });
    expect([...filesOf(after(session, { type: 'removeStrips', strips: ['b'] }))]).toEqual(['a.wav', 'b.wav']);
    const unwarped = after(session, { type: 'unwarpClips', clips: ['a', 'b'] }).tracks.flatMap(
      ({ clips }) => clips,
    );
    expect(unwarped).toMatchObject([0, 30].map((late) => ({ start: 4 * BEAT + late, offset: 0, kit: [] })));
  });
});

it("a new speed curve leaves a clip starting on the same sound, though the curve's start was cut off", () => {
  const curve = (...points) => ({
    type: 'setSpeedCurve',
    clips: ['a'],
    points: points.map(([beat, speed]) => ({ at: beat * BEAT, speed })),
  });
  const trim = { type: 'trimClips', clips: ['a'], edge: 'start', byFrames: 4 * BEAT };
  const trimmed = after(songOf({}), curve([4, 1], [8, 2]), trim);
  for (const session of [trimmed, after(trimmed, curve([8, 0.5])), after(trimmed, curve())]) {
    const [clip] = clipsOf(session);
    expect(speedCurveOf(clip.speedCurve).positionAt(tapeAtPlayed(clip, clip.offset))).toBeCloseTo(
      6 * BEAT,
      1,
    );
  }
});

it('any mix of bends, cuts and changes of tempo gives a session that is read back as it is', () => {
  const types =
    `warpClips unwarpClips setSpeedCurve followTempo setTempo setTempoChange removeTempoChange retimeClips
    reverseClip trimClips slipClips splitClips moveClips setClips paste removeRanges setSampleRate`.split(
      /\s+/,
    );
  const tracks = ['a', 'b'].map((name, late) => ({
    name,
    editGroup: 'Kit',
    clips: [{ file: `${name}.wav`, start: 500 + 30 * late, length: 9000 }],
  }));
  for (let seed = 1; seed <= 12; seed++) {
    const random = seededRandom(seed);
    let session = songOf({}, { tracks });
    for (let step = 0; step < 25 && session.tracks.some(({ clips }) => clips.length > 0); step++) {
      const edit = drawEdit(drawFrom(session, random), types);
      try {
        session = applyEdit(session, edit);
      } catch (error) {
        if (!(error instanceof WavedeskError)) throw error;
      }
      const text = serialiseSession(session);
      expect(serialiseSession(parseSession(JSON.parse(text))), `seed ${seed}, ${edit.type}`).toBe(text);
    }
  }
});
