// Where clients find the server, and what keeps other users out.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { connect, createServer, type ListenOptions, type Server, type Socket } from 'node:net';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { WavedeskError, describeError, orExplain, systemCodeOf } from '../errors.ts';
import { COOKIE_BYTES } from './requests.ts';

const FIRST_TCP_PORT = 11_025;
const OTHERS = 0o077;

export interface Listener {
  readonly address: string;
  close(): void;
}

/** Clients look nowhere else. */
export function socketPath(unit: number): string {
  if (!process.geteuid)
    throw new WavedeskError('sndio has no clients for Windows, so there is no server either.');
  return `/tmp/sndio-${process.geteuid()}/sock${unit}`;
}

/** Anybody can make a folder of this name, and would then hear whatever was played. */
export function makePrivateFolder(folder: string): void {
  orExplain(`Cannot make ${folder}`, () => mkdirSync(folder, { mode: 0o700, recursive: true }));
  const status = lstatSync(folder);
  if (!status.isDirectory() || status.uid !== process.geteuid?.() || status.mode & OTHERS)
    throw new WavedeskError(`${folder} must be a folder of your own that nobody else can enter (mode 700).`);
}

/** The user's secret, which sndio's clients send first. It is made as they would make it. */
export function loadCookie(path = join(homedir(), '.sndio', 'cookie')): Buffer {
  return orExplain('Cannot use the cookie', () => {
    if (!existsSync(path)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, randomBytes(COOKIE_BYTES), { mode: 0o600, flag: 'wx' });
    }
    const { mode, size } = statSync(path);
    if (mode & OTHERS || size < COOKIE_BYTES)
      throw new WavedeskError(
        `${path} must have ${COOKIE_BYTES} bytes that nobody else can read. Remove it, and a new one is made.`,
      );
    return readFileSync(path).subarray(0, COOKIE_BYTES);
  });
}

async function listen(
  options: ListenOptions,
  address: string,
  accept: (socket: Socket) => void,
): Promise<Server> {
  const server = createServer({ noDelay: true }, accept).listen(options);
  await once(server, 'listening').catch((error: unknown) => {
    const cause = systemCodeOf(error) === 'EADDRINUSE' ? 'another program has it' : describeError(error);
    throw new WavedeskError(`Cannot listen on ${address}: ${cause}.`);
  });
  // Too many open files costs only the connection that was coming in.
  return server.on('error', () => undefined);
}

async function isAnswered(path: string): Promise<boolean> {
  const probe = connect(path);
  return once(probe, 'connect')
    .then(() => true)
    .catch((error: unknown) => systemCodeOf(error) === 'EAGAIN')
    .finally(() => probe.destroy());
}

/** A socket that a crash has left behind is replaced. */
export async function listenLocally(unit: number, accept: (socket: Socket) => void): Promise<Listener> {
  const path = socketPath(unit);
  makePrivateFolder(dirname(path));
  if (await isAnswered(path))
    throw new WavedeskError(`Another server has unit ${unit}. Choose another unit.`);
  rmSync(path, { force: true });
  const server = await listen({ path }, path, accept);
  chmodSync(path, 0o600);
  return { address: path, close: () => server.close() };
}

export async function listenOnTcp(
  host: string | null,
  unit: number,
  accept: (socket: Socket) => void,
): Promise<Listener> {
  const port = FIRST_TCP_PORT + unit;
  const address = `${host ?? 'every address'}, port ${port}`;
  const server = await listen({ host: host ?? undefined, port }, address, accept);
  return { address, close: () => server.close() };
}
