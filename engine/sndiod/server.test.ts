// The server with no sockets, on a device whose clock the test turns.
import { chmodSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Duplex } from 'node:stream';
import { setImmediate as turn } from 'node:timers/promises';
import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { seededRandom } from '../../test/rig/signals.ts';
import { PLAY, RECORD, bareClient, dataMessage, greeting, message } from '../../test/rig/sndio.ts';
import { scratchFolder } from '../../test/rig/tools.ts';
import { loadCookie, makePrivateFolder } from './listeners.ts';
import { Patch, allocatePatch } from './patch.ts';
import { ClientError, RequestReader } from './requests.ts';
import { Server } from './server.ts';
import { SUB_DEVICE_DEFAULTS } from './types.ts';

const [RATE, BLOCK] = [8000, 256];
const [IGNORE, SYNC, ERROR] = [0, 1, 2];
const ORIGIN = 1000;

beforeEach(
  () =>
    void vi.useFakeTimers({
      toFake: ['setTimeout', 'clearTimeout', 'setInterval', 'clearInterval', 'performance'],
    }),
);
afterEach(() => void vi.useRealTimers());

/** Two ends of a link that holds nothing back, until `stall` makes the client stop reading. */
function link() {
  let held = null;
  const end = (write, other) =>
    new Duplex({ read() {}, write, destroy: (error, done) => (other().destroy(), done(error)) });
  const near = end(
    (bytes, _, done) => (far.push(bytes), done()),
    () => far,
  );
  const pass = (bytes, done) => (near.push(bytes), done());
  const far = end(
    (bytes, _, done) => (held ? held.push(() => pass(bytes, done)) : pass(bytes, done)),
    () => near,
  );
  const wake = () => {
    const waiting = held;
    held = null;
    waiting.forEach((go) => go());
  };
  return { near, far, stall: () => (held = []), wake };
}

function bench(direction = 'play', settings = {}) {
  const patch = new Patch(allocatePatch(direction, 1, RATE));
  const mono = { firstChannel: 0, channelCount: 1 };
  const subDevice = {
    ...SUB_DEVICE_DEFAULTS,
    name: 'default',
    sampleRate: RATE,
    played: mono,
    recorded: mono,
    ...settings,
  };
  const device = {
    ...{
      key: '',
      number: 0,
      source: { kind: 'patch', memory: patch.memory },
      subDevices: [subDevice],
      midiPorts: [],
    },
    ...{
      sampleRate: RATE,
      blockFrames: BLOCK,
      bufferFrames: 2 * BLOCK,
      staysOpen: false,
      avoidsClipping: true,
    },
  };
  const reports = [];
  const server = new Server({ devices: [device], thruBoxes: [], midiPorts: [] }, (report) =>
    reports.push(report),
  );
  onTestFinished(() => server.close());
  let frame = ORIGIN;
  patch.publish(frame, 0);
  const settle = async (ms = 12) => {
    await turn();
    vi.advanceTimersByTime(ms);
    for (let count = 0; count < 3; count++) await turn();
  };
  return {
    patch,
    reports,
    settle,
    warnings: () => reports.filter(({ type }) => type === 'warn').map(({ text }) => text),
    async connect(...messages) {
      const { near, far, ...controls } = link();
      server.accept(far, null);
      const client = Object.assign(bareClient(near), controls, { sent: 0 });
      if (messages.length > 0) client.send(Buffer.concat(messages));
      await settle();
      await settle();
      return client;
    },
    async run(blocks, each = () => undefined, blocksAtOnce = 1) {
      for (let count = 0; count < blocks; count += blocksAtOnce) {
        each(frame);
        await turn();
        patch.publish((frame += BLOCK * blocksAtOnce), 0);
        await settle();
      }
    },
    /** All that has been mixed, as 16-bit numbers, from its first sound. */
    heard() {
      const samples = new Float32Array(frame - ORIGIN);
      patch.ring.read(0, ORIGIN, samples.length, samples);
      return [...samples.subarray(samples.findIndex(Boolean))].map((sample) => sample * 2 ** 15);
    },
  };
}

const starting = (mode, policy = IGNORE) => [
  greeting(mode),
  message('setpar', [9, 1, policy]),
  message('start'),
];
const counting = (from, length) => Array.from({ length }, (_, index) => from + index);
const zeros = (length) => Array(length).fill(0);
const pcm = (values) => Buffer.from(Int16Array.from(values).buffer);

/** Uses all of its room, for samples that count from 1. */
function feed(client) {
  for (; client.sent < client.credit; client.sent += BLOCK)
    client.send(dataMessage(pcm(counting(client.sent + 1, BLOCK))));
}

describe('a client that falls behind', () => {
  test.each([
    ['ignore goes on where it was', IGNORE, 2 * BLOCK],
    ['sync stays in time', SYNC, 5 * BLOCK],
  ])('in playing, with %s', async (_, policy, resumesAt) => {
    const { connect, run, heard } = bench();
    const client = await connect(...starting(PLAY, policy));
    feed(client);
    await run(5);
    for (let count = 0; count < 4; count++) await turn(feed(client));
    await run(6, () => feed(client));
    const expected = [...counting(1, 2 * BLOCK), ...zeros(3 * BLOCK), ...counting(resumesAt + 1, 2 * BLOCK)];
    expect(heard().slice(0, expected.length)).toEqual(expected);
  });

  test('in playing, with error is closed', async () => {
    const { connect, run, warnings } = bench();
    const client = await connect(...starting(PLAY, ERROR));
    feed(client);
    await run(4);
    expect([client.isClosed, warnings()]).toEqual([true, ['bare0 was closed: it did not keep up.']]);
  });

  test.each([IGNORE, SYNC, ERROR])('in recording, gets what policy %i promises', async (policy) => {
    const { connect, run, patch } = bench('rec');
    const client = await connect(...starting(RECORD, policy));
    const perform = (frame) =>
      patch.ring.write(frame, [Float32Array.from(counting(frame, BLOCK), (n) => n / 2 ** 15)], BLOCK);
    client.stall();
    await run(60, perform);
    client.wake();
    await run(10, perform);
    if (policy === ERROR) return expect(client.isClosed).toBe(true);
    const samples = [...new Int16Array(Uint8Array.from(Buffer.concat(client.data)).buffer)];
    const slips = new Set(samples.map((sample, index) => sample && sample - index));
    expect(samples).toHaveLength(client.move);
    expect([slips.has(0), slips.size]).toEqual([policy === SYNC, 2]);
  });
});

test('a stop is answered once the last frame has been heard, and the client can start again', async () => {
  const { connect, run, heard } = bench();
  const client = await connect(...starting(PLAY));
  for (const length of [300, 10]) {
    client.send(Buffer.concat([dataMessage(pcm(counting(1, length))), message('stop')]));
    await run(2);
    expect(client.heard.at(-1)).not.toBe('stop');
    await run(4);
    expect(client.heard.at(-1)).toBe('stop');
    client.send(message('start'));
    await run(1);
  }
  expect(heard().filter(Boolean)).toEqual([...counting(1, 300), ...counting(1, 10)]);
});

test('a server that is late says so, and loses nothing that a client sent', async () => {
  const { connect, run, heard, reports } = bench();
  const client = await connect(...starting(PLAY));
  await run(4, () => feed(client));
  await run(8, () => feed(client), 8);
  await run(6, () => feed(client));
  const sound = heard().filter(Boolean);
  expect(sound).toEqual(counting(1, sound.length));
  expect(reports.filter(({ type }) => type === 'break')).toHaveLength(1);
});

test('two clients at full scale are halved, so that their sum cannot clip', async () => {
  const { connect, run, heard } = bench();
  const clients = [await connect(...starting(PLAY)), await connect(...starting(PLAY))];
  for (const client of clients) client.send(dataMessage(pcm(Array(2 * BLOCK).fill(32_000))));
  await run(6);
  expect(heard().filter(Boolean)).toEqual(Array(2 * BLOCK).fill(32_000));
});

test('MMC waits for every client, but not for ever', async () => {
  const { connect, run, heard, warnings } = bench('play', { followsMidi: true });
  const [ready] = [await connect(...starting(PLAY)), await connect(greeting(PLAY))];
  await connect(greeting(4)).then(({ send }) => send(dataMessage(Buffer.from('f07f7f0602f7', 'hex'))));
  await run(90, () => feed(ready));
  expect(ready.move).toBe(0);
  await run(8, () => feed(ready));
  expect(heard().slice(0, BLOCK)).toEqual(counting(1, BLOCK));
  expect(warnings()).toEqual([expect.stringContaining('not ready within 3 s')]);
});

describe('limits', () => {
  test.each([
    ['carry 1 to 4096 bytes, not 4097', ...starting(PLAY), message('data', [8, 4, 4097])],
    ['more than there was room for', ...starting(PLAY), dataMessage(Buffer.alloc(4096))],
    ['part of a frame', ...starting(PLAY), dataMessage(Buffer.alloc(3))],
    ['"data" out of turn', greeting(PLAY), dataMessage(Buffer.alloc(2))],
    ['"hello" out of turn', greeting(PLAY).subarray(40)],
    ['version 6', message('auth'), message('hello', [10, 1, 6])],
    ['no mode 5', greeting(5)],
    ['no midi/0', greeting(4, { number: 32 })],
    ['33 bits in 4 bytes', greeting(PLAY), message('setpar', [11, 1, 33])],
    ['at most 127, not 128', greeting(PLAY), message('volume', [8, 4, 128])],
    ['no control 1', greeting(0x300), message('control', [8, 2, 1], [10, 2, 0])],
    ['"control" out of turn', greeting(0x100), message('control', [8, 2, 0], [10, 2, 0])],
  ])('a client is closed for "%s"', async (cause, ...messages) => {
    const { connect, warnings } = bench();
    const client = await connect(...messages);
    expect([client.isClosed, warnings()]).toEqual([true, [expect.stringContaining(cause)]]);
  });

  test.each([
    [
      [1, 1e6, 1],
      [1, 192_000, 4 * 24 * BLOCK],
    ],
    [
      [1000, 44_100, 1e9],
      [64, RATE, 32 * BLOCK],
    ],
  ])(
    'a wish for channels, rate and buffer of %j is met as far as they go',
    async ([channels, rate, buffer], met) => {
      const wishes = message('setpar', [16, 2, channels], [20, 4, rate], [32, 4, buffer]);
      const { parameters } = await bench().connect(greeting(PLAY), wishes, message('getpar'));
      expect([parameters.readUInt16BE(16), parameters.readUInt32BE(20), parameters.readUInt32BE(32)]).toEqual(
        met,
      );
    },
  );

  test('hold for streams, clients and connections that say nothing', async () => {
    const { connect, settle, warnings } = bench();
    const stayers = async (count, ...messages) => {
      const clients = [];
      while (clients.length < count) clients.push(await connect(...messages));
      return clients.filter(({ isClosed }) => !isClosed);
    };
    expect(await stayers(33, greeting(PLAY))).toHaveLength(32);
    const silent = await stayers(17);
    expect(silent).toHaveLength(16);
    expect(await stayers(33, greeting(0x100))).toHaveLength(32);
    await settle(5000);
    expect(silent.every(({ isClosed }) => isClosed)).toBe(true);
    expect(warnings().join()).toMatch(
      /32 streams already.*waiting to say hello.*64 clients already.*did not say hello/,
    );
  });

  test('a flood is read slowly, and a client that reads no answers is closed', async () => {
    const { connect, settle, warnings } = bench();
    const client = await connect(greeting(PLAY), ...Array(30_000).fill(message('getpar')));
    expect(client.heard.length).toBeLessThan(1000);
    client.stall();
    while (!client.isClosed) await settle(100);
    expect(warnings()).toEqual(['bare0 was closed: it has stopped reading.']);
  });
});

describe('fuzz', () => {
  const setpar = message(
    'setpar',
    [10, 1, 3],
    [11, 1, 20],
    [16, 2, 3],
    [18, 2, 2],
    [20, 4, 11_025],
    [32, 4, 900],
  );
  const SCRIPTS = [
    [
      greeting(PLAY | RECORD),
      setpar,
      message('getpar'),
      message('start'),
      dataMessage(Buffer.alloc(900)),
      message('stop'),
    ],
    [
      greeting(RECORD),
      setpar,
      message('start'),
      message('volume', [8, 4, 9]),
      message('stop'),
      message('bye'),
    ],
    [greeting(12, { number: 16 }), dataMessage(Buffer.from('903c40f07f7f0602f7', 'hex'))],
    [greeting(0x300), message('subscribe', [8, 2, 0x101]), message('control', [8, 4, 127])],
  ];

  function mutant(random) {
    const below = (count) => Math.floor(random() * count);
    const script = [...SCRIPTS[below(SCRIPTS.length)]];
    if (below(3) === 0)
      script.splice(1 + below(script.length), below(2), SCRIPTS.flat()[below(SCRIPTS.flat().length)]);
    const bytes = Buffer.concat(script);
    for (let count = below(4); count > 0; count--)
      bytes[below(Math.min(300, bytes.length))] = [0, 1, 0x7f, 0x80, below(256)][below(5)];
    return below(8) === 0 ? bytes.subarray(0, below(bytes.length)) : bytes;
  }

  test('the parser gives the same requests however bytes are cut, and fails only with a reason', () => {
    const random = seededRandom(19);
    const parse = (bytes, step) => {
      const [reader, requests] = [new RequestReader(), []];
      try {
        for (let at = 0; at < bytes.length;) {
          reader.push(bytes.subarray(at, (at += step())));
          for (let request; (request = reader.next());) requests.push(request);
        }
      } catch (error) {
        if (!(error instanceof ClientError)) throw error;
        requests.push(error.message);
      }
      return JSON.stringify(requests);
    };
    for (let count = 0; count < 3000; count++) {
      const bytes = mutant(random);
      expect(parse(bytes, () => 1 + Math.floor(90 * random()))).toBe(parse(bytes, () => Infinity));
    }
  });

  test('no mutant fails the server, or keeps its place', async () => {
    const { connect, run, settle, reports, warnings } = bench('rec');
    const random = seededRandom(20);
    for (let count = 0; count < 300; count++) {
      const client = await connect(mutant(random));
      await run(3);
      client.socket.destroy();
    }
    for (const ms of [100, 100]) await settle(ms);
    const reasons = /closed: (it |there |a (message|sample|volume) )/;
    expect(warnings().filter((text) => !reasons.test(text))).toEqual([]);
    expect(reports.filter(({ text }) => text?.includes('starts')).length).toBeGreaterThan(40);
    expect(reports.findLast(({ type }) => type === 'clients').clients).toEqual([]);
  });
});

test('a folder or a cookie that others could use is refused', () => {
  const folder = scratchFolder();
  const [open, linked, cookie] = ['open', 'linked', 'cookie'].map((name) => join(folder, name));
  makePrivateFolder(open);
  symlinkSync(open, linked);
  expect(() => makePrivateFolder(linked)).toThrow(/folder of your own/);
  chmodSync(open, 0o770);
  expect(() => makePrivateFolder(open)).toThrow(/folder of your own/);
  expect(loadCookie(cookie)).toEqual(loadCookie(cookie));
  chmodSync(cookie, 0o640);
  expect(() => loadCookie(cookie)).toThrow(/nobody else can read/);
  writeFileSync(join(folder, 'empty'), '', { mode: 0o600 });
  expect(() => loadCookie(join(folder, 'empty'))).toThrow(/16 bytes/);
});
