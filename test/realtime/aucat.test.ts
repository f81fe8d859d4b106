// aucat on a device: the virtual card where the sound matters, and the dummy where only time does.
import { closeSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { startAucat } from '../rig/aucat.ts';
import { run, worstDifference } from '../rig/audio-files.ts';
import { MMC, controlSurface, makePipe, timecodeFrames } from '../rig/named-pipes.ts';
import { sumOf } from '../rig/projects.ts';
import { amplitudeAt, noise, peak, sine, sounding } from '../rig/signals.ts';
import { deinterleave, scratchFolder, soxRead, soxWrite } from '../rig/tools.ts';
import { ON_WALL_TIME, startJackLoopback, startVirtualCard, waitUntil } from '../rig/virtual-card.ts';

const RATE = 48_000;
const folder = scratchFolder();
const at = (name) => join(folder, name);
const write = (name, channels, options) => soxRead(soxWrite(at(name), channels, options)).channels;
const pcm = { format: ['-b', '16'] };
const stereo = write('stereo.wav', [noise(24_000), noise(24_000, { seed: 2 })], pcm);
const [mono] = write('mono.flac', [noise(12_000, { seed: 3, amplitude: 0.3 })], pcm);

const sizeOf = (name) => statSync(at(name), { throwIfNoEntry: false })?.size ?? 0;

/** Of a stereo 24-bit recording. It is removed after the test, or a retry would take it for its own. */
function recorded(name, seconds) {
  onTestFinished(() => rmSync(at(name), { force: true }));
  return waitUntil(() => sizeOf(name) > seconds * RATE * 6, `${name} to grow`);
}

// PulseAudio keeps the wall's time, so a machine that pauses truly loses input there. JACK's clock waits.
describe('on the JACK loopback', () => {
  let jack;
  beforeAll(async () => void (jack = await startJackLoopback({ periodFrames: 1024 })));
  afterAll(() => jack.stop());

  test('records into files and a pipe while it plays, until a signal', async () => {
    const line =
      '-f loopback -z 9600 -p 24000 -i stereo.wav -p 0 -o all.wav -c 1:1 -o right.aiff -e f32 -o -';
    const aucat = startAucat(folder, line, jack.env);
    const piped = [];
    aucat.child.stdout.on('data', (bytes) => piped.push(bytes));
    await recorded('all.wav', 1.6);
    expect(await aucat.end('SIGTERM'), aucat.stderr).toBe(0);
    const all = soxRead(at('all.wav')).channels;
    expect(worstDifference(sounding(all), stereo)).toBe(0);
    expect(worstDifference(soxRead(at('right.aiff')).channels, [all[1]])).toBe(0);
    expect(worstDifference(deinterleave(Buffer.concat(piped), 1), [all[1]])).toBe(0);
  });

  test('-m mon records the mix beside the input, and alone it ends with the files', async () => {
    const both = startAucat(
      folder,
      '-f loopback -z 9600 -p 6000 -i stereo.wav -p 0 -o in.wav -m mon -o mon.wav',
      jack.env,
    );
    await recorded('in.wav', 0.8);
    expect(await both.end(), both.stderr).toBe(0);
    expect(worstDifference(sounding(soxRead(at('in.wav')).channels), stereo)).toBe(0);
    const mix = soxRead(at('mon.wav')).channels.map((channel) => channel.subarray(6000, 30_000));
    expect(worstDifference(mix, stereo)).toBe(0);

    const alone = startAucat(folder, '-f dummy -v 109 -i stereo.wav -m mon -c 1:1 -o half.wav');
    expect(await alone.status, alone.stderr).toBe(0);
    expect(
      worstDifference(sounding(soxRead(at('half.wav')).channels), [stereo[1].map((sample) => sample / 2)]),
    ).toBe(0);
  });
});

describe('on the virtual card', ON_WALL_TIME, () => {
  let card;
  let listener;
  beforeAll(async () => {
    card = await startVirtualCard();
    // An idle card sleeps for up to two seconds at a time.
    listener = await card.listen();
  });
  afterAll(async () => {
    await listener.stop();
    await card.stop();
  });

  test('plays a file and a pipe bit for bit from -g, on AUDIODEVICE, and ends with them', async () => {
    const heard = await card.listen();
    const line = '-d -g 1000 -i stereo.wav -c 1:1 -p 3000 -i -';
    const aucat = startAucat(folder, line, { ...card.env, AUDIODEVICE: card.device });
    aucat.child.stdin.end(readFileSync(at('mono.flac')));
    expect(await aucat.status, aucat.stderr).toBe(0);
    expect(aucat.stderr).toContain('device pulse: 48000 Hz');
    const right = sumOf([stereo[1], [...new Float32Array(3000), ...mono]]);
    const expected = [stereo[0], right].map((channel) => channel.subarray(1000));
    expect(worstDifference(sounding(await heard.stop()), expected)).toBe(0);
  });

  test("plays and records at once on a sink with PulseAudio's default settings", async () => {
    const own = await startVirtualCard({ isPlain: true });
    onTestFinished(() => own.stop());
    const aucat = startAucat(folder, '-i stereo.wav -o plain.wav', own.env);
    await recorded('plain.wav', 1);
    expect([await aucat.end(), aucat.stderr]).toEqual([0, '']);
    expect(worstDifference(sounding(soxRead(at('plain.wav')).channels), stereo)).toBe(0);
  });

  test('obeys volumes and MMC from -q, and sends volumes and time code', async () => {
    write('low.wav', [sine(500, 20 * RATE, { amplitude: 0.4 })]);
    write('high.wav', [sine(3000, 20 * RATE, { amplitude: 0.4 })]);
    const surface = controlSurface();
    const line = `-d -z 4800 -q ${surface.input} --midi-out ${surface.output} -i low.wav -v 109 -i high.wav`;
    const aucat = startAucat(folder, line, card.env);
    await aucat.says('ready');
    await waitUntil(() => surface.received().length === 4, 'the greeting');
    expect(surface.received().slice(0, 3)).toEqual(['b0 07 7f', 'b1 07 6d', 'f0 7f 7f 04 01 00 7f f7']);

    const heard = await card.listen();
    // Eighteen steps halve the level: twice for the first file, and once more for both.
    surface.send('b0 07 5b', 'f0 7f 7f 04 01 00 6d f7', MMC.locate(4), MMC.play);
    await waitUntil(() => timecodeFrames(surface.received()).length >= 12, 'time code');
    surface.forget();
    surface.send(MMC.stop);
    await waitUntil(() => surface.received().includes('f0 7f 7f 01 01 20 00 04 00 f7'), 'the rewind');
    expect(await aucat.end(), aucat.stderr).toBe(0);
    const [left, right] = sounding(await heard.stop());
    expect(amplitudeAt(left, 500)).toBeCloseTo(0.05, 3);
    expect(amplitudeAt(left, 3000)).toBeCloseTo(0.1, 3);
    expect(right).toEqual(left);
  });

  test('keeps the recording when the device goes away', async () => {
    const own = await startVirtualCard();
    onTestFinished(() => own.stop());
    const heard = await own.listen();
    const aucat = startAucat(folder, '-o cut.wav', own.env);
    await recorded('cut.wav', 0.2);
    await own.stop();
    await heard.stop();
    expect([await aucat.status, aucat.stderr]).toEqual([1, expect.stringContaining('device has gone away')]);
    expect(run('sox', at('cut.wav'), '-n').complaints).toBe('');
    expect(soxRead(at('cut.wav')).channels[0].length).toBeGreaterThan(0.19 * RATE);
  });

  test.each([
    ['-f nonesuch -o old.wav', /no audio input "nonesuch"/],
    ['-f dummy -q /nowhere/midi -o old.wav', /MIDI port "\/nowhere\/midi"/],
    ['-f dummy -h raw -i old.wav -o old.wav', /while playing it/],
  ])('%s fails, and leaves the older file', async (line, message) => {
    writeFileSync(at('old.wav'), 'precious');
    const aucat = startAucat(folder, line, card.env);
    expect([await aucat.status, aucat.stderr]).toEqual([1, expect.stringMatching(message)]);
    expect(readFileSync(at('old.wav'), 'utf8')).toBe('precious');
  });
});

describe('on the dummy device', ON_WALL_TIME, () => {
  test.each(['SIGINT', 'SIGHUP', 'SIGKILL'])('%s leaves a whole file', async (signal) => {
    const name = `${signal}.wav`;
    const aucat = startAucat(folder, `-f dummy -o ${name}`);
    await recorded(name, 0.2);
    expect(await aucat.end(signal)).toBe(signal === 'SIGKILL' ? signal : 0);
    expect(run('sox', at(name), '-n').complaints).toBe('');
    expect(soxRead(at(name)).channels[0].length).toBeGreaterThan(0.1 * RATE);
  });

  test('MMC places a recording, and time code counts from there', async () => {
    const surface = controlSurface();
    const aucat = startAucat(
      folder,
      `-d -f dummy -q ${surface.input} --midi-out ${surface.output} -o placed.wav`,
    );
    await aucat.says('ready');
    surface.send(MMC.locate(30, 10), MMC.record);
    await waitUntil(() => timecodeFrames(surface.received()).length >= 3, 'time code');
    expect(timecodeFrames(surface.received()).slice(0, 3)).toEqual([760, 762, 764]);
    expect(await aucat.end()).toBe(0);
    const [left] = soxRead(at('placed.wav')).channels;
    expect([left.length > 30.6 * RATE, peak(left)]).toEqual([true, 0]);
  });

  test.each([
    ['error', 1, /came too slowly, and was closed/],
    ['sync', 0, /not coming fast enough/],
  ])('-x %s deals with an input that stalls', async (policy, status, message) => {
    const aucat = startAucat(folder, `-f dummy -x ${policy} -e s16 -i -`);
    aucat.child.stdin.write(Buffer.alloc(65_536));
    await waitUntil(() => message.test(aucat.stderr), 'the complaint');
    aucat.child.stdin.end();
    expect(await aucat.status).toBe(status);
  });

  test('a pipe that nobody drains holds up no other file', async () => {
    const pipe = makePipe();
    const aucat = startAucat(folder, `-f dummy -o beside.wav -X error -o ${pipe}`);
    const reader = openSync(pipe, 'r+');
    onTestFinished(() => closeSync(reader));
    await recorded('beside.wav', 2.6);
    expect([await aucat.end(), aucat.stderr]).toEqual([1, expect.stringContaining('was read too slowly')]);
    expect(run('sox', at('beside.wav'), '-n').complaints).toBe('');
  });
});
