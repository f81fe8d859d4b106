import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import wavefile from 'wavefile';
import { describe, expect, it } from 'vitest';
import { convertWith, tones, writeAll } from '../../../test/rig/audio-files.ts';
import { cancellingAt, ffmpegLoudness, listing, makeProject, trackOf } from '../../../test/rig/projects.ts';
import { amplitudeAt, fromDb, maxDifference, noise, peak, sine } from '../../../test/rig/signals.ts';
import { ffmpegRead, scratchFolder, soxWrite } from '../../../test/rig/tools.ts';
import { CancelledError } from '../../errors.ts';
import { applyEdit } from '../../session/edits/apply.ts';
import { exportSession } from '../export/export-session.ts';
import { AudioFolder } from './audio-folder.ts';
import { adoptWhole } from './import.ts';
import { runTask } from './run.ts';

async function after(project, task) {
  const { edit, warnings } = await runTask(project, task);
  return { ...project, session: edit ? applyEdit(project.session, edit) : project.session, warnings };
}

async function mixOf(project) {
  const path = join(scratchFolder(), 'mix.wav');
  await exportSession(project, { path, formats: [{ container: 'wav', encoding: 'f32' }] });
  return ffmpegRead(path, 2);
}

async function expectSameMix(first, second, tolerance = 0) {
  const expected = await mixOf(first);
  (await mixOf(second)).forEach((channel, side) =>
    expect(maxDifference(channel, expected[side])).toBeLessThanOrEqual(tolerance),
  );
}

const outside = (name, channels, options) => soxWrite(join(scratchFolder(), name), channels, options);
const clipsOf = ({ session }) => session.tracks.flatMap(({ clips }) => clips);
const idsOf = (project) => clipsOf(project).map(({ id }) => id);

describe('import', () => {
  it('copies files in, reuses an identical copy, and passes over a bad file', async () => {
    const first = outside('Bass?.wav', [noise(1000)]);
    const namesake = outside('bass?.wav', [noise(1000, { seed: 2 })]);
    const flac = outside('Été.flac', [noise(44_100)], { sampleRate: 44_100, format: ['-b', '16'] });
    const bad = join(scratchFolder(), 'notes.wav');
    writeFileSync(bad, 'Only some words about the song.');
    const project = await after(makeProject({}), {
      type: 'import',
      files: [first, bad, namesake, flac, first],
      at: 50,
    });
    expect(project.warnings).toEqual([expect.stringContaining(`Cannot import ${bad}`)]);
    expect(
      project.session.tracks.map(({ name, clips: [{ file, start, length }] }) => [name, file, start, length]),
    ).toEqual([
      ['Bass?', 'audio/Bass_.wav', 50, 1000],
      ['bass?', 'audio/bass_ 2.wav', 50, 1000],
      ['Été', 'audio/Été.flac', 50, 48_000],
      ['Bass? 2', 'audio/Bass_.wav', 50, 1000],
    ]);
    expect(listing(join(project.folder, 'audio'))).toHaveLength(3);
    expect(readFileSync(join(project.folder, 'audio/bass_ 2.wav'))).toEqual(readFileSync(namesake));
    await expect(runTask(project, { type: 'import', files: [bad] })).rejects.toThrow('Cannot import');
  });

  it("brings in markers, loops and the recorded time at the session's rate", async () => {
    const path = join(scratchFolder(), 'take.wav');
    execFileSync('ffmpeg', [
      '-v',
      'error',
      '-f',
      'lavfi',
      '-i',
      'sine=r=24000:d=0.5',
      '-write_bext',
      '1',
      '-metadata',
      'time_reference=24000',
      path,
    ]);
    const wav = new wavefile.WaveFile(readFileSync(path));
    wav.setCuePoint({ position: 250, label: 'Hit' });
    Object.assign(wav.smpl, {
      chunkId: 'smpl',
      dwNumSampleLoops: 1,
      loops: [{ dwName: 9, dwType: 0, dwStart: 100, dwEnd: 199, dwFraction: 0, dwPlayCount: 0 }],
    });
    writeFileSync(path, wav.toBuffer());
    const project = await after(makeProject({}), { type: 'import', files: [path, path], at: 'recorded' });
    expect(clipsOf(project)[0]).toMatchObject({ start: 48_000, length: 24_000 });
    expect(project.session).toMatchObject({
      markers: [
        { name: 'Loop', at: 48_200, length: 200 },
        { name: 'Hit', at: 60_000, length: 0 },
      ],
      loop: { start: 48_200, end: 48_400, enabled: false },
    });
  });

  it('keeps Sound Designer II as WAV, since a copy would lose its resource fork', async () => {
    const original = await writeAll('wav', tones(2), { encoding: 's16' });
    const path = convertWith('sndfile-convert IN OUT', original, 'sd2');
    const project = await after(makeProject({}), { type: 'import', files: [path] });
    const sample = await adoptWhole(new AudioFolder(project.folder), path, {});
    for (const file of [clipsOf(project)[0].file, sample])
      expect(ffmpegRead(join(project.folder, file), 2)).toEqual(ffmpegRead(original, 2));
  });

  it('splits channels, and fills the tracks from the one that is named', async () => {
    const files = [outside('pair.wav', [noise(2000), noise(2000, { seed: 2 })])];
    await expectSameMix(
      await after(makeProject({}), { type: 'import', files }),
      await after(makeProject({}), { type: 'import', files, splitChannels: true }),
      1e-7,
    );
    const { session } = await after(makeProject({ tracks: [{ name: 'A' }, { name: 'B' }] }), {
      type: 'import',
      files,
      splitChannels: true,
      track: 'B',
    });
    expect(session.tracks.map(({ name, clips }) => [name, clips[0]?.channel])).toEqual([
      ['A', undefined],
      ['B', 0],
      ['pair R', 1],
    ]);
  });

  it('takes its copies back when it is cancelled', async () => {
    const project = makeProject({});
    const files = ['a.wav', 'b.wav', 'c.wav'].map((name) => outside(name, [noise(100)]));
    await expect(runTask(project, { type: 'import', files }, cancellingAt(0.5))).rejects.toThrow(
      CancelledError,
    );
    expect(listing(join(project.folder, 'audio'))).toEqual([]);
  });
});

describe('work on clips', () => {
  const burst = new Float32Array(60_000);
  burst.set(
    noise(20_000, { amplitude: 0.1 }).map((sample) => sample + 0.2),
    18_000,
  );
  burst[50] = 0.9;
  const withBurst = (clip) =>
    makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, { 'a.wav': [burst, burst] });

  it('normalises the part of the source that a clip plays', async () => {
    const project = withBurst({ offset: 100, gainDb: -7 });
    const [left] = await mixOf(
      await after(project, { type: 'normalise', clips: idsOf(project), peakDb: -1 }),
    );
    expect(peak(left)).toBeCloseTo(fromDb(-1), 6);
  });

  it('trims silence without moving the sound', async () => {
    const project = withBurst({ start: 5000, offset: 100 });
    const trimmed = await after(project, { type: 'trimSilence', clips: idsOf(project), thresholdDb: -60 });
    expect(clipsOf(trimmed)).toMatchObject([{ start: 22_900, offset: 18_000, length: 20_000 }]);
  });

  it.each([
    { type: 'normalise', peakDb: 0 },
    { type: 'trimSilence', thresholdDb: -60 },
  ])('$type leaves a silent clip', async (task) => {
    const project = withBurst({ offset: 100, length: 1000 });
    expect(await runTask(project, { ...task, clips: idsOf(project) })).toEqual({
      edit: null,
      warnings: [expect.stringContaining('left as it is')],
    });
  });

  it('generates a tone on a new track', async () => {
    const project = await after(makeProject({}), {
      type: 'generate',
      generator: 'tone',
      params: { frequency: 1000, duration: 0.5, levelDb: -6 },
      at: 70,
    });
    const [clip] = clipsOf(project);
    expect(clip).toMatchObject({ start: 70, length: 24_000 });
    expect(amplitudeAt(ffmpegRead(join(project.folder, clip.file), 1)[0], 1000)).toBeCloseTo(fromDb(-6), 2);
  });
});

describe('renderings sound as the original did', () => {
  const clips = [
    { file: 'audio/a.wav', start: 300, fadeIn: 500, gainDb: -3 },
    { file: 'audio/a.wav', start: 15_000, crossfade: true, reverse: true },
  ];
  const effects = [
    { type: 'compressor', sidechain: 'Key', params: { thresholdDb: -30 } },
    { type: 'distortion' },
    { type: 'delay', params: { time: 0.02 } },
  ];
  const band = (key = {}) =>
    makeProject(
      { tracks: [{ name: 'Lead', clips, effects, pan: 0.4, gainDb: -5 }, trackOf('Key', 'key.wav', key)] },
      { 'a.wav': [sine(300, 20_000)], 'key.wav': [noise(9000)] },
    );

  it('consolidate', async () => {
    const project = band();
    const joined = await after(project, { type: 'consolidate', clips: idsOf(project).slice(0, 2) });
    expect(joined.session.tracks[0].clips).toMatchObject([{ start: 300, length: 34_700 }]);
    await expectSameMix(project, joined);
  });

  it('consolidate of a clip whose echo follows the tempo', async () => {
    const effects = [{ type: 'delay', params: { sync: '1/16', feedback: 0 } }];
    const json = { tempo: { bpm: 90 }, tracks: [trackOf('Tone', 'tone.wav', {}, { effects })] };
    const project = makeProject(json, { 'tone.wav': [sine(440, 4800)] });
    await expectSameMix(project, await after(project, { type: 'consolidate', clips: idsOf(project) }), 1e-6);
  });

  it('freeze', async () => {
    const project = band();
    const frozen = await after(project, { type: 'freeze', track: 'Lead' });
    expect(frozen.session.tracks[0].frozen).toBe('audio/Lead frozen.wav');
    await expectSameMix(project, frozen);
  });

  it('bounce of an empty track whose grains play a file, which cannot be frozen', async () => {
    const effects = [{ type: 'granular', params: { file: 'audio/tone.wav', scan: 0.2 } }];
    const tracks = [trackOf('Tone', 'tone.wav', { mute: true }), { name: 'Cloud', effects }];
    const project = makeProject({ tracks }, { 'tone.wav': [sine(440, 24_000)] });
    const [left] = await mixOf(project);
    expect(amplitudeAt(left.subarray(9600), 440, 48_000)).toBeGreaterThan(0.05);
    await expect(after(project, { type: 'freeze', track: 'Cloud' })).rejects.toThrow(/plays without end/);
    const bounced = await after(project, { type: 'bounce', tracks: ['Cloud'], start: 0, end: 24_000 });
    const session = applyEdit(bounced.session, { type: 'setStrip', strip: 'Cloud', changes: { mute: true } });
    await expectSameMix(project, { ...bounced, session }, 1e-6);
  });

  it('freeze of a drone, which is refused unless it has been let go', async () => {
    const drone = [{ type: 'granular', params: { freeze: true } }];
    const late = trackOf('Late', 'tone.wav', {}, { start: 144_000 });
    const projectOf = (...rest) =>
      makeProject(
        { tracks: [trackOf('Held', 'tone.wav', ...rest), late] },
        { 'tone.wav': [sine(440, 24_000)] },
      );
    const held = (...pairs) => ({
      effects: [{ type: 'granular' }],
      automation: [{ param: 'effects.granular.freeze', points: pairs.map(([at, value]) => ({ at, value })) }],
    });
    const freeze = { type: 'freeze', track: 'Held' };
    const onClip = projectOf({}, { effects: drone });
    const endless = [
      onClip,
      projectOf({ effects: drone }),
      projectOf(held([0, 0], [9000, 1])),
      projectOf(held([0, 1], [140_000, 0])),
    ];
    for (const project of endless) await expect(after(project, freeze)).rejects.toThrow(/plays without end/);
    const consolidate = { type: 'consolidate', clips: idsOf(onClip).slice(0, 1) };
    await expect(after(onClip, consolidate)).rejects.toThrow(/plays without end/);
    const letGo = projectOf(held([0, 1], [12_000, 0]));
    await expectSameMix(letGo, await after(letGo, freeze), 1e-6);
  });

  it('freeze of a filter, which rings on under the song and does not lengthen it', async () => {
    const ringing = [{ type: 'filter', params: { frequency: 200, q: 8 } }];
    for (const start of [0, 9000]) {
      const tracks = [
        trackOf('Lead', 'a.wav', { effects: ringing }),
        trackOf('Late', 'a.wav', {}, { start }),
      ];
      const project = makeProject({ tracks }, { 'a.wav': [sine(200, 5000, { amplitude: 0.05 })] });
      await expectSameMix(project, await after(project, { type: 'freeze', track: 'Lead' }));
    }
  });

  it('bounce', async () => {
    const project = band({ output: null });
    const bounced = await after(project, { type: 'bounce', tracks: ['Lead'], start: 0, end: 35_000 });
    expect(bounced.session.tracks.map(({ name }) => name)).toEqual(['Lead', 'Lead bounce', 'Key']);
    await expectSameMix(project, {
      ...bounced,
      session: applyEdit(bounced.session, { type: 'removeStrips', strips: ['Lead'] }),
    });
  });
});

it('the demo song mixes to a healthy level without clipping', async () => {
  const project = await after(makeProject({}), { type: 'demo' });
  expect(project.session.tracks.map(({ name }) => name)).toEqual([
    'Drums',
    'Bass',
    'Keys',
    'Pad',
    'Lead',
    'Haze',
    'Arpeggio',
  ]);
  const path = join(scratchFolder(), 'demo.wav');
  expect((await exportSession(project, { path })).warnings).toEqual([]);
  const { integratedLufs, truePeakDb } = ffmpegLoudness(path);
  expect(integratedLufs).toBeGreaterThan(-20);
  expect(truePeakDb).toBeLessThan(-1);
  const frozen = await after(project, { type: 'freeze', track: 'Reverb' });
  expect(frozen.session.buses[0].frozen).not.toBeNull();
  await expect(runTask(project, { type: 'demo' })).rejects.toThrow('empty session');
});
