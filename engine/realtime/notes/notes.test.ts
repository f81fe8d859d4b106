// Notes in playback and in recording, with every frame clocked by hand.
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { HandClocked } from '../../../test/rig/hand-clocked.ts';
import { attempt, drawFrom, exampleOf } from '../../../test/rig/random-edits.ts';
import { mix } from '../../../test/rig/sessions.ts';
import { peak, seededRandom } from '../../../test/rig/signals.ts';
import { scratchFolder } from '../../../test/rig/tools.ts';
import { WavedeskError } from '../../errors.ts';
import { NotePlayer } from '../../graph/notes/note-player.ts';
import { playedNotes } from '../../session/notes/played.ts';
import { recoverTakes } from '../../store/pending-takes.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { LiveNotes } from './live-notes.ts';
import { NoteRouter } from './router.ts';

const BEAT = 24_000;
const OUTPUT_LATENCY = 480;
const instrument = { type: 'synth', params: { release: 0.005 } };
const note = (beat, beats, key = 60) => ({ beat, beats, key });

/** The engine's handling of notes, around the hand-clocked threads. */
class Stage extends HandClocked {
  folder = scratchFolder();
  runs = 0;
  notices = [];

  constructor(track, more = {}, options = { blockFrames: 128 }) {
    super({ ...more, tracks: [{ name: 'Keys', instrument, ...track }] }, {}, options);
    const { stream, clock } = this;
    this.time = {
      run: null,
      legsFrom: (frame) => clock.legsFrom(frame),
      get arrivingStreamFrame() {
        return stream.frame + 50;
      },
      get heardStreamFrame() {
        return stream.frame - OUTPUT_LATENCY;
      },
    };
    this.router = new NoteRouter({
      play: (...played) => this.notes.play(...played),
      onReady: () => this.load(),
    });
    this.notes = new LiveNotes(this.time, {
      sampleRate: 48_000,
      readyIds: () => this.router.readyIds,
      ports: () => new Map(),
      wake: () => this.send({ type: 'wake' }),
      onTracks: () => this.load(),
      emit: (event) => {
        if (event.type === 'notice') this.notices.push(event.text);
        if (event.type !== 'recorded') return;
        this.edit(event.edit);
        if (!this.isKilled) event.acknowledge();
      },
    });
    this.load();
    this.run(60_000);
    onTestFinished(() => this.notes.close().then(() => this.close()));
  }

  load() {
    const { session, plan } = this.desk;
    this.router?.load(session);
    this.notes?.load({ folder: this.folder, session, plan });
    this.noteTracks = this.notes?.noteTracks ?? [];
    super.load();
  }

  start(run = {}) {
    this.time.run = { run: ++this.runs };
    return this.roll(0, { ...this.time.run, ...run });
  }

  stop(frame = 0) {
    this.time.run = null;
    this.send({ type: 'park', frame });
  }

  /** Runs until so many frames after a start are heard, and returns how many exactly. */
  until(firstFrame, frames) {
    while (this.time.heardStreamFrame < firstFrame + frames) {
      this.run(1);
      vi.advanceTimersByTime(128 / 48);
    }
    return this.time.heardStreamFrame - firstFrame;
  }

  key = (key, velocity = 0) => this.router.receive('port', [0x90, key, velocity]);

  get played() {
    return playedNotes(this.desk.session.tracks[0].noteClips).map(({ start, end, note }) => [
      Math.round(start * BEAT),
      Math.round(end * BEAT),
      note.key,
    ]);
  }
}

afterEach(() => void vi.useRealTimers());

describe('playback', () => {
  const noteClips = [{ notes: [note(0.1, 0.2), note(0.2, 0.5, 67)] }];

  test.each([
    [{}, 0],
    [{}, 9000],
    [{ armed: true, effects: [{ type: 'limiter' }] }, 9000],
  ])('of a track with %j from frame %i is the export', (track, frame) => {
    const stage = new Stage({ noteClips, ...track });
    const first = stage.start({ frame });
    stage.run(12_000);
    const [exported] = mix(
      { tracks: [{ name: 'Keys', instrument, noteClips, ...track }] },
      {},
      frame + 10_000,
    );
    expect(peak(exported)).toBeGreaterThan(0.01);
    expect(stage.between(first, 10_000).findIndex((sample, at) => sample !== exported[frame + at])).toBe(-1);
  });

  test.each(['stopped', 'rolling'])(
    'while %s, a key sounds two blocks after it arrives, at its place in the block',
    (state) => {
      const stage = new Stage({ armed: true });
      if (state === 'rolling') stage.start({ frame: 9000 });
      const arrival = stage.time.arrivingStreamFrame;
      stage.key(60, 100);
      stage.run(2000);
      const delay = stage.between(arrival, 1500).findIndex((sample) => sample !== 0);
      expect([256, 257]).toContain(delay);
    },
  );

  test('an audition wakes a mix that sleeps', () => {
    const stage = new Stage({});
    stage.router.audition('Keys', [{ key: 60, velocity: 100 }]);
    stage.run(12_000);
    expect(peak(stage.between(stage.stream.frame - 1000, 1000))).toBeGreaterThan(0.01);
  });
});

describe('no note hangs', () => {
  const EDITS = [
    'addNoteClips',
    'addNotes',
    'moveNotes',
    'removeNotes',
    'resizeNotes',
    'setControls',
    'moveClips',
  ];
  const MORE_EDITS = [
    'trimClips',
    'splitClips',
    'removeClips',
    'setNoteClip',
    'changeInstrument',
    'setLoop',
    'setLoop',
  ];

  /** What each instrument has been told is down, and where its latest block ended. */
  function eavesdrop() {
    const heard = { latest: null };
    const states = new Map();
    const { play } = NotePlayer.prototype;
    const spy = vi.spyOn(NotePlayer.prototype, 'play').mockImplementation(function (frame, frames, ...rest) {
      const events = play.call(this, frame, frames, ...rest);
      const state = states.get(this) ?? states.set(this, { keys: new Set(), pedal: 0 }).get(this);
      for (let index = 0; index < events.count; index++) {
        const [status, number] = [events.status(index), events.data1(index)];
        if (status === 0x90 && state.keys.size === state.keys.add(number).size) heard.isDoubled = true;
        if (status === 0x80) state.keys.delete(number);
        if (status === 0xb0 && number === 64) state.pedal = events.data2(index);
      }
      heard.latest = Object.assign(state, { frame: frame + frames - 1 });
      return events;
    });
    onTestFinished(() => spy.mockRestore());
    return heard;
  }

  test.each([1, 2, 3, 4])(
    'through random stops, jumps, loops, edits, undos and pulled cables: seed %i',
    async (seed) => {
      const random = seededRandom(seed);
      const heard = eavesdrop();
      const long = {
        notes: [note(0, 9, 36), note(0.1, 0.2), note(0.25, 3, 64)],
        controls: [{ beat: 0.05, type: 'controller', number: 64, value: 127 }],
      };
      const stage = new Stage({ noteClips: [long] }, {}, { blockFrames: 512 });
      const states = [stage.desk.session];
      const fingers = new Set();
      const change = (changes) => stage.edit({ type: 'setStrip', strip: 'Keys', changes });
      const steps = [
        (draw) => stage.start({ frame: draw.frame() }),
        (draw) => stage.start({ frame: draw.frame() }),
        (draw) => stage.stop(draw.frame()),
        (draw) => change(draw.pick([{ mute: draw.maybe() }, { armed: draw.maybe() }])),
        (draw) => stage.router.focus(draw.pick(['Keys', 'Keys', null]), draw.maybe()),
        (draw) => ((stage.desk.session = draw.pick(states)), stage.desk.load(), stage.load()),
        (draw, key = draw.pick([36, 60, 99])) => (fingers.add(key), stage.key(key, 90)),
        (draw, key = draw.pick([36, 60, 99])) => (fingers.delete(key), stage.key(key)),
        () => stage.router.receive('port', [0xb0, 64, 127]),
        () => (fingers.clear(), stage.router.drop('port')),
        () => stage.lose(7000),
        () => (stage.killThread(1), stage.startThread(1), stage.load()),
        (draw) => stage.edit(exampleOf(draw.pick(EDITS), draw)),
        (draw) => stage.edit(exampleOf(draw.pick(MORE_EDITS), draw)),
      ];
      let soundingCount = 0;
      for (let count = 0; count < 60; count++) {
        const draw = drawFrom(stage.desk.session, random);
        await attempt(draw.pick(steps), draw).catch((error) => expect(error).toBeInstanceOf(WavedeskError));
        states.push(stage.desk.session);
        stage.run(9000);
        const { keys, frame } = heard.latest;
        const scored = stage.played.filter(([start, end]) => stage.time.run && start <= frame && frame < end);
        expect(
          [...keys].filter((key) => !fingers.has(key) && !scored.some((played) => played[2] === key)),
        ).toEqual([]);
        soundingCount += Number(keys.size > 0);
      }
      stage.stop();
      stage.router.drop('port');
      stage.run(48_000);
      expect(soundingCount).toBeGreaterThan(10);
      expect([heard.latest.keys.size, heard.latest.pedal, heard.isDoubled]).toEqual([0, 0, undefined]);
      expect(peak(stage.between(stage.stream.frame - 2000, 2000))).toBe(0);
    },
  );
});

describe('recording', () => {
  const loop = { start: 0, end: BEAT, enabled: true };

  function recording(track, more, run) {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const stage = new Stage({ armed: true, ...track }, more);
    let first;
    stage.notes.record(() => (first = stage.start(run)));
    const strike = (key, from, to) => {
      const start = stage.until(first, from);
      stage.key(key, 100);
      const end = stage.until(first, to);
      stage.key(key);
      return [start, end, key];
    };
    return { stage, first, strike };
  }

  test('a note lands on the frame that was being heard, behind the latency of the device and of effects', async () => {
    const { stage, strike } = recording({ effects: [{ type: 'limiter' }] });
    const struck = strike(60, 5000, 9000);
    await stage.notes.finish();
    expect(stage.played).toEqual([struck]);
    expect(stage.desk.session.tracks[0].noteClips).toMatchObject([{ beat: 0, beats: 4 }]);
  });

  test('a key that is struck early in the count-in begins on the first beat', async () => {
    const { stage, strike } = recording({}, {}, { frame: 4 * BEAT, countInFrames: BEAT });
    const [, end] = strike(60, -400, 3000);
    await stage.notes.finish();
    expect(stage.played).toEqual([[4 * BEAT, 4 * BEAT + end, 60]]);
  });

  test('an overdub is heard in the next turn of a loop, and a kill doubles nothing', async () => {
    const { stage, first, strike } = recording({}, { loop });
    const kick = strike(36, 2000, 4000);
    const [start, end] = strike(38, BEAT + 12_000, BEAT + 14_000);
    expect(stage.played).toEqual([kick]);
    expect(peak(stage.between(first + BEAT + 2500, 1000))).toBeGreaterThan(0.01);
    const both = [kick, [start - BEAT, end - BEAT, 38]];
    const { session } = stage.desk;
    const recovered = applyEdit(session, recoverTakes(stage.folder, session));
    stage.isKilled = true;
    await stage.notes.finish();
    expect(stage.played).toEqual(both);
    expect(recovered).toEqual(stage.desk.session);
    expect(recoverTakes(stage.folder, recovered)).toBeNull();
  });

  test('after a kill, a held note is back too, on a new track if its own has gone or is full', () => {
    const { stage, first } = recording({});
    const start = stage.until(first, 3000);
    stage.key(60, 100);
    const end = stage.until(first, 9000);
    const full = { type: 'addNoteClips', track: 'Keys', clips: [{ beats: 1e6, loop: { start: 0, end: 1 } }] };
    for (const edit of [{ type: 'removeStrips', strips: ['Keys'] }, full]) {
      const session = applyEdit(stage.desk.session, edit);
      const { tracks } = applyEdit(session, recoverTakes(stage.folder, session));
      const [played] = playedNotes(tracks[session.tracks.length].noteClips);
      expect(Math.round(played.start * BEAT)).toBe(start);
      expect(end - played.end * BEAT).toBeLessThan(0.025 * 48_000 + 128);
    }
  });

  test('each turn of a loop is a take, and what is replaced is not heard meanwhile', async () => {
    const noteClips = [{ notes: [note(0, 1, 50)] }];
    const { stage, first, strike } = recording({ noteRecordMode: 'takes', noteClips }, { loop });
    strike(60, 6000, 8000);
    const [start, end] = strike(62, BEAT + 6000, BEAT + 8000);
    stage.until(first, 2 * BEAT + 3000);
    await stage.notes.finish();
    expect(peak(stage.between(first, 5000))).toBe(0);
    expect(stage.played).toEqual([[start - BEAT, end - BEAT, 62]]);
    expect(stage.desk.session.tracks[0].noteTakes.map(({ notes }) => notes[0].key)).toEqual([50, 60, 62]);
  });

  test.each(['overdub', 'takes'])('a punch takes only its range, as %s', async (noteRecordMode) => {
    const { stage, strike } = recording(
      { noteRecordMode },
      { punch: { start: 12_000, end: 18_000, enabled: true } },
    );
    strike(60, 2000, 4000);
    const [start] = strike(62, 14_000, 20_000);
    await stage.notes.finish();
    expect(stage.played).toEqual([[start, 18_000, 62]]);
  });

  test('a capture puts what was played along in its place, and an idea from a standstill at the playhead', () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    const stage = new Stage({});
    stage.router.focus('Keys', true);
    const first = stage.start();
    const start = stage.until(first, 5000);
    stage.key(60, 100);
    const end = stage.until(first, 7000);
    stage.key(60);
    stage.stop();
    stage.run(30_000);
    stage.key(64, 100);
    stage.run(1280);
    stage.key(64);
    expect(stage.notes.capture(8 * BEAT)).toBe(true);
    expect(stage.played).toEqual([
      [start, end, 60],
      [8 * BEAT, 8 * BEAT + 1280, 64],
    ]);
    expect(stage.notes.capture(8 * BEAT)).toBe(false);
  });
});
