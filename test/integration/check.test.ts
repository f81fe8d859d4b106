import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { checkSession } from '../../engine/offline/check/check-session.ts';
import { runTask } from '../../engine/offline/tasks/run.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { ffmpegLoudness, makeProject, trackOf } from '../rig/projects.ts';
import { noise, sine } from '../rig/signals.ts';
import { scratchFolder, wavedesk } from '../rig/tools.ts';

const RATE = 48_000;
const tone = (hertz, seconds, amplitude) => sine(hertz, seconds * RATE, { amplitude });
const between = (samples, from, to, gain) =>
  samples.map((sample, frame) => (frame >= from * RATE && frame < to * RATE ? sample * gain : sample));
const stereo = (samples) => [samples, samples];

/** Judges sessions that share some audio. */
function judgeOf(audio) {
  const { folder } = makeProject({}, audio);
  return (json, ...checks) =>
    checkSession({ folder, session: parseSession({ version: 1, ...json, checks }) }, { threads: 1 });
}
const placesOf = ({ failures }) => failures.map(({ at }) => at);

test("the command agrees with FFmpeg on the export's levels, and its status says whether all is well", () => {
  const music = between(tone(997, 4, 0.1), 2.5, 2.51, 9.5);
  const checks = [
    { type: 'loudness', lufs: '-14 LUFS', withinLu: '0.5 LU' },
    { type: 'true-peak', maxDb: -1 },
  ];
  const { folder } = makeProject({ tracks: [trackOf('Tone', 'a.wav')], checks }, { 'a.wav': stereo(music) });
  const path = join(scratchFolder(), 'mix.wav');
  wavedesk(['render', folder, '-o', path]);
  const { integratedLufs, truePeakDb } = ffmpegLoudness(path);

  const { status, stdout } = wavedesk(['check', folder, '--json']);
  const { failures, results } = JSON.parse(stdout);
  const [lufs, peakDb] = results.map(({ measured }) => parseFloat(measured.replace('−', '-')));
  expect(Math.abs(lufs - integratedLufs)).toBeLessThan(0.1);
  expect(Math.abs(peakDb - truePeakDb)).toBeLessThan(0.1);
  expect([status, ...failures.map(({ type }) => type)]).toEqual([1, 'loudness', 'true-peak']);
  expect(failures[0].at).toBeUndefined();
  expect(failures[1].at / RATE).toBeCloseTo(2.505, 1.9);

  // That export sets both levels itself, and wants tags.
  const streaming = wavedesk(['check', folder, '--preset', 'streaming']);
  expect(streaming.stdout).toMatch(/FAIL +Tags\n.*“title” is empty.\n.*“artist” is empty.\n2 failures/);
  const podcast = JSON.parse(wavedesk(['check', folder, '--preset', 'podcast', '--json']).stdout);
  expect(podcast.failures[0].message).toBe(
    'This export is set to −16 LUFS, 2 LU below the target of −14 LUFS.',
  );
  const bare = wavedesk(['check', makeProject({}).folder, '--json']);
  expect([bare.status, JSON.parse(bare.stdout).failures]).toEqual([0, []]);
  expect(bare.stderr).toContain('nothing to check');
});

test('a peak between the samples counts, and what the limiter holds does not', async () => {
  const quarter = Float64Array.from({ length: RATE }, (_, frame) => Math.sin((Math.PI * (frame + 0.5)) / 2));
  const judge = judgeOf({ 'a.wav': stereo(quarter) });
  const tracks = [trackOf('Tone', 'a.wav', {}, { fadeIn: 480, fadeOut: 480 })];
  expect((await judge({ tracks }, { type: 'true-peak' })).failures).toHaveLength(1);
  const master = { effects: [{ type: 'limiter', params: { ceilingDb: -1 } }] };
  expect((await judge({ tracks, master }, { type: 'true-peak' })).failures).toEqual([]);
});

describe('clicks', () => {
  const hiss = noise(2 * RATE, { seed: 1 });
  // It starts and ends abruptly, and has a drum hit of its own after one second.
  const take = hiss.map(
    (sample, frame) =>
      0.3 * Math.cos(frame / 30) +
      sample * (0.001 + (frame >= RATE ? 0.5 * Math.exp((RATE - frame) / 500) : 0)),
  );
  const CUT = 24_000;
  const part = (start, end, more = {}) => ({
    file: 'audio/a.wav',
    start,
    offset: start,
    length: end - start,
    ...more,
  });
  const cut = [part(0, CUT)];
  const lane = (...values) => [
    { param: 'gainDb', points: values.map((value, index) => ({ at: 20_000 * index, value })) },
  ];
  const late = [{ type: 'limiter' }, { type: 'distortion', params: { oversampling: 4, driveDb: 0 } }];

  test.each([
    ['a whole file', { clips: [part(0, 2 * RATE, { start: 5000 })] }, []],
    ['splits, even on the hit', { clips: [part(0, CUT), part(CUT, RATE), part(RATE, 2 * RATE)] }, []],
    ['a faded cut', { clips: [part(0, CUT, { fadeOut: 144 })] }, []],
    [
      'a crossfade',
      { clips: [part(0, CUT), part(30_000, 2 * RATE, { start: CUT - 200, crossfade: true })] },
      [],
    ],
    ['a cut on a muted track', { clips: cut, mute: true }, []],
    ['a cut on a muted bus', { clips: cut, output: 'Muted' }, []],
    ['a cut that the fader hides', { clips: cut, automation: lane(0, -90) }, []],
    ['a cut at the very end', { clips: cut }, [CUT]],
    ['a gap', { clips: [part(0, CUT), part(33_600, 2 * RATE)] }, [CUT, 33_600]],
    ['a join', { clips: [part(0, CUT), part(30_000, 2 * RATE, { start: CUT })] }, [CUT]],
    ['a step in gain', { clips: [part(0, CUT), part(CUT, 2 * RATE, { gainDb: -6 })] }, [CUT]],
    [
      'a loop',
      { clips: [part(0, 30_000, { loop: { start: 0, end: 10_050 }, fadeOut: 144 })] },
      [10_050, 20_100],
    ],
    ['a cut before effects with latency', { clips: cut, effects: late }, [CUT]],
  ])('%s', async (_, track, expected) => {
    const buses = [{ name: 'Muted', mute: true }];
    const json = { tracks: [{ name: 'Take', ...track }, trackOf('Bed', 'b.wav')], buses };
    const audio = { 'a.wav': [take], 'b.wav': [hiss.slice(0, CUT).map((sample) => sample / 10)] };
    expect(placesOf(await judgeOf(audio)(json, { type: 'clicks' }))).toEqual(expected);
  });
});

test('a silence is placed to the frame, and the ringing after the last clip is none', async () => {
  const judge = judgeOf({ 'a.wav': [new Float64Array(RATE / 2).fill(0.25)], 'b.wav': [tone(440, 1, 0.25)] });
  const clips = [1000, 2 * RATE + 7].map((start) => ({ file: 'audio/a.wav', start }));
  const json = { tracks: [{ name: 'Talk', clips }] };
  expect((await judge(json, { type: 'silence', maxSeconds: 1 })).failures).toEqual([
    { type: 'silence', message: 'The mix is silent for 1.5 s.', at: 25_000, end: 2 * RATE + 7 },
  ]);
  const ringing = { tracks: [trackOf('Talk', 'b.wav', { effects: [{ type: 'reverb' }] })] };
  expect((await judge(ringing, { type: 'silence', maxSeconds: 0.1, belowDb: -50 })).failures).toEqual([]);
});

test('one side alone loses 3 LU in mono, and opposite sides vanish', async () => {
  const left = tone(440, 6, 0.25);
  const judge = judgeOf({ 'a.wav': [left, between(left, 2, 4, -1)], 'b.wav': [left] });
  const panned = await judge({ tracks: [trackOf('Left', 'b.wav', { pan: -1 })] }, { type: 'mono' });
  expect(panned.results[0]).toMatchObject({ measured: '3 LU', failures: [] });
  const { failures } = await judge({ tracks: [trackOf('Wide', 'a.wav')] }, { type: 'mono' });
  expect(failures).toMatchObject([{ at: 1.8 * RATE, end: 4.2 * RATE, message: /vanishes/ }]);
});

test('speech is weighed against the music as both reach the master, and only while it speaks', async () => {
  // Room tone, speech from 4 to 8 s, and room tone again. The music is ducked by 12 dB meanwhile.
  const voice = between(tone(1000, 12, 0.002), 4, 8, 100);
  const judge = judgeOf({ 'voice.wav': [voice], 'music.wav': [between(tone(1000, 12, 0.2), 4, 8, 0.2512)] });
  const json = (musicDb, output = 'master') => ({
    tracks: [
      trackOf('Host', 'voice.wav', { output: 'Voices' }),
      trackOf('Bed', 'music.wav', { output: 'Music' }),
    ],
    buses: [
      { name: 'Voices', output },
      { name: 'Music', gainDb: musicDb, output },
      { name: 'All', gainDb: -6 },
    ],
  });
  const check = { type: 'speech', tracks: ['Host'], minLu: 10 };
  expect((await judge(json(0), check)).results[0]).toMatchObject({ measured: '12 LU', failures: [] });
  for (const session of [json(5), json(5, 'All')])
    expect((await judge(session, check)).failures).toMatchObject([
      {
        at: 4 * RATE,
        end: 8 * RATE,
        message: 'The speech is 7 LU over the music, and should be 10 LU over.',
      },
    ]);
  const session = parseSession({ version: 1, ...json(0), checks: [check] });
  expect(applyEdit(session, { type: 'removeStrips', strips: ['Host'] }).checks[0].tracks).toEqual([]);
  expect((await judge(json(0), { type: 'speech' })).failures[0].message).toContain('Choose the tracks');
});

test('tags, chapters and what is missing are named, the last even unasked', async () => {
  const effects = [{ type: 'plugin', plugin: { format: 'clap', id: 'test.absent' } }];
  const json = {
    tracks: [trackOf('Here', 'a.wav', { effects }), trackOf('Gone', 'gone.wav', {}, { start: 77 })],
    tags: { title: 'One', artist: ' ' },
    markers: [{ at: 0, name: 'Intro' }, { at: 100 }, { at: 200, name: 'Gap', fault: true }],
  };
  const judge = judgeOf({ 'a.wav': [tone(440, 1, 0.25)] });
  const { failures, warnings } = await judge(json, { type: 'tags' }, { type: 'chapters', minCount: 3 });
  expect(failures.map(({ type, at, message }) => [type, at, message])).toEqual([
    ['tags', undefined, 'The tag “artist” is empty.'],
    ['chapters', undefined, 'The mix has 2 chapters, and needs 3.'],
    ['chapters', 100, 'A chapter has no name.'],
    ['missing', undefined, expect.stringMatching(/on "Here" is not installed/)],
    ['missing', 77, expect.stringMatching(/gone.wav on track "Gone"/)],
  ]);
  expect(warnings).toEqual([]);
});

test('a second check plays the costly strips that the first has kept, and finds the same', async () => {
  const effects = [{ type: 'reverb' }, { type: 'limiter' }, { type: 'pitch-shift' }];
  const tracks = [trackOf('Costly', 'a.wav', { effects }), trackOf('Cut', 'a.wav', {}, { length: 24_030 })];
  const checks = [{ type: 'loudness' }, { type: 'clicks' }, { type: 'speech', tracks: ['Cut'] }];
  const { folder } = makeProject({ tracks, checks }, { 'a.wav': [tone(440, 1, 0.25)] });
  const first = await checkSession(folder, { threads: 1 });
  expect(readdirSync(join(folder, 'cache/mixed')).filter((name) => name.endsWith('.f32'))).toHaveLength(1);
  expect(await checkSession(folder, { threads: 1 })).toEqual(first);
});

test('freezing a track, a bus or the master changes no failure', async () => {
  const effects = [{ type: 'gain', params: { gainDb: -2 } }];
  const tracks = [
    trackOf('Host', 'a.wav', { effects, output: 'Both' }, { length: 24_030 }),
    trackOf('Bed', 'a.wav', { output: 'Both' }),
  ];
  const checks = [{ type: 'clicks' }, { type: 'speech', tracks: ['Host'] }];
  const json = { tracks, buses: [{ name: 'Both', effects }], master: { effects }, checks };
  const project = makeProject(json, { 'a.wav': [tone(440, 1, 0.25)] });
  const { failures } = await checkSession(project, { threads: 1 });
  expect(failures.map(({ type }) => type)).toEqual(['clicks', 'speech']);
  for (const track of ['Host', 'Both', 'master']) {
    const { edit } = await runTask(project, { type: 'freeze', track });
    const session = applyEdit(project.session, edit);
    expect((await checkSession({ ...project, session }, { threads: 1 })).failures).toEqual(failures);
  }
});

test.each([
  [{ type: 'click' }, /^checks\[0\]\.type must be one of "loudness", .*, not "click"/],
  [{ type: 'loudness', lufs: 3 }, /^checks\[0\]\.lufs must be a number from -70 to 0, not 3/],
  [{ type: 'mono', lufs: 3 }, /^checks\[0\]\.lufs is not a known field. The fields here are type, maxLossLu/],
  ['clicks', /^checks\[0\] must be an object/],
])('a mistaken rule is refused: %j', (check, message) => {
  expect(() => parseSession({ version: 1, checks: [check] })).toThrow(message);
});
