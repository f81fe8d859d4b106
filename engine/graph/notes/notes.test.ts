import { describe, expect, test } from 'vitest';
import { MemoryDesk, mix } from '../../../test/rig/sessions.ts';
import { peak, seededRandom } from '../../../test/rig/signals.ts';
import { parseSession } from '../../session/parse.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { planTailFrames } from '../tails.ts';
import { NotePlayer } from './note-player.ts';
import { scoreOf } from './score.ts';

const BEAT = 24_000;
const note = (beat, beats, key = 60, velocity = 100) => ({ beat, beats, key, velocity });
const control = (beat, number, value) => ({ beat, type: 'controller', number, value });
const trackOf = (clip, more) => ({ name: 'Keys', noteClips: [clip], ...more });
const firstSound = (samples) => samples.findIndex((sample) => sample !== 0);

function scoreFor(clip) {
  const session = parseSession({ version: 1, tracks: [trackOf(clip)] });
  return scoreOf(session.tracks[0].noteClips, tempoMapOf(session));
}

const listed = (events) =>
  Array.from({ length: events.count }, (_, at) => [
    events.offset(at),
    events.status(at),
    events.data1(at),
    events.data2(at),
  ]);

describe('in the mix', () => {
  const PART = {
    notes: [note(0.3, 0.1), note(0.31, 0.2, 67), note(0.35, 0.1)],
    controls: [control(0.32, 64, 127)],
    beats: 0.6,
  };

  test('a note starts on its frame under a tempo map, and behind an effect with latency', () => {
    const onsetAt = (beat, more, track) =>
      firstSound(mix({ ...more, tracks: [trackOf({ notes: [note(beat, 1)] }, track)] }, {}, 20_000)[0]);
    const ownDelay = onsetAt(0);
    const tempo = { bpm: 133, changes: [{ beat: 0.25, bpm: 200 }] };
    const frame = Math.round(2_880_000 * (0.25 / 133 + 0.35 / 200));
    expect(ownDelay).toBeLessThan(2);
    expect(onsetAt(0.6, { tempo })).toBe(frame + ownDelay);
    expect(onsetAt(0.6, { tempo }, { effects: [{ type: 'limiter' }] })).toBe(frame + ownDelay);
  });

  test('notes that wait for a late key keep their place', () => {
    const key = { name: 'Key', mute: true, effects: [{ type: 'limiter' }] };
    const keyed = trackOf(PART, { effects: [{ type: 'compressor', sidechain: 'Key', bypass: true }] });
    expect(mix({ tracks: [key, keyed] }, {}, 20_000)).toEqual(mix({ tracks: [trackOf(PART)] }, {}, 20_000));
  });

  test('the samples are the same at every block size, with automation of the instrument', () => {
    const automation = [
      {
        param: 'instrument.release',
        points: [
          { at: 0, value: 0.01 },
          { at: 20_000, value: 0.2 },
        ],
      },
    ];
    const json = { tracks: [trackOf(PART, { automation })] };
    const random = seededRandom(3);
    const whole = mix(json, {}, 24_000, { blocks: () => 1024 });
    expect(peak(whole[0])).toBeGreaterThan(0.01);
    expect(mix(json, {}, 24_000, { blocks: () => 1 + Math.floor(200 * random()) })).toEqual(whole);
  });

  test('the song lasts to the end of the clip and then for the release, although the pedal was left down', () => {
    const desk = new MemoryDesk(
      { tracks: [trackOf(PART, { instrument: { type: 'synth', params: { release: 0.1 } } })] },
      {},
    );
    const endFrame = desk.plan.endFrame + planTailFrames(desk.plan, desk.prepared);
    const [left] = desk.play(endFrame + 2000);
    expect(desk.plan.endFrame).toBe(0.6 * BEAT);
    expect(peak(left.subarray(desk.plan.endFrame, endFrame))).toBeGreaterThan(0.001);
    expect(peak(left.subarray(endFrame))).toBe(0);
  });

  test('an instrument that is switched on in mid-note is told of the note', () => {
    const instrument = { type: 'synth', bypass: true };
    const desk = new MemoryDesk({ tracks: [trackOf({ notes: [note(0, 4)] }, { instrument })] }, {});
    expect(peak(desk.play(4000)[0])).toBe(0);
    desk.edit({ type: 'changeInstrument', track: 'Keys', bypass: false });
    expect(peak(desk.play(4000)[0])).toBeGreaterThan(0.01);
  });
});

describe('a start in the middle', () => {
  test('chases controllers, parameters in their order, held notes and those under the pedal', () => {
    const bendRange = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12), control(0, 101, 127)];
    const player = new NotePlayer(
      scoreFor({
        notes: [note(0, 0.5, 40), note(1, 0.5, 41, 70), note(1, 4, 42, 80), note(2, 1, 43), note(3, 1, 44)],
        controls: [
          ...bendRange,
          control(0, 1, 5),
          control(1, 1, 9),
          control(1, 64, 127),
          { beat: 2, type: 'program', value: 7 },
        ],
      }),
    );
    expect(listed(player.play(3 * BEAT, 64, 64, null)).map((event) => event.slice(1))).toEqual([
      [0xb0, 101, 0],
      [0xb0, 100, 0],
      [0xb0, 6, 12],
      [0xb0, 101, 127],
      [0xb0, 1, 9],
      [0xb0, 64, 127],
      [0xc0, 7, 0],
      [0x90, 41, 70],
      [0x80, 41, 64],
      [0x90, 42, 80],
      [0x90, 43, 100],
      [0x80, 43, 64],
      [0x90, 44, 100],
    ]);
  });

  test('finds the same state far into a long part as playing up to there does', () => {
    const notes = Array.from({ length: 3000 }, (_, index) =>
      note(index / 8, 1 + (index % 3), 20 + (index % 90)),
    );
    const down = (beat) => notes.filter((each) => each.beat <= beat && each.beat + each.beats > beat);
    const player = new NotePlayer(scoreFor({ notes }));
    for (const beat of [300.01, 64.01, 129.3]) {
      const struck = listed(player.play(Math.round(beat * BEAT), 1, 1, null)).filter(
        ([, status]) => status === 0x90,
      );
      expect(struck.map(([, , key]) => key).sort()).toEqual(
        down(beat)
          .map(({ key }) => key)
          .sort(),
      );
    }
  });

  test('a jump back puts a controller and the program as they were before the song changed them', () => {
    const player = new NotePlayer(
      scoreFor({ beats: 4, controls: [control(2, 7, 0), { beat: 2, type: 'program', value: 9 }] }),
    );
    player.restingProgram = 0xc00500;
    player.play(3 * BEAT, 64, 64, null);
    expect(listed(player.play(0, 64, 64, null))).toEqual([
      [0, 0xb0, 7, 100],
      [0, 0xc0, 5, 0],
    ]);
  });
});
