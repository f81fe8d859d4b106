import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Random } from '../../engine/dsp/random.ts';
import { exportMidi } from '../../engine/exchange/index.ts';
import { runTask } from '../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { chunk, header, readMidi, rowsOf, writeMidi } from '../rig/midi-files.ts';
import { scratchFolder, soxRead, wavedesk } from '../rig/tools.ts';

const folder = scratchFolder();
let fileCount = 0;
const newPath = () => join(folder, `${++fileCount}.mid`);
const songOf = (more = {}) => parseSession({ version: 1, ...more });

async function imported(path, base = songOf(), options = {}) {
  const outcome = await runTask({ session: base, folder }, { type: 'import', files: [path], ...options });
  return { ...outcome, session: outcome.edit ? applyEdit(base, outcome.edit) : base };
}

function fileOf(...parts) {
  const path = newPath();
  writeFileSync(path, Buffer.concat(parts.map((part) => Buffer.from(part))));
  return path;
}

function exported(session, options) {
  const path = newPath();
  const { report } = exportMidi({ session, folder }, path, options);
  return { ...readMidi(path), report };
}

const notesOf = ({ tracks }) =>
  tracks.map(({ noteClips }) =>
    noteClips.flatMap((clip) => clip.notes.map(({ beat, beats, key }) => [clip.beat + beat, beats, key])),
  );
const ofKind = ({ events }, pattern) => events.filter(({ kind }) => pattern.test(kind));
const placesOf = (file, pattern) => ofKind(file, pattern).map(({ beat, values }) => [beat, ...values]);
/** Without channels and release velocities. */
const played = (file) =>
  ofKind(file, /^(Note|Control|Pitch|Poly|Channel_after)/)
    .map(({ beat, kind, values: [, ...data] }) => `${beat} ${kind} ${kind === 'Note_off_c' ? data[0] : data}`)
    .sort();

describe('a round trip', () => {
  test.each([
    [1, 480],
    [0, 96],
    [1, 1024],
    [0, 997],
  ])('of type %i with %i ticks keeps every note and control', async (type, division) => {
    const random = new Random(division);
    const upTo = (count) => Math.floor(random.next() * count);
    // Few keys, so that many notes overlap their own key.
    const notes = (channel) =>
      Array.from({ length: 300 }, () => [
        upTo(40 * division),
        1 + upTo(division),
        60 + upTo(6),
        1 + upTo(127),
        channel,
      ]);
    const controls = [
      '7, Control_c, 2, 64, 127',
      '90, Control_c, 2, 64, 0',
      '11, Control_c, 2, 7, 90',
    ].concat(
      ['20, Pitch_bend_c, 2, 16383', '30, Pitch_bend_c, 2, 8192', '41, Poly_aftertouch_c, 2, 60, 9'],
      [
        '42, Poly_aftertouch_c, 2, 60, 0',
        '50, Channel_aftertouch_c, 2, 77',
        '60, Channel_aftertouch_c, 2, 0',
      ],
    );
    const tracks =
      type === 0
        ? [rowsOf([...notes(2), ...notes(9)], ...controls)]
        : [rowsOf(notes(2), ...controls), rowsOf(notes(9))];
    const path = writeMidi(newPath(), tracks, { type, division });
    const { session, warnings } = await imported(path);
    expect(warnings).toEqual([]);
    expect(session.tracks.map(({ name, instrument }) => [name, instrument.params.drums])).toEqual([
      ['Piano', false],
      ['Drums', true],
    ]);
    const back = exported(session, { type });
    expect([back.type, back.trackCount, back.report]).toEqual([type, type === 0 ? 1 : 3, []]);
    expect(played(back)).toEqual(played(readMidi(path)));
    expect(ofKind(back, /Note_on/).filter(({ values }) => values[0] === 9)).toHaveLength(300);
  });

  test('keeps tempo, metre, markers, names, banks and programs', async () => {
    const conductor = [
      '0, Time_signature, 3, 2, 24, 8',
      '0, Tempo, 618557',
      '1440, Time_signature, 7, 3, 12, 8',
    ];
    const path = writeMidi(newPath(), [
      [...conductor, '1440, Marker_t, "Verse"', '2400, Tempo, 431234'],
      rowsOf(
        [[480, 4000, 40, 90]],
        '0, Title_t, "Low"',
        '0, Control_c, 0, 0, 8',
        '0, Program_c, 0, 33',
        '960, Program_c, 0, 38',
      ),
    ]);
    const { session } = await imported(path);
    expect(session.tempo).toMatchObject({ bpm: 97, beatsPerBar: 3 });
    expect(session.markers).toMatchObject([{ name: 'Verse', at: Math.round((3 * 60 * 48_000) / 97) }]);
    expect(session.tracks[0]).toMatchObject({
      name: 'Low',
      instrument: { params: { program: 33, bank: 8 } },
    });
    for (const kind of [/Tempo/, /Time_sig/, /Marker/, /Title/, /Program/, /Control/])
      expect(placesOf(exported(session), kind)).toEqual(placesOf(readMidi(path), kind));
  });
});

describe('untidy files', () => {
  const NOTES = [0, 0x90, 60, 100, 96, 60, 0, 0, 62, 100, 96, 62, 0];
  const END = [0, 0xff, 0x2f, 0];
  const track = (...before) => chunk('MTrk', [...before, ...NOTES, ...END]);
  const WHOLE = Buffer.concat([header(0, 1), track()]);
  const RIFF = [
    [0, 1, 60],
    [1, 1, 62],
  ];

  test.each([
    ['unknown chunks', [header(1, 1), chunk('XFIH', [1, 2, 3]), track(), chunk('XFKM', [9])]],
    [
      'running status after a meta event',
      [header(0, 1), chunk('MTrk', [...NOTES.slice(0, 4), 0, 0xff, 1, 0, ...NOTES.slice(4), ...END])],
    ],
    ['no end of track', [header(0, 1), chunk('MTrk', NOTES)]],
    ['an SMPTE offset', [header(0, 1), track(0, 0xff, 0x54, 5, 1, 0, 0, 0, 0)]],
    ['a longer header', [chunk('MThd', [0, 0, 0, 1, 0, 96, 0, 0]), track()]],
    ['too long a track', [header(0, 1), chunk('MTrk', [...NOTES, ...END], 999)]],
    ['too short a track', [header(0, 1), chunk('MTrk', [...NOTES, ...END], 6)]],
    ['padding', [WHOLE, Array(41).fill(0x1a)]],
    ['messages that belong on a cable', [header(0, 1), track(0, 0xf8, 0, 0xf2, 1, 2, 0, 0xf1, 1)]],
    ['a RIFF wrapper', [Buffer.from('RIFF\0\0\0\0RMIDdata\0\0\0\0'), WHOLE]],
    ['a MacBinary header', [Buffer.alloc(128), WHOLE]],
    ['ticks that count frames', [header(0, 1, 0xe808), track()]],
  ])('%s', async (_, parts) => {
    const { session, warnings } = await imported(fileOf(...parts));
    expect([notesOf(session), warnings]).toEqual([[RIFF], []]);
  });

  test('two tracks play together in type 0, and in turn in type 2', async () => {
    const together = await imported(fileOf(header(0, 2), track(), track()));
    expect(notesOf(together.session)).toEqual([RIFF, RIFF]);
    const inTurn = await imported(fileOf(header(2, 2), track(), track()));
    expect(notesOf(inTurn.session)[1].map(([beat]) => beat)).toEqual([2, 3]);
  });

  test('a karaoke file says what it leaves behind', async () => {
    const words = ['0, Text_t, "@KMIDI KARAOKE FILE"', '0, Lyric_t, "La"'];
    const path = writeMidi(join(folder, 'song.kar'), [words, rowsOf([[0, 480, 60, 100]])]);
    const { session, remarks } = await imported(path);
    expect(notesOf(session)).toEqual([[[0, 1, 60]]]);
    expect(remarks).toEqual([`${path}: A session has no place for its lyrics or texts.`]);
  });

  test('tracks on one channel share its program and pedal, and commands end notes and reset controls', async () => {
    const setup = ['0, Program_c, 0, 4', '0, Control_c, 0, 64, 127', '240, Control_c, 0, 121, 0'];
    const held = ['0, Note_on_c, 0, 48, 90', '480, Control_c, 0, 123, 0', '960, Marker_t, "End"'];
    const { session } = await imported(writeMidi(newPath(), [setup, held, rowsOf([[0, 240, 72, 90]])]));
    expect(notesOf(session)).toEqual([[[0, 1, 48]], [[0, 0.5, 72]]]);
    for (const { instrument, noteClips } of session.tracks) {
      expect(instrument.params.program).toBe(4);
      expect(noteClips[0].controls.map(({ beat, value }) => `${beat} ${value}`)).toEqual(['0 127', '0.5 0']);
    }
  });

  test('a file that is cut short keeps what it has, and says so', async () => {
    const { session, warnings } = await imported(fileOf(WHOLE.subarray(0, -6)));
    expect(notesOf(session)[0].map(([, , key]) => key)).toEqual([60, 62]);
    expect(warnings.join()).toMatch(/cut short.*never let go/);
  });

  test.each([
    [[], 'it is empty'],
    [[Buffer.from('<html>')], 'it does not begin as a MIDI file does'],
    [[WHOLE.subarray(0, 10)], 'it ends within its header'],
    [[header(7, 1), track()], 'it is of type 7'],
    [[header(0, 1, 0), track()], 'gives its ticks no length'],
    [[header(1, 3)], 'it holds no tracks'],
    [[header(0, 1), chunk('MTrk', [0, 60, 100])], 'damaged or cut short before its first note'],
  ])('%#: what cannot be read is refused with the cause', (parts, cause) =>
    expect(imported(fileOf(...parts))).rejects.toThrow(cause),
  );

  test('no changed byte gets past the reader to the session', async () => {
    const bytes = Buffer.concat([
      header(0, 1),
      track(0, 0xff, 0x51, 3, 7, 0, 0, 0, 0xff, 0x58, 4, 3, 2, 0, 0),
    ]);
    for (let at = 0; at < bytes.length; at++)
      for (const value of [0, 0x7f, 0x80, 0xff]) {
        const path = fileOf(Buffer.from(bytes).fill(value, at, at + 1));
        const outcome = await imported(path).then(() => 'opened', String);
        expect(outcome).toMatch(/^opened$|Cannot import .*: its? /);
      }
  });
});

describe('in a session', () => {
  const slow = () => writeMidi(newPath(), [rowsOf([[480, 480, 60, 100]], '0, Tempo, 1000000')]);
  const keys = (noteClips, more = {}) => ({
    name: 'Keys',
    instrument: { type: 'soundfont' },
    noteClips,
    ...more,
  });
  const ONE = [{ notes: [{ beat: 0, beats: 1, key: 60 }] }];

  test('a file sets a tempo that is free, and otherwise follows it', async () => {
    const free = await imported(slow(), songOf(), { at: 96_000 });
    expect([free.session.tempo.bpm, notesOf(free.session)]).toEqual([60, [[[3, 1, 60]]]]);
    const taken = await imported(slow(), songOf({ tracks: [keys(ONE)] }), { track: 'Keys' });
    expect([taken.session.tempo.bpm, taken.session.tracks.length]).toEqual([120, 2]);
    expect(taken.remarks.join()).toContain("follows the session's tempo. Its own is 60 bpm in 4/4");
    const after = await imported(slow(), songOf({ tracks: [keys(ONE)] }), { track: 'Keys', at: 96_000 });
    expect(notesOf(after.session)[0].map(([beat]) => beat)).toEqual([0, 5]);
  });

  test('an export has what is heard: loops in full, and nothing muted', () => {
    const looped = [{ ...ONE[0], beat: 2, beats: 5, loop: { start: 0, end: 2 } }];
    const file = exported(songOf({ tracks: [keys(looped), keys(ONE, { name: 'Off', mute: true })] }));
    expect(placesOf(file, /Note_on/).map(([beat]) => beat)).toEqual([2, 4, 6]);
    expect(file.report).toEqual(['Tracks that a mute or a solo silences were left out: Off.']);
  });

  test('a ramp becomes steps that keep each note within 0.2 ms', () => {
    const notes = Array.from({ length: 50 }, (_, index) => ({ beat: index / 3, beats: 0.25, key: 60 }));
    const tempo = { bpm: 60, changes: [{ beat: 17, bpm: 180, ramp: true }] };
    const file = exported(songOf({ tempo, tracks: [keys([{ notes }])] }));
    const steps = placesOf(file, /Tempo/);
    for (const [beat] of placesOf(file, /Note_on/)) {
      const seconds = steps.reduce(
        (sum, [from, microseconds], index) =>
          sum + (Math.max(0, Math.min(beat, steps[index + 1]?.[0] ?? Infinity) - from) * microseconds) / 1e6,
        0,
      );
      expect(Math.abs(seconds - 8.5 * Math.log1p((2 * beat) / 17))).toBeLessThan(2e-4);
    }
  });

  test('a sixteenth melody goes on a second port, which type 0 lacks', () => {
    const session = songOf({
      tracks: Array.from({ length: 16 }, (_, index) => keys(ONE, { name: `T${index}` })),
    });
    expect(placesOf(exported(session), /MIDI_port/).map(([, port]) => port)).toEqual([
      ...Array(15).fill(0),
      1,
    ]);
    expect(() => exported(session, { type: 0 })).toThrow('no channel left for "T15"');
  });
});

test('the command line makes a session that sounds, and writes it back', () => {
  const path = writeMidi(newPath(), [rowsOf([[480, 240, 38, 120, 9]])]);
  const [session, wav, out] = ['Song', 'out.wav', 'out.mid'].map((name) => join(folder, name));
  expect(wavedesk(['new', session, path])).toMatchObject({ status: 0, stderr: '' });
  expect(wavedesk(['render', session, '-o', wav]).status).toBe(0);
  expect(soxRead(wav).channels[0].findIndex((sample) => Math.abs(sample) > 0.02) / 48_000).toBeCloseTo(
    0.5,
    2,
  );
  expect(wavedesk(['render', session, '-o', out, '--midi-type', 0])).toMatchObject({ status: 0, stderr: '' });
  expect(played(readMidi(out))).toEqual(played(readMidi(path)));
  const before = readFileSync(out);
  expect(wavedesk(['render', session, '-o', out]).stderr).toContain('--force');
  expect(wavedesk(['render', session, '-o', out, '--force', '--rate', 44_100]).status).toBe(2);
  expect(readFileSync(out)).toEqual(before);
  const refused = wavedesk(['new', join(folder, 'None'), fileOf(header(1, 1))]);
  expect([refused.status, existsSync(join(folder, 'None'))]).toEqual([1, false]);
  expect(refused.stderr).toContain('it holds no tracks');
}, 60_000);
