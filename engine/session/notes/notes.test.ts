import { describe, expect, test } from 'vitest';
import { deltaBetween } from '../delta.ts';
import { withGroupedClips } from '../edit-groups.ts';
import { applyEdit } from '../edits/apply.ts';
import { parseSession } from '../parse.ts';
import { endFrameOf } from '../queries.ts';
import { serialiseSession } from '../serialise.ts';
import { excerptOf } from '../timed/excerpt.ts';
import { playedControls, playedNotes } from './played.ts';

/** At 120 bpm and 48 kHz. */
const BEAT = 24_000;
const note = (beat, beats, key = 60) => ({ beat, beats, key });
const pedal = (beat, value) => ({ beat, type: 'controller', number: 64, value });
const songOf = (noteClips, more = {}, ...tracks) =>
  parseSession({ version: 1, ...more, tracks: [{ name: 'Keys', noteClips }, ...tracks] });
const edited = (session, ...edits) => edits.reduce(applyEdit, session);
const clipsOf = (session, track = 0) => session.tracks[track].noteClips;
const heard = (session, track) =>
  playedNotes(clipsOf(session, track)).map(({ start, end, note }) => [start, end, note.key]);
const RIFF = { beats: 4, notes: [note(0, 1), note(1, 2, 62), note(3, 1, 64)] };

describe('the file', () => {
  test('needs only the notes, and gives each a line', () => {
    const session = songOf([{ notes: [note(1, 2, 62), note(0, 1)], controls: [pedal(0, 127)] }]);
    expect(session.tracks[0].instrument.type).toBe('synth');
    expect(endFrameOf(session)).toBe(3 * BEAT);
    const text = serialiseSession(session);
    expect(text).toContain('{ "id": 2, "beat": 0, "beats": 1, "key": 60, "velocity": 100 },\n');
    expect(text).toContain('{ "beat": 0, "type": "controller", "number": 64, "value": 127 }\n');
    expect(parseSession(JSON.parse(text))).toEqual(session);
  });

  test.each([
    [
      { notes: [note(0, 1, 128)] },
      'tracks[0].noteClips[0].notes[0].key must be a whole number from 0 to 127',
    ],
    [{ controls: [pedal(0, 200)] }, 'controls[0] must be a control with a value from 0 to 127'],
    [{ controls: [{ beat: 0, type: 'controller', value: 1 }] }, 'with a number'],
    [{ ...RIFF, beats: 1e6, loop: { start: 0, end: 1 } }, 'noteClips is past the limit of 1000000 notes'],
  ])('%j is refused with its place', (clip, message) => expect(() => songOf([clip])).toThrow(message));

  test('an instrument has typed values and lanes, as an effect has', () => {
    const track = {
      name: 'Lead',
      instrument: { type: 'Synth', params: { release: '250 ms' } },
      automation: [{ param: 'instrument.release', points: [{ at: 0, value: '1 s' }] }],
    };
    const session = parseSession({ version: 1, tracks: [track] });
    expect(session.tracks[0].instrument.params.release).toBe(0.25);
    expect(session.tracks[0].automation[0].points[0].value).toBe(1);
    const moved = applyEdit(session, {
      type: 'setParam',
      strip: 'Lead',
      param: 'instrument.release',
      value: 2,
    });
    expect(moved.tracks[0].instrument.params.release).toBe(2);
    const bare = applyEdit(session, { type: 'setInstrument', track: 'Lead', instrument: null });
    expect(bare.tracks[0].automation).toEqual([]);
  });
});

describe('clips', () => {
  test('a split through a note and a pedal changes nothing that is played, and a join undoes it', () => {
    const whole = songOf([{ ...RIFF, controls: [pedal(0.5, 127)] }]);
    const split = applyEdit(whole, { type: 'splitClips', clips: ['c1'], at: 2 * BEAT });
    expect(clipsOf(split).map(({ notes }) => notes.length)).toEqual([2, 2]);
    expect(heard(split)).toEqual(heard(whole));
    expect(playedControls(clipsOf(split))).toEqual([pedal(0.5, 127), pedal(4, 0)]);
    expect(applyEdit(split, { type: 'joinClips', clips: ['c1', 'c2'] })).toEqual(whole);
  });

  test('a trim hides notes and brings them back, and can go before the first', () => {
    const session = songOf([{ ...RIFF, beat: 4 }]);
    const trim = (byFrames) => ({ type: 'trimClips', clips: ['c1'], edge: 'start', byFrames });
    expect(heard(edited(session, trim(2 * BEAT)))).toEqual([
      [6, 7, 62],
      [7, 8, 64],
    ]);
    const longer = edited(session, trim(2 * BEAT), trim(-3 * BEAT));
    expect(clipsOf(longer)[0]).toMatchObject({ beat: 3, beats: 5, offset: 0 });
    expect(heard(longer)).toEqual(heard(session));
  });

  test('a loop repeats in both directions', () => {
    const session = songOf([
      { beat: 4, beats: 3, loop: { start: 0, end: 2 }, notes: [note(0, 1), note(1, 3, 62)] },
    ]);
    const longer = applyEdit(session, { type: 'trimClips', clips: ['c1'], edge: 'start', byFrames: -BEAT });
    expect(heard(longer)).toEqual([
      [3, 4, 62],
      [4, 5, 60],
      [5, 6, 62],
      [6, 7, 60],
    ]);
  });

  test('at a tempo whose beats are no whole frames, moves and pastes land on the beat', () => {
    const session = songOf([RIFF], { tempo: { bpm: 133, changes: [{ beat: 6, bpm: 71 }] } });
    const frameOf = (beat) => Math.round(2_880_000 * (Math.min(beat, 6) / 133 + Math.max(0, beat - 6) / 71));
    const excerpt = excerptOf(session, { start: 0, end: frameOf(4), tracks: ['Keys'], clips: ['c1'] });
    const after = edited(
      session,
      { type: 'moveClips', clips: ['c1'], byFrames: frameOf(5) },
      { type: 'paste', excerpt, at: frameOf(11) },
    );
    expect(clipsOf(after).map(({ beat, beats }) => [beat, beats])).toEqual([
      [5, 4],
      [11, 4],
    ]);
  });

  test('a trim by frames that were measured at another clip still lands on the beat', () => {
    const session = songOf([RIFF], { tempo: { bpm: 133 } });
    for (const byFrames of [21_654, 21_655]) {
      const [clip] = clipsOf(applyEdit(session, { type: 'trimClips', clips: ['c1'], edge: 'end', byFrames }));
      expect(clip.beats).toBe(5);
    }
  });

  test('a ripple takes the same beats out of the notes', () => {
    const ranges = [{ start: 1.5 * BEAT, end: 2.5 * BEAT }];
    const after = applyEdit(songOf([RIFF]), { type: 'removeRanges', ranges, ripple: true });
    expect(heard(after)).toEqual([
      [0, 1, 60],
      [1, 2, 62],
      [2, 3, 64],
    ]);
  });

  test('notes go with the audio of their edit group, and not onto a track without an instrument', () => {
    const audio = { name: 'Amp', editGroup: 'Rig', clips: [{ id: 'a', file: 'a.wav', length: 4 * BEAT }] };
    const grouping = { type: 'setStrip', strip: 'Keys', changes: { editGroup: 'Rig' } };
    const session = applyEdit(songOf([RIFF], {}, audio), grouping);
    expect(withGroupedClips(session, ['a'])).toEqual(['c1', 'a']);
    expect(() => applyEdit(session, { type: 'moveClips', clips: ['c1'], byFrames: 0, byTracks: 1 })).toThrow(
      '"Amp" has no instrument',
    );
    expect(() => applyEdit(session, { type: 'retimeClips', clips: ['c1'], speed: 2 })).toThrow(
      'only to audio',
    );
  });
});

describe('notes', () => {
  test('a move keeps the formation at the edges, and copies get new ids', () => {
    const move = { type: 'moveNotes', clip: 'c1', notes: [2, 3], byBeats: -5, byKeys: 100, copy: true };
    const { notes } = clipsOf(applyEdit(songOf([RIFF]), move))[0];
    expect(notes.filter(({ id }) => id > 3)).toMatchObject([note(0, 2, 125), note(2, 1, 127)]);
  });

  test('a lane of controls is redrawn within a range', () => {
    const session = songOf([
      { ...RIFF, controls: [pedal(0, 127), pedal(1, 0), { beat: 1, type: 'bend', value: -9 }] },
    ]);
    const lane = { type: 'controller', number: 64 };
    const edit = { type: 'setControls', clip: 'c1', lane, start: 1, end: 3, points: [{ beat: 2, value: 0 }] };
    expect(clipsOf(applyEdit(session, edit))[0].controls.map(({ beat, value }) => [beat, value])).toEqual([
      [0, 127],
      [1, -9],
      [2, 0],
    ]);
  });

  test('among 50,000, the history keeps a few bytes for an edit of one or of all', () => {
    const notes = Array.from({ length: 50_000 }, (_, index) => note(index / 4, 0.25, 30 + (index % 60)));
    const session = songOf([{ notes }]);
    const all = notes.map((_, index) => index + 1);
    for (const edit of [
      { type: 'moveNotes', notes: [7], byBeats: 9000 },
      { type: 'moveNotes', notes: all, byBeats: 0.5, byKeys: 2 },
      { type: 'addNotes', notes: [note(500, 1)] },
      { type: 'removeNotes', notes: [1, 25_000] },
    ]) {
      const after = applyEdit(session, { ...edit, clip: 'c1' });
      expect(JSON.stringify(deltaBetween(session, after)).length).toBeLessThan(450);
    }
  });
});

describe('recording', () => {
  const record = (mode, ...passes) => ({ type: 'recordNotes', track: 'Keys', mode, passes });

  test('an overdub goes into the clip that is there, which grows if it must', () => {
    const pass = (beat, beats) => ({ beat: 2, beats: 4, notes: [note(beat, beats, 70)] });
    const inside = applyEdit(songOf([RIFF]), record('overdub', pass(0, 1)));
    expect(clipsOf(inside)).toMatchObject([{ id: 'c1', beats: 4 }]);
    expect(heard(inside)).toContainEqual([2, 3, 70]);
    const beyond = applyEdit(inside, record('overdub', pass(1, 2)));
    expect(clipsOf(beyond)).toMatchObject([{ id: 'c1', beats: 6 }]);
    expect(heard(beyond)).toEqual([...heard(inside), [3, 5, 70]]);
  });

  test('takes cover each other, keep what they cover in lanes, and are comped', () => {
    const pass = (key) => ({ beats: 4, notes: [note(0, 1, key), note(2, 1, key)] });
    const session = applyEdit(songOf([RIFF]), record('takes', pass(70), pass(71)));
    const { noteTakes } = session.tracks[0];
    expect(noteTakes.map(({ name }) => name)).toEqual(['', 'Take 1', 'Take 2']);
    const comped = applyEdit(session, {
      type: 'compTake',
      track: 'Keys',
      take: noteTakes[1].id,
      start: 0,
      end: 2 * BEAT,
    });
    expect(heard(comped)).toEqual([
      [0, 1, 70],
      [2, 3, 71],
    ]);
    expect(comped.tracks[0].noteTakes).toEqual(noteTakes);
  });
});
