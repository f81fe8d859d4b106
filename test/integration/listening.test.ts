// Alignment, tempo and transients, through files, the command line and sessions.
import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CancelledError } from '../../engine/errors.ts';
import { alignFiles, exportSession, runTask } from '../../engine/offline/index.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { babble, drumBeat } from '../rig/performances.ts';
import { cancellingAt, makeProject, trackOf } from '../rig/projects.ts';
import { maxDifference, noise, rms, toDb } from '../rig/signals.ts';
import { ffmpegRead, scratchFolder, soxRead, soxWrite, wavedesk } from '../rig/tools.ts';

const newPath = (name = 'sound.wav') => join(scratchFolder(), name);
const fileOf = (samples) => soxWrite(newPath(), [samples]);
const talk = babble(20);
const talkFile = fileOf(talk);

/** The talk as another recorder would have it, by SoX. */
function recorded(effects, name) {
  const path = newPath(name);
  execFileSync('sox', ['-V1', '-R', talkFile, '-b', '16', path, ...effects.split(' ')]);
  return path;
}

function expectAligned({ offsetFrames, speed }, wantedFrames, recorderSpeed) {
  expect(Math.abs(offsetFrames - wantedFrames)).toBeLessThanOrEqual(3);
  expect(Math.abs(speed * recorderSpeed - 1)).toBeLessThan(1e-6);
}

async function after(project, task) {
  const { edit, ...said } = await runTask(project, task);
  return { ...project, session: edit ? applyEdit(project.session, edit) : project.session, ...said };
}

async function mixOf(project) {
  const path = newPath();
  await exportSession(project, { path, formats: [{ container: 'wav', encoding: 'f32' }] });
  return ffmpegRead(path, 2)[0];
}

describe('aligning', () => {
  test('the command finds a thin, echoing, inverted recording at another rate', () => {
    const other = recorded(
      'trim 123457s speed 1.00008 rate 44100 sinc 300-5000 vol -0.3 reverb 70',
      'phone.flac',
    );
    const { status, stdout, stderr } = wavedesk(['align', talkFile, other, '--json']);
    expect([status, stderr]).toEqual([0, '']);
    expectAligned(JSON.parse(stdout), 123_457, 1.00008);
  });

  test('the command says when two do not match', () => {
    const { status, stdout, stderr } = wavedesk(['align', talkFile, fileOf(babble(10, 2)), '--json']);
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toContain('does not match');
  });

  test('the other may start first, be longer, and run at video speed', async () => {
    const found = await alignFiles(fileOf(talk.subarray(500_000, 900_000)), recorded('speed 0.999'));
    expectAligned(found, -500_000, 0.999);
  });

  test('the two may share only their ends, under another voice and noise', async () => {
    const [voice, hiss] = [babble(12, 3), noise(12 * 48000, { seed: 9, amplitude: 0.05 })];
    const other = voice.map((sample, frame) => sample + hiss[frame] + 0.5 * (talk[650_001 + frame] ?? 0));
    expectAligned(await alignFiles(talkFile, fileOf(other)), 650_001, 1);
  });

  test.each([200, 30_000])('a dropout of %i frames is reported', async (lost) => {
    const other = talk
      .slice()
      .copyWithin(600_000, 600_000 + lost)
      .subarray(0, -lost);
    const { offsetFrames, warnings } = await alignFiles(talkFile, fileOf(other));
    expect(offsetFrames).toBe(0);
    expect(warnings).toEqual([expect.stringMatching(/jumps.*from about [01] s to 1[23] s/)]);
  });

  test('silence does not match, a moment is too short, and cancelling leaves no file', async () => {
    await expect(alignFiles(talkFile, fileOf(new Float32Array(100_000)))).rejects.toThrow('does not match');
    await expect(alignFiles(talkFile, fileOf(talk.subarray(0, 9000)))).rejects.toThrow('too short');
    await expect(alignFiles(talkFile, talkFile, cancellingAt(0.5))).rejects.toThrow(CancelledError);
    expect(readdirSync(tmpdir()).filter((name) => name.startsWith(`.wavedesk-${process.pid}-`))).toEqual([]);
  });

  test.each([
    [96_000, []],
    [0, [expect.stringContaining('before the timeline does')]],
  ])('an aligned clip cancels a reference that starts at %i', async (start, warnings) => {
    const audio = { 'a.wav': [talk], 'b.wav': soxRead(recorded('trim 10000s speed 1.0002 vol -1')).channels };
    const tracks = [
      trackOf('A', 'a.wav', {}, { start, offset: 48_000 }),
      trackOf('B', 'b.wav', {}, { start: 7, offset: 5000 }),
    ];
    const project = makeProject({ tracks }, audio);
    const [reference, other] = project.session.tracks.map(({ clips }) => clips[0].id);
    const aligned = await after(project, { type: 'alignClips', reference, clips: [other] });
    expect(aligned.warnings).toEqual(warnings);
    expect(aligned.remarks).toEqual([expect.stringMatching(/a drift of (200\.0|199\.9) parts in a million/)]);
    expect(toDb(rms((await mixOf(aligned)).subarray(start, start + 900_000)) / rms(talk))).toBeLessThan(-20);
  });
});

test('an edit group is aligned as one, and split at the same places', async () => {
  const { samples, hits } = drumBeat(100, 3);
  const near = talk.slice(48_000, 300_000);
  const late = (sound) => sound.slice().copyWithin(300, 0).fill(0, 0, 300);
  const audio = {
    'a.wav': [talk],
    'b.wav': [near],
    'c.wav': [late(near)],
    'd.wav': [samples],
    'e.wav': [late(samples)],
  };
  const groups = [null, 'Talk', 'Talk', 'Kit', 'Kit'];
  const project = makeProject(
    {
      tracks: Object.keys(audio).map((file, index) =>
        trackOf(file, file, { editGroup: groups[index] }, { length: 140_000 }),
      ),
    },
    audio,
  );
  const [reference, first, second, ...kit] = project.session.tracks.map(({ clips }) => clips[0].id);
  const startsOf = ({ session }) => session.tracks.map(({ clips }) => clips.map(({ start }) => start));
  const aligned = await after(project, { type: 'alignClips', reference, clips: [first, second] });
  expect(startsOf(aligned).slice(1, 3)).toEqual([[48_000], [48_000]]);
  const within = await after(aligned, { type: 'alignClips', reference: first, clips: [second] });
  expect(startsOf(within).slice(1, 3)).toEqual([[48_000], [47_700]]);
  const [close, room] = startsOf(
    await after(project, { type: 'splitAtTransients', clips: kit, sensitivity: 0.5 }),
  ).slice(3);
  expect(room).toEqual(close);
  expect(close).toHaveLength(hits.length);
});

describe('a beat', () => {
  const { samples, hits } = drumBeat(97, 8);
  const projectOf = (clip) =>
    makeProject({ tracks: [trackOf('A', 'a.wav', {}, clip)] }, { 'a.wav': [samples] });
  const clipsOf = ({ session }) => session.tracks[0].clips;

  test('has its tempo printed by analyze, and talk has none', () => {
    const tempoOf = (path) => JSON.parse(wavedesk(['analyze', path, '--json']).stdout).tempoBpm;
    expect(tempoOf(fileOf(samples))).toBeCloseTo(97, 1);
    expect(tempoOf(talkFile)).toBeNull();
  });

  test('gives the session its tempo, as it plays', async () => {
    const project = projectOf({ stretch: 97 / 110, stretchMode: 'studio' });
    const { session } = await after(project, { type: 'detectTempo', clip: clipsOf(project)[0].id });
    expect(session.tempo.bpm).toBe(110);
  });

  test('is split just before each hit, and sounds the same', async () => {
    const project = projectOf({ start: 5000, offset: 3000, fadeIn: 40_000 });
    const task = { type: 'splitAtTransients', clips: [clipsOf(project)[0].id], sensitivity: 0.5 };
    const split = await after(project, task);
    expect(clipsOf(split)).toHaveLength(hits.length);
    for (const [index, { offset }] of [...clipsOf(split).entries()].slice(1)) {
      expect(hits[index] - offset).toBeGreaterThanOrEqual(0);
      expect(hits[index] - offset).toBeLessThan(150);
    }
    expect(maxDifference(await mixOf(split), await mixOf(project))).toBeLessThan(1e-7);
    await expect(runTask(project, task, cancellingAt(0.4))).rejects.toThrow(CancelledError);
  });
});
