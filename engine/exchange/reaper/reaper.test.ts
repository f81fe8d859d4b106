import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { listing } from '../../../test/rig/projects.ts';
import { maxDifference, noise } from '../../../test/rig/signals.ts';
import { scratchFolder, soxRead, soxWrite } from '../../../test/rig/tools.ts';
import { exportSession } from '../../offline/export/export-session.ts';
import { automationValueAt } from '../../session/automation.ts';
import { loadSession } from '../../store/load.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import { importProject } from '../import.ts';

const MONO = noise(48000);
const home = scratchFolder();
mkdirSync(join(home, 'Media'));
soxWrite(join(home, 'Media/mono take.wav'), [MONO]);
soxWrite(join(home, 'Media/stereo.wav'), [MONO, noise(48000, { seed: 2 })]);

/** Lines are written here with `;` between them. */
async function read(body, encoding = 'utf8') {
  const path = join(home, 'song.RPP');
  writeFileSync(
    path,
    `<REAPER_PROJECT 0.1 "7.0/win64" 1;SAMPLERATE 48000 1 0;${body};>;`.replaceAll(';', '\r\n  '),
    encoding,
  );
  const folder = scratchFolder();
  const { report } = await importProject(path, folder);
  return { ...loadSession(folder).session, folder, report: report.join('\n') };
}
const source = (file = 'Media/stereo.wav') => `<SOURCE WAVE;FILE "${file}";>`;
const clipsOf = async (item) => (await read(`<TRACK;<ITEM;${item};>;>`)).tracks[0].clips;

test('a mono item sounds as in REAPER: at full level on both sides, times its gains', async () => {
  const item = `<ITEM;POSITION 0.25;LENGTH 0.5;SOFFS 0.125;FADEIN 0 0.1 0;VOLPAN 0.5 0 0.8 -1;${source('C:\\Songs\\media\\MONO TAKE.wav')};>`;
  const { folder } = await read(`MASTER_VOLUME 0.5 0 -1 -1 1;<TRACK;VOLPAN 2 0 -1 -1 1;${item};>`);
  const path = join(folder, 'mix.wav');
  await exportSession(folder, { path, formats: [{ container: 'wav', encoding: 'f32' }] });
  const expected = Float32Array.from({ length: 36000 }, (_, frame) =>
    frame < 12000 ? 0 : 0.4 * MONO[frame - 6000] * Math.min(1, (frame - 12000) / 4800),
  );
  for (const side of soxRead(path).channels) expect(maxDifference(side, expected)).toBeLessThan(1e-6);
});

test('folders become folders with a bus, and receives become sends', async () => {
  const { tracks, buses, report } = await read(
    [
      '<TRACK;NAME Drums;ISBUS 1 1;BUSCOMP 2 0 0 0 0;PEAKCOL 16793855;>',
      `<TRACK;NAME 'Kick "in"';ISBUS 2 -1;MUTESOLO 1 2 0;IPHASE 1;VOLPAN 1 -0.5 -1;>`,
      '<TRACK;NAME "";MAINSEND 0 0;<FXCHAIN;<VST "VST3: Shimmer (Acme)" s.vst3;AAAA;>;>;>',
      '<TRACK;NAME Verb;AUXRECV 1 3 0.5 0 0 0 0 0 0 -1:U 0 -1;AUXRECV 2 0 1 0 0 0 0 0 0;<AUXVOLENV;ACT 1;PT 1 0.1 0;>;AUXRECV 0 0 1 0 0 0 0 0 2;>',
    ].join(';'),
  );
  expect(buses).toMatchObject([
    { name: 'Drums', folded: true, color: '#ff4000', sends: [] },
    { name: 'Verb', output: 'master' },
  ]);
  expect(tracks).toMatchObject([
    {
      name: 'Kick "in"',
      output: 'Drums',
      folder: 'Drums',
      mute: true,
      solo: true,
      invert: true,
      pan: -0.5,
      automation: [],
      sends: [{ to: 'Verb', gainDb: expect.closeTo(-6.02), preFader: true }],
    },
    {
      name: 'Track 3',
      folder: null,
      output: null,
      automation: [{ param: 'sends.Verb.gainDb', points: [{ at: 48000, value: -20 }] }],
    },
  ]);
  expect(report).toContain('Shimmer (Acme) on Track 3');
  expect(report).toContain('Drums to Verb');
});

test.each([
  [
    'faster, at its pitch',
    'LENGTH 0.25;SOFFS 0.5;PLAYRATE 2 1 0 -1',
    [{ stretch: 0.5, speed: 1, offset: 12000, length: 12000 }],
  ],
  [
    'faster, like a tape',
    'LENGTH 0.25;SOFFS 0.5;PLAYRATE 2 0 0 -1',
    [{ stretch: 1, speed: 2, offset: 12000 }],
  ],
  [
    'transposed',
    'LENGTH 1;PLAYRATE 0.5 1 -3.5 -1',
    [{ stretch: 2, stretchMode: 'studio', speed: 1, semitones: -3.5 }],
  ],
  [
    'in a loop',
    'LENGTH 3;LOOP 1;SOFFS -0.25',
    [{ length: 144000, offset: 36000, loop: { start: 0, end: 48000 } }],
  ],
  [
    'with silence before it',
    'LENGTH 1;LOOP 0;SOFFS -0.25',
    [{ start: 12000, offset: 0, length: 36000, loop: null }],
  ],
  [
    'from one channel',
    'LENGTH 1;CHANMODE 4;MUTE 1 0',
    [{ channel: 1, mute: true, gainDb: expect.closeTo(3.01) }],
  ],
  [
    'with a crossfade',
    'LENGTH 1;FADEIN 1 0.01 0.5;FADEOUT 5 0.25 0',
    [{ fadeIn: 24000, fadeInShape: 'equal-power', fadeOut: 12000, fadeOutShape: 's-curve' }],
  ],
  [
    'by its stretch markers',
    'LENGTH 1.25;SM 0 0 + 1 0.5',
    [
      {
        length: 60000,
        warp: [
          { source: 24000, at: 48000 },
          { source: 36000, at: 60000 },
        ],
      },
    ],
  ],
])('an item plays %s', async (_, lines, expected) => {
  expect(await clipsOf(`POSITION 0;${lines};${source()}`)).toMatchObject(expected);
});

test('a reversed section counts from the end of its file', async () => {
  const clips = await clipsOf(
    `LENGTH 1;SOFFS 0.125;<SOURCE SECTION;LENGTH 0.5;STARTPOS 0.125;MODE 2;${source()};>`,
  );
  expect(clips).toMatchObject([{ reverse: true, offset: 24000, length: 18000 }]);
});

test('the chosen take plays, and the others get lanes', async () => {
  const { tracks } = await read(
    `<TRACK;<ITEM;LENGTH 1;VOLPAN 0.5 0 1;NAME one;${source()};TAKE SEL;NAME two;TAKEVOLPAN 0 0.2 -1;${source()};>;>`,
  );
  expect(tracks[0]).toMatchObject({ clips: [{ name: 'two', gainDb: -20 }], takes: [{ name: 'one' }] });
});

test('envelopes keep their shapes, and the fader trims them', async () => {
  const envelopes =
    '<VOLENV2;ACT 1;PT 0 0 0;PT 1 1 1;PT 2 0.1 0;>;<PANENV2;ACT 1;PT 0 1 4;PT 1 -1 0;>;<MUTEENV;ACT 1;PT 0 1 1;PT 1 0 1;>;<WIDTHENV2;ACT 0;PT 0 0;>';
  const { tracks } = await read(
    `<TRACK;VOLPAN 0.5 0;${envelopes};>;<TRACK;AUTOMODE 1;VOLPAN 0.5 0;<VOLENV2;VOLTYPE 1;PT 0 0 0;PT 1 1 0;>;>`,
  );
  const [volume, pan, mute, ...others] = tracks[0].automation.map(
    ({ points }) =>
      (frame) =>
        automationValueAt(points, frame),
  );
  expect(volume(12000)).toBeCloseTo(20 * Math.log10(0.5 * 0.25), 1);
  expect([volume(95999), volume(96000)]).toEqual([expect.closeTo(-6.02), expect.closeTo(-26.02)]);
  expect(pan(24000)).toBeCloseTo(-1 + 2 * 0.5 ** 3);
  expect([mute(0), mute(48000), others]).toEqual([0, 1, []]);
  // REAPER's fader has 0 dB at 716.2 of 1000, and about -20.4 dB at half of that.
  expect(automationValueAt(tracks[1].automation[0].points, 24000)).toBeCloseTo(-20.4, 0);
});

test('markers, regions, the tempo, the loop and the notes come in, also from an old code page', async () => {
  const markers = 'MARKER 1 1 Café 0;MARKER 1 2 "Verse 1" 1;MARKER 2 2.5 x 0;MARKER 1 3 "" 1';
  const session = await read(
    `TEMPO 90 3 4;LOOP 1;SELECTION 2 1;<NOTES 0 2;|<first;|second;>;${markers}`,
    'latin1',
  );
  expect(session).toMatchObject({
    tempo: { bpm: 90, beatsPerBar: 3 },
    loop: { start: 48000, end: 96000, enabled: true },
    tags: { comment: '<first\nsecond' },
    markers: [
      { name: 'Café', at: 48000, length: 0 },
      { name: 'Verse 1', at: 96000, length: 48000 },
      { name: 'x' },
    ],
  });
});

test('the tempo envelope comes in with its metres, and a ramp keeps time to a millisecond', async () => {
  const session = await read(
    'TEMPO 120 4 4;<TEMPOENVEX;PT 0 120 1 262148;PT 4 120 0;PT 12 60 1 524295;PT 15.5 90 1;>',
  );
  const map = tempoMapOf(session);
  for (let seconds = 0; seconds <= 8; seconds += 0.25)
    expect(Math.abs(map.frameAt(8 + 2 * seconds - seconds ** 2 / 16) - 48000 * (4 + seconds))).toBeLessThan(
      48,
    );
  expect(session.tempo.changes.slice(-2)).toMatchObject([
    { beat: 20, bpm: 60, beatsPerBar: 7, beatUnit: 8 },
    { beat: 23.5, bpm: 90 },
  ]);
  expect(session.tempo.changes.length).toBeLessThan(9);
});

test('a file that takes FFmpeg is stored decoded, and loops at its true length', async () => {
  execFileSync('ffmpeg', [
    '-v',
    'error',
    '-i',
    join(home, 'Media/stereo.wav'),
    '-c:a',
    'alac',
    join(home, 'memo.m4a'),
  ]);
  const { folder, tracks } = await read(`<TRACK;<ITEM;LENGTH 2;LOOP 1;<SOURCE VIDEO;FILE memo.m4a;>;>;>`);
  expect(tracks[0].clips).toMatchObject([{ file: 'audio/memo.wav', loop: { start: 0, end: 48000 } }]);
  expect(maxDifference(soxRead(join(folder, 'audio/memo.wav')).channels[0], MONO)).toBeLessThan(1e-6);
});

test('what is missing or is no audio is reported, and not copied', async () => {
  const items = [source('gone.wav'), source('song.RPP'), '<SOURCE MIDI;E 0 90 3c 60;>'].map(
    (inner) => `<ITEM;LENGTH 1;${inner};>`,
  );
  const { folder, report, tracks } = await read(`<TRACK;${items.join(';')};>`);
  expect(listing(folder)).toEqual(['session.json']);
  expect(tracks[0].clips[0].file).toBe('audio/gone.wav');
  expect(report).toMatch(/Notes were left out.*Audio is missing.*gone.wav, song.RPP/s);
});

test.each([
  ['<TRACK;<ITEM', 'is cut off'],
  ['<TRACK;VOLPAN loud;>', 'VOLPAN on line 4 must have a number'],
  ['<A;'.repeat(5000), '100 levels of nesting'],
])('a broken project is refused (%#)', async (body, message) => {
  await expect(read(body)).rejects.toThrow(message);
});
