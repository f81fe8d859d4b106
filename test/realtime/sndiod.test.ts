// `wavedesk sndiod` on the virtual sound cards, with Debian's aucat, midicat and sndioctl, libao and SDL as its clients.
import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { worstDifference } from '../rig/audio-files.ts';
import { MMC, bytesOf, hexOf, makePipe, timecodeFrames } from '../rig/named-pipes.ts';
import { amplitudeAt, noise, peak, sine, sounding } from '../rig/signals.ts';
import {
  PLAY,
  RECORD,
  bareClient,
  claimUnit,
  clientsOf,
  greeting,
  launchSndiod,
  message,
  socketOf,
} from '../rig/sndio.ts';
import { scratchFolder, soxRead, soxWrite } from '../rig/tools.ts';
import { ON_WALL_TIME, startJackLoopback, startVirtualCard, waitUntil } from '../rig/virtual-card.ts';

const RATE = 48_000;
/** No test judges speed, so the buffer outlasts a busy machine's pauses. */
const ROOMY = '-b 14400 -z 960';
const folder = scratchFolder();
const at = (name) => join(folder, name);
const write = (name, channels, options) => soxRead(soxWrite(at(name), channels, options)).channels;
const stereo = write('stereo.wav', [noise(12_000), noise(12_000, { seed: 2 })], { format: ['-b', '16'] });
const deep = write('deep.wav', [noise(12_000, { seed: 3 }), noise(12_000, { seed: 4 })], {
  format: ['-b', '24', '-t', 'wavpcm'],
});

/** Of raw 24-bit samples, as `-e s24le3` gives them. */
function channelsOf(bytes, count = 2) {
  const length = Math.floor(bytes.length / 3 / count);
  return Array.from({ length: count }, (_, channel) =>
    Float32Array.from({ length }, (_, frame) => bytes.readIntLE(3 * (frame * count + channel), 3) / 2 ** 23),
  );
}

const messagesOf = (bytes) => (bytes.length === 0 ? [] : hexOf(bytes).split(/ (?=[89a-e].|f[^7])/));

async function serve(line, env) {
  const { unit, release } = await claimUnit();
  onTestFinished(release);
  const server = launchSndiod(folder, unit, line, env);
  await server.says('Listening on');
  const client = clientsOf(unit, folder);
  return Object.assign(server, {
    unit,
    client,
    async succeed(clientLine, clientEnv) {
      const run = client(clientLine, clientEnv);
      expect(await run.status, run.stderr + server.stderr).toBe(0);
      return run.text();
    },
    /** Resolves once sound is coming. `stop` waits for what is on its way, and gives the channels. */
    async record(device, { count = 2, flags = '' } = {}) {
      const run = client(`aucat -f ${device} ${flags}-c 0:${count - 1} -h raw -e s24le3 -o -`);
      const more = (seconds, from = run.bytes().length) =>
        waitUntil(() => run.bytes().length > from + 3 * count * seconds * RATE, `${device} to be recorded`);
      await more(0);
      const stop = async () => {
        await more(0.3);
        await run.end();
        return channelsOf(run.bytes(), count);
      };
      return { more, stop };
    },
  });
}

test('one client is bit-exact, as PulseAudio hears it and as it plays', ON_WALL_TIME, async () => {
  const card = await startVirtualCard();
  onTestFinished(() => card.stop());
  const heard = await card.listen();
  const server = await serve(ROOMY, card.env);
  expect(server.stderr).toContain('device pulse: 48000 Hz');
  await server.succeed('aucat -i deep.wav');
  expect(worstDifference(sounding(await heard.stop()), deep)).toBe(0);

  const recording = await server.record('snd/0');
  await card.perform(deep).done;
  expect(worstDifference(sounding(await recording.stop()), deep)).toBe(0);

  const playing = server.client('aucat -h raw -i /dev/zero');
  await waitUntil(() => server.stderr.split('starts').length === 4, 'the third start');
  await card.stop();
  await server.says('its device has gone away');
  await playing.status;
  await card.start();
  await server.succeed('aucat -i stereo.wav');
  expect(await server.end()).toBe(0);
});

describe('on the JACK loopback', () => {
  let jack;
  beforeAll(async () => void (jack = await startJackLoopback({ periodFrames: 1024, channelCount: 4 })));
  afterAll(() => jack.stop());
  const serveJack = (line) => serve(`${ROOMY} -a on ${line}`, jack.env);

  test('libao and SDL play bit for bit, and a duplex client hears itself where it played', async () => {
    const server = await serveJack('-f loopback');
    writeFileSync(at('.libao'), 'default_driver=sndio\n');
    write(
      'padded.wav',
      stereo.map((channel) => [...channel, ...new Float32Array(RATE / 2)]),
      { format: ['-b', '16'] },
    );
    for (const [line, env] of [
      ['sox -D -q stereo.wav -t ao'],
      ['ffplay -v error -nodisp -autoexit padded.wav', { SDL_AUDIODRIVER: 'sndio' }],
    ]) {
      const recording = await server.record('snd/default');
      await server.succeed(line, env);
      expect(worstDifference(sounding(await recording.stop()), stereo), line).toBe(0);
    }

    // aucat gives up if its files end before it has filled the buffer.
    write(
      'late.wav',
      deep.map((channel) => [...new Float32Array(RATE), ...channel]),
      { format: ['-b', '24', '-t', 'wavpcm'] },
    );
    const duplex = server.client('aucat -i late.wav -h raw -e s24le3 -o -');
    await waitUntil(() => duplex.bytes().length > 6 * 1.3 * RATE, 'the recording');
    await duplex.end();
    const start = RATE + jack.manualOffsetFrames;
    const heard = channelsOf(duplex.bytes()).map((channel) => channel.subarray(start, start + 12_000));
    expect(worstDifference(heard, deep)).toBe(0);

    // At this rate the client's blocks and the device's never line up.
    write('odd.wav', [sine(1000, 2 * 11_025, { sampleRate: 11_025 })], {
      sampleRate: 11_025,
      format: ['-b', '16'],
    });
    const converted = server.client('aucat -i odd.wav -r 11025 -c 0:0 -h raw -e s24le3 -o -');
    await waitUntil(() => converted.bytes().length > 3 * 13_000, 'the converted recording');
    expect(amplitudeAt(channelsOf(converted.bytes(), 1)[0].subarray(1000, 12_025), 1000, 11_025)).toBeCloseTo(
      0.5,
      4,
    );
  });

  test('sub-devices have their channels, volume and modes, and each client its rate', async () => {
    const server = await serveJack(
      '-f loopback -C 0:3 -s default -m play -c 2:3 -v 109 -s rear -m mon -C 2:2 -s mon',
    );
    write('tone.wav', [sine(1000, 44_100 / 2, { sampleRate: 44_100 })], {
      sampleRate: 44_100,
      format: ['-b', '16'],
    });
    const recordings = await Promise.all([
      server.record('snd/0', { count: 4 }),
      server.record('snd/0.mon', { count: 1, flags: '-r 32000 ' }),
    ]);
    await server.succeed('aucat -f snd/rear -c 0:0 -i tone.wav');
    const [all, [mon]] = await Promise.all(recordings.map(({ stop }) => stop()));
    const [left, right, third, fourth] = sounding(all);
    expect([peak(left), peak(right)]).toEqual([0, 0]);
    expect(fourth).toEqual(third);
    // A ratio that was rounded to blocks would be off pitch, and a break would be off phase.
    expect(amplitudeAt(third.subarray(2400, 21_600), 1000)).toBeCloseTo(0.25, 4);
    expect(amplitudeAt(sounding([mon])[0].subarray(1600, 14_400), 1000, 32_000)).toBeCloseTo(0.25, 4);

    expect(await server.client('aucat -f snd/rear -o no.wav').status).toBe(1);
    await server.says('snd/rear has no mode "rec", only play');
    expect(await server.client('aucat -f snd/front -i stereo.wav').status).toBe(1);
    await server.says('there is no snd/front');
  });

  test('MMC starts clients on one frame, and time code follows', async () => {
    const pipe = makePipe();
    const server = await serveJack(
      `-f loopback -q ${pipe} -w off -s default -t slave -j off -s a -c 2:3 -s b -t off -C 0:3 -s all`,
    );
    const listener = server.client('midicat -q snd/0 -o -');
    const recording = await server.record('snd/all', { count: 4 });
    write('silence.wav', [new Float32Array(RATE)], { format: ['-b', '16'] });
    const players = ['a', 'b'].map((name) =>
      server.client(`aucat -f snd/${name} -i stereo.wav -i silence.wav`),
    );
    await waitUntil(
      () => server.stderr.split('starts').length === 4 && listener.bytes().length > 0,
      'the clients',
    );
    await recording.more(0.4);
    writeFileSync(pipe, bytesOf(MMC.locate(4) + MMC.play));
    expect(await Promise.all(players.map(({ status }) => status))).toEqual([0, 0]);
    expect(worstDifference(sounding(await recording.stop()), [...stereo, ...stereo])).toBe(0);
    expect(messagesOf(listener.bytes())).toContain('f0 7f 7f 01 01 20 00 04 00 f7');
    expect(timecodeFrames(messagesOf(listener.bytes())).slice(0, 3)).toEqual([100, 102, 104]);
  });

  test('clients that stall, die or babble change no sample of another', async () => {
    const server = await serveJack('-w off -b 28800 -f loopback');
    const recording = await server.record('snd/0');
    const [stalled, killed] = [0, 1].map(() => server.client('aucat -h raw -i /dev/zero -o /dev/null'));
    await waitUntil(() => server.stderr.split('starts').length === 4, 'the clients');
    const long = write('long.wav', [noise(RATE, { seed: 5 }), noise(RATE, { seed: 6 })], {
      format: ['-b', '16'],
    });
    const player = server.succeed('aucat -i long.wav');
    await server.says('aucat3 starts');
    stalled.child.kill('SIGSTOP');
    killed.child.kill('SIGKILL');
    const flood = (...messages) =>
      Buffer.concat([greeting(PLAY | RECORD), ...Array(50_000).fill(messages).flat()]);
    const resampled = message('setpar', [20, 4, 44_100]);
    const babblers = [
      flood(message('volume', [8, 4, 1]), message('volume', [8, 4, 2])),
      flood(resampled, message('start'), message('stop', [8, 1, 0])),
      flood(message('getpar')),
      Buffer.from(noise(100_000).buffer),
    ].map((bytes) => {
      const babbler = bareClient(server.unit);
      onTestFinished(() => void babbler.socket.destroy());
      babbler.socket.pause().write(bytes);
      return babbler;
    });
    await player;
    for (const { socket } of babblers) socket.destroy();
    expect(server.stderr.match(/aucat3 did not keep up|The sound broke up/g)).toBeNull();
    expect(worstDifference(sounding(await recording.stop()), long)).toBe(0);
    expect(server.stderr).toMatch(/there is no command/);
  });
});

describe('on the dummy device', ON_WALL_TIME, () => {
  test('sndioctl and controller 7 move one volume, which a program gets again', async () => {
    const server = await serve(`${ROOMY} -f dummy -s default -m mon -s mon`);
    const watcher = server.client('sndioctl -m');
    const faders = server.client('midicat -q snd/default -o -');
    await server.says('sndioctl has opened');
    await server.says('midicat has opened');
    await server.succeed('aucat -i stereo.wav');
    await server.succeed('sndioctl app/aucat0.level=0.858');
    await waitUntil(() => messagesOf(faders.bytes()).includes('b0 07 6d'), 'the fader');
    writeFileSync(at('master.mid'), bytesOf('f0 7f 7f 04 01 00 5b f7'));
    await server.succeed('midicat -q snd/default -i master.mid');
    expect(await server.succeed('sndioctl')).toBe('output.level=0.717\napp/aucat0.level=0.858\n');
    await waitUntil(() => /aucat0.level=0.858[^]*output.level=0.717/.test(watcher.bytes()), 'sndioctl -m');

    // The recorder takes the first knob, and the player a new one, which controller 7 on the second channel moves.
    const recording = await server.record('snd/mon');
    await server.succeed('aucat -i stereo.wav');
    writeFileSync(at('volume.mid'), bytesOf('b1 07 6d'));
    await server.succeed('midicat -q snd/default -i volume.mid');
    await server.succeed('aucat -i stereo.wav');
    const heard = sounding(await recording.stop());
    const scaled = (gain) => stereo.map((channel) => channel.map((sample) => gain * sample));
    expect(
      worstDifference(
        heard.map((channel) => channel.subarray(0, 12_000)),
        scaled(1 / 4),
      ),
    ).toBe(0);
    expect(
      worstDifference(
        heard.map((channel) => channel.subarray(-12_000)),
        scaled(1 / 8),
      ),
    ).toBe(0);
  });

  test('a thru box merges senders and a port into whole messages for every listener', async () => {
    const pipe = makePipe();
    const server = await serve(`-f dummy -M -q ${pipe}`);
    const listeners = ['midithru/0', 'midithru/0', 'midithru/1', 'midi/0'].map((port) =>
      server.client(`midicat -q ${port} -o -`),
    );
    await waitUntil(() => server.stderr.split('has opened').length === 5, 'the listeners');
    const dump = `f0 ${Array(3000).fill('55').join(' ')} f7`;
    writeFileSync(at('dump.mid'), bytesOf(dump));
    writeFileSync(at('notes.mid'), bytesOf(`90 ${Array(1000).fill('3c 40').join(' ')}`));
    await Promise.all(
      ['dump', 'notes'].map((name) => server.succeed(`midicat -q midithru/0 -i ${name}.mid`)),
    );
    writeFileSync(pipe, bytesOf('c0 05'));
    const expected = [...Array(1000).fill('90 3c 40'), 'c0 05', dump];
    await waitUntil(() => listeners.slice(0, 2).every(({ bytes }) => bytes().length === 6004), 'every byte');
    await waitUntil(() => listeners[3].bytes().length === 2, 'the port');
    expect(listeners.map(({ bytes }) => messagesOf(bytes()).sort())).toEqual([
      expected,
      expected,
      [],
      ['c0 05'],
    ]);
    expect(server.stderr).not.toContain('device');
  });

  test('the socket is private, and TCP is off unless asked for and wants the cookie', async () => {
    const server = await serve('-f dummy -L 127.0.0.1');
    const path = socketOf(server.unit);
    expect([dirname(path), path, at('.sndio/cookie')].map((each) => statSync(each).mode & 0o777)).toEqual([
      0o700, 0o600, 0o600,
    ]);
    const line = 'aucat -f snd@127.0.0.1/0 -i stereo.wav';
    expect(await server.client(line, { HOME: scratchFolder() }).status).toBe(1);
    await server.says("its cookie is not this user's");
    await server.succeed(line);
    await server.says('device 0 is closed');

    const rival = launchSndiod(folder, server.unit, '-f dummy');
    expect([await rival.status, rival.stderr]).toEqual([
      1,
      expect.stringContaining('Another server has unit'),
    ]);
    await server.end('SIGKILL');
    const heir = launchSndiod(folder, server.unit, '-f dummy');
    await heir.says(`Listening on ${path}.`);
    const port = (11_025 + server.unit).toString(16).toUpperCase();
    expect(readFileSync('/proc/net/tcp', 'utf8')).not.toMatch(new RegExp(`:${port} 0+:0000 0A`));
    expect([await heir.end('SIGTERM'), statSync(path, { throwIfNoEntry: false })]).toEqual([0, undefined]);
  });
});
