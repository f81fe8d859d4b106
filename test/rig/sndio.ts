// `wavedesk sndiod` with sndio's own programs as clients, and a bare client for what those never do.
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { startProgram } from './aucat.ts';
import { cliPath } from './tools.ts';
import { waitUntil } from './virtual-card.ts';

export const socketOf = (unit) => `/tmp/sndio-${process.geteuid()}/sock${unit}`;

/**
 * A unit that no other test has, and where no server of the machine's is, so that clients reach only the test's own.
 * The claim is an abstract socket, which ends with its process.
 */
export function claimUnit() {
  return waitUntil(async () => {
    for (let unit = 15; unit > 0; unit--) {
      const claim = createServer().listen(`\0wavedesk-test-sndio-${unit}`).unref();
      if (
        !(await once(claim, 'listening').then(
          () => true,
          () => false,
        ))
      )
        continue;
      if (![socketOf(unit), `/tmp/sndio/sock${unit}`].some((path) => existsSync(path))) {
        const release = () => {
          rmSync(socketOf(unit), { force: true });
          claim.close();
        };
        return { unit, release };
      }
      claim.close();
    }
  }, 'a free unit');
}

/** Starts one of sndio's programs. In its command line, `snd/`, `midi/` and `midithru/` get the unit. */
export function clientsOf(unit, folder) {
  const named = (text) => text.replace(/^(snd|midi|midithru)(@[\d.]+)?\//, `$1$2,${unit}/`);
  const defaults = { HOME: folder, AUDIODEVICE: named('snd/default'), MIDIDEVICE: named('midithru/0') };
  return (line, env = {}) => {
    const [command, ...args] = line.split(' ').map(named);
    const client = startProgram(folder, command, args, { ...defaults, ...env });
    const chunks = [];
    client.child.stdout.on('data', (bytes) => chunks.push(bytes));
    const closed = once(client.child, 'close');
    return Object.assign(client, {
      bytes: () => Buffer.concat(chunks),
      text: () => closed.then(() => Buffer.concat(chunks).toString()),
    });
  };
}

export function launchSndiod(folder, unit, line, env) {
  const args = [cliPath, 'sndiod', '-d', '-U', String(unit), ...line.split(' ')];
  return startProgram(folder, process.execPath, args, { ...env, HOME: folder });
}

export const PLAY = 1;
export const RECORD = 2;
const NAMES =
  'ack getpar setpar start stop data credit move - volume hello bye auth subscribe control sync'.split(' ');

/** `fields` are a place, a width and a value each. */
export function message(name, ...fields) {
  const bytes = Buffer.alloc(40, 0xff);
  bytes.writeUInt32BE(NAMES.indexOf(name));
  for (const [at, width, value] of fields) bytes.writeUIntBE(value, at, width);
  return bytes;
}

export const dataMessage = (bytes) => Buffer.concat([message('data', [8, 4, bytes.length]), bytes]);

export function greeting(mode, { subDevice = 'default', number = 255, program = 'bare' } = {}) {
  const hello = message('hello', [8, 2, mode], [10, 1, 7], [11, 1, number]).fill(0, 16);
  hello.write(subDevice, 16);
  hello.write(program, 28);
  return Buffer.concat([message('auth'), hello]);
}

/** Counts and keeps all that the server says. `socket` is a unit, or a stream. */
export function bareClient(target) {
  const socket = typeof target === 'number' ? connect(socketOf(target)) : target;
  const client = {
    socket,
    credit: 0,
    move: 0,
    heard: [],
    data: [],
    isClosed: false,
    send: (bytes) => socket.write(bytes),
  };
  let unread = Buffer.alloc(0);
  socket.on('error', () => undefined).on('close', () => (client.isClosed = true));
  socket.on('data', (bytes) => {
    for (unread = Buffer.concat([unread, bytes]); unread.length >= 40;) {
      const [name, value] = [NAMES[unread.readUInt32BE(0)], unread.readInt32BE(8)];
      const length = 40 + (name === 'data' ? value : 0);
      if (unread.length < length) break;
      if (name === 'data') client.data.push(unread.subarray(40, length));
      if (name === 'credit' || name === 'move') client[name] += value;
      if (name === 'getpar') client.parameters = unread.subarray(0, 40);
      client.heard.push(name);
      unread = unread.subarray(length);
    }
  });
  return client;
}
