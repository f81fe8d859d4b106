import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { loadSession } from '../../engine/store/load.ts';
import { writeBusySession } from '../rig/busy-session.ts';
import { killWhileRecording } from '../rig/kill-trial.ts';
import {
  SAFE_BLOCK_FRAMES,
  alignedWith,
  faultIn,
  noiseProject,
  runCommand,
  sizeOf,
  startCommand,
  untilRecorded,
} from '../rig/live.ts';
import { ffprobe } from '../rig/projects.ts';
import { seededRandom } from '../rig/signals.ts';
import { ffmpegRead, projectRoot, wavedesk } from '../rig/tools.ts';
import { ON_WALL_TIME, startJack, startJackLoopback, startVirtualCard } from '../rig/virtual-card.ts';

const BLOCK_FRAMES = 128;

let card;
beforeAll(async () => (card = await startJackLoopback({ periodFrames: BLOCK_FRAMES })));
afterAll(() => card.stop());

const block = ['--device', 'loopback', '--block', BLOCK_FRAMES];
const recordArgs = (folder, ...flags) => ['record', folder, '--track', 'Mic', ...block, ...flags];
let calibration;
const calibrate = () =>
  (calibration ??= runCommand(['calibrate', '--json', ...block], card.env).then(({ stdout }) =>
    JSON.parse(stdout),
  ));
const takeIn = (folder) => join(folder, 'audio/Mic 1.wav');
const micOf = (folder) => loadSession(folder).session.tracks.find(({ name }) => name === 'Mic');
const withFault = (fault) => ({
  ...card.env,
  DISK_FAULT: fault,
  NODE_OPTIONS: `--require ${JSON.stringify(join(projectRoot, 'test/rig/faults.cjs'))}`,
});

describe('on the JACK loopback', () => {
  it('what is heard during a take is exactly what render exports', async () => {
    const folder = writeBusySession();
    expect(wavedesk(['render', folder, '-o', join(folder, 'mix.wav'), '--encoding', 'f32']).status).toBe(0);
    const exported = ffmpegRead(join(folder, 'mix.wav'), 2);
    const flags = ['--seconds', exported[0].length / 48_000, '--latency', BLOCK_FRAMES];
    expect(await runCommand(recordArgs(folder, ...flags), card.env)).toMatchObject({ status: 0, stderr: '' });
    const heard = ffmpegRead(takeIn(folder), 2);
    expect(exported.map((channel, index) => faultIn(channel, heard[index]))).toEqual([null, null]);
  });

  it('after calibrate, an overdub lands on the exact frame, though the disk stalls for 2 s', async () => {
    const { latencyFrames } = await calibrate();
    const settings = JSON.parse(
      readFileSync(join(card.env.XDG_CONFIG_HOME, 'wavedesk/settings.json'), 'utf8'),
    );
    expect(Object.values(settings.device.calibrations)).toEqual([latencyFrames]);

    const { folder, backing } = noiseProject(3);
    expect(await runCommand(recordArgs(folder, '--seconds', 2.5), withFault('stall:2000'))).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(micOf(folder).clips).toMatchObject([
      { file: 'audio/Mic 1.wav', start: 0, offset: 0, length: 120_000 },
    ]);
    expect(ffmpegRead(takeIn(folder), 2).map((channel, index) => faultIn(channel, backing[index]))).toEqual([
      null,
      null,
    ]);
    expect(ffprobe(takeIn(folder)).format.tags.time_reference).toBe('0');
    expect(readdirSync(join(folder, 'history')).filter((name) => name.startsWith('recording'))).toEqual([]);
  });

  it('--latency moves the take, and a signal ends it', async () => {
    const { folder, backing } = noiseProject(20);
    const { latencyFrames } = await calibrate();
    const { child, ended } = startCommand(recordArgs(folder, '--latency', latencyFrames + 100), card.env);
    await untilRecorded(takeIn(folder), 0.3);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 0, stderr: '' });
    const [take] = ffmpegRead(takeIn(folder), 2);
    expect([faultIn(take, backing[0], 100), micOf(folder).clips[0].length]).toEqual([null, take.length]);
  });

  it('a take survives SIGKILL, and is in the next render', async () => {
    await calibrate();
    const { folder, backing } = noiseProject(20);
    const { child, ended } = startCommand(recordArgs(folder), card.env);
    await untilRecorded(takeIn(folder), 0.6);
    expect(wavedesk(recordArgs(folder), { env: card.env }).stderr).toMatch(
      /open in another|in use|already open/i,
    );
    child.kill('SIGKILL');
    await ended;

    const storedFrames = Math.floor((sizeOf(takeIn(folder)) - 1024) / 8);
    const declaredFrames = Number(execFileSync('soxi', ['-V1', '-s', takeIn(folder)], { encoding: 'utf8' }));
    expect(declaredFrames).toBeGreaterThan(storedFrames - 24_000);
    const stems = join(folder, 'stems');
    expect(wavedesk(['render', folder, '--stems', stems, '--encoding', 'f32']).stderr).toMatch(
      /back on its track/,
    );
    const [stem] = ffmpegRead(
      join(
        stems,
        readdirSync(stems).find((name) => name.includes('Mic')),
      ),
      2,
    );
    expect(faultIn(stem.subarray(0, declaredFrames), backing[0])).toBeNull();
  });

  it.each([1, 2])('the app, killed at random as it records and edits, keeps both (seed %i)', async (seed) => {
    const trial = await killWhileRecording(card, BLOCK_FRAMES, 700 + 600 * seededRandom(seed)());
    expect(trial).toMatchObject({ isValid: true, isUndoWhole: true, lostEdits: 0 });
    expect(trial.acknowledged).toBeGreaterThan(0);
    expect(Math.max(trial.lostFrames, trial.headerLagFrames)).toBeLessThan(24_000);
  });

  it.each([
    ['fills up', () => [withFault('room:600000'), []], /room for .* recording[^]*disk is full/],
    ['refuses a write', () => [card.env, ['prlimit', '--fsize=340000']], /too large for this disk/],
  ])('a disk that %s ends the take, which is kept', async (_, arrange, message) => {
    await calibrate();
    const { folder, backing } = noiseProject(5);
    const { status, stderr } = await runCommand(recordArgs(folder), ...arrange());
    expect([status, stderr]).toEqual([1, expect.stringMatching(message)]);
    const [take] = ffmpegRead(takeIn(folder), 2);
    expect(take.length).toBeGreaterThan(36_000);
    expect([faultIn(take, backing[0]), micOf(folder).clips[0].length]).toEqual([null, take.length]);
  });

  it('names a device that is not there, and leaves the session as it was', async () => {
    const { folder } = noiseProject(1);
    for (const args of [['play', folder], recordArgs(folder), ['calibrate']]) {
      const { status, stderr } = await runCommand([...args, '--device', 'Nonesuch'], card.env);
      expect([status, stderr]).toEqual([
        1,
        expect.stringMatching(/^[^\n]*no audio output "Nonesuch"[^\n]*\n$/),
      ]);
    }
    expect(micOf(folder)).toBeUndefined();
  });
});

describe('on PulseAudio', ON_WALL_TIME, () => {
  let pulse;
  beforeAll(async () => (pulse = await startVirtualCard()));
  afterAll(() => pulse.stop());

  it('devices prints only JSON, with PulseAudio first and the dummy last', async () => {
    const { stdout, stderr } = await runCommand(['devices', '--json'], pulse.env);
    const { devices } = JSON.parse(stdout);
    expect(devices[0]).toMatchObject({ id: 'pulseaudio:pulse', isDefaultOutput: true, layout: 'stereo' });
    expect([devices.at(-1).id, stderr]).toEqual(['dummy', '']);
  });

  it('play sends the card exactly what render exports, tails included', async () => {
    const folder = writeBusySession({ hasTempoMap: true });
    expect(wavedesk(['render', folder, '-o', join(folder, 'mix.wav'), '--encoding', 'f32']).status).toBe(0);
    const exported = ffmpegRead(join(folder, 'mix.wav'), 2);
    const ear = await pulse.listen();
    expect(await runCommand(['play', folder, '--block', SAFE_BLOCK_FRAMES], pulse.env)).toEqual({
      status: 0,
      stdout: '',
      stderr: '',
    });
    const heard = alignedWith(await ear.stop(), exported);
    expect(exported.map((channel, index) => faultIn(heard[index], channel))).toEqual([null, null]);
  });
});

describe('on JACK at another rate', () => {
  it("prefers it, resamples to its rate, and carries a take across the server's restart", async () => {
    const jack = await startJack({ sampleRate: 44_100 });
    onTestFinished(() => jack.stop());
    const { devices } = JSON.parse((await runCommand(['devices', '--json'], jack.env)).stdout);
    expect(devices[0]).toMatchObject({ hostApi: 'JACK', defaultSampleRate: 44_100 });

    const { folder } = noiseProject(1);
    const { child, text, ended } = startCommand(['record', folder, '--track', 'Mic'], jack.env);
    await untilRecorded(takeIn(folder), 0.3);
    await jack.stop();
    await expect.poll(() => text.stderr, { timeout: 30_000 }).toMatch(/has gone/);
    await jack.start();
    await expect.poll(() => text.stderr, { timeout: 30_000 }).toMatch(/" is back/);
    child.kill('SIGTERM');
    expect((await ended).status).toBe(0);
    const { markers } = loadSession(folder).session;
    expect(markers.map(({ name }) => name)).toEqual(expect.arrayContaining(['Device lost', 'Device back']));
    expect(micOf(folder).clips).toMatchObject([{ start: 0 }]);
    expect(ffprobe(takeIn(folder)).streams[0].sample_rate).toBe('48000');
  });
});
