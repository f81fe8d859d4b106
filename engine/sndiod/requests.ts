// What clients say, in version 7 of sndio's protocol. A message is 40 big-endian bytes: the command at 0, and its
// fields from 8. DATA is followed by its payload. A field whose top bit is set was left out.
import { WavedeskError } from '../errors.ts';
import { SERVER_LIMITS } from './limits.ts';

export const MESSAGE_BYTES = 40;
export const COOKIE_BYTES = 16;
export const COMMANDS = {
  acknowledge: 0,
  getParameters: 1,
  setParameters: 2,
  start: 3,
  stop: 4,
  data: 5,
  credit: 6,
  move: 7,
  volume: 9,
  hello: 10,
  bye: 11,
  authenticate: 12,
  subscribe: 13,
  control: 14,
  controlsEnd: 15,
  /** Since sndio 1.10, whose descriptions of controls are longer. */
  subscribeLong: 16,
} as const;

/** The place and width of each of a stream's parameters. */
export const PARAMETER_FIELDS = {
  latePolicy: [9, 1],
  bytes: [10, 1],
  bits: [11, 1],
  isMsbAligned: [12, 1],
  isLittleEndian: [13, 1],
  isSigned: [14, 1],
  playedChannels: [16, 2],
  recordedChannels: [18, 2],
  sampleRate: [20, 4],
  totalFrames: [24, 4],
  blockFrames: [28, 4],
  bufferFrames: [32, 4],
} as const;
export type WireParameters = { readonly [Name in keyof typeof PARAMETER_FIELDS]?: number };

const VERSION = 7;
const NAME_BYTES = 11;
const BY_NAME = 255;
/** Each kind has two bits of the mode: for what the client sends, and for what it receives. */
const MODE_BITS = { audio: [0x1, 0x2], midi: [0x4, 0x8], controls: [0x200, 0x100] } as const;

export interface Hello {
  readonly type: 'hello';
  readonly kind: keyof typeof MODE_BITS;
  readonly sends: boolean;
  readonly receives: boolean;
  /** Devices from 0, thru boxes from 16 and ports from 32. Null leaves it to the sub-device's name. */
  readonly number: number | null;
  readonly subDevice: string;
  /** Small letters only, which is what `sndioctl` can name. */
  readonly program: string;
}

export type Request =
  | Hello
  | { readonly type: 'authenticate'; readonly cookie: Buffer }
  | { readonly type: 'getParameters' | 'start' | 'bye' }
  | { readonly type: 'setParameters'; readonly wishes: WireParameters }
  | { readonly type: 'stop'; readonly drains: boolean }
  | { readonly type: 'data'; readonly bytes: Buffer }
  | { readonly type: 'volume'; readonly volume: number }
  | {
      readonly type: 'subscribe';
      readonly wantsList: boolean;
      readonly wantsValues: boolean;
      readonly isLong: boolean;
    }
  | { readonly type: 'control'; readonly address: number; readonly value: number };

/** Ends one client's connection. The message goes on from its name: "aucat0 was closed: ...". */
export class ClientError extends WavedeskError {}

export const outOfTurn = ({ type }: Request): ClientError => new ClientError(`it sent "${type}" out of turn`);

function textAt(message: Buffer, start: number): string {
  return message.toString('latin1', start, start + NAME_BYTES).split('\0')[0];
}

function readHello(message: Buffer): Hello {
  const [mode, version, number] = [message.readUInt16BE(8), message[10], message[11]];
  if (version !== VERSION)
    throw new ClientError(`it speaks version ${version} of the protocol, not ${VERSION}`);
  const kinds = Object.keys(MODE_BITS) as Hello['kind'][];
  const kind = kinds.find((each) => mode > 0 && (mode & ~(MODE_BITS[each][0] | MODE_BITS[each][1])) === 0);
  if (kind === undefined) throw new ClientError(`there is no mode ${mode}`);
  const [sends, receives] = MODE_BITS[kind].map((bit) => (mode & bit) !== 0);
  const program =
    textAt(message, 28)
      .toLowerCase()
      .replace(/[^a-z]/g, '') || 'noname';
  const subDevice = textAt(message, 16).replace(/[^ -~]/g, '?');
  return {
    type: 'hello',
    kind,
    sends,
    receives,
    number: number === BY_NAME ? null : number,
    subDevice,
    program,
  };
}

function readWishes(message: Buffer): WireParameters {
  const given = Object.entries(PARAMETER_FIELDS).filter(([, [start]]) => message[start] < 0x80);
  return Object.fromEntries(given.map(([name, [start, width]]) => [name, message.readUIntBE(start, width)]));
}

function readRequest(message: Buffer): Request {
  const command = message.readUInt32BE(0);
  switch (command) {
    case COMMANDS.authenticate:
      return { type: 'authenticate', cookie: message.subarray(8, 8 + COOKIE_BYTES) };
    case COMMANDS.hello:
      return readHello(message);
    case COMMANDS.getParameters:
      return { type: 'getParameters' };
    case COMMANDS.setParameters:
      return { type: 'setParameters', wishes: readWishes(message) };
    case COMMANDS.start:
      return { type: 'start' };
    case COMMANDS.stop:
      return { type: 'stop', drains: message[8] !== 0 };
    case COMMANDS.data:
      return { type: 'data', bytes: message.subarray(MESSAGE_BYTES) };
    case COMMANDS.volume:
      return { type: 'volume', volume: message.readUInt32BE(8) };
    case COMMANDS.subscribe:
    case COMMANDS.subscribeLong: {
      const isLong = command === COMMANDS.subscribeLong;
      return { type: 'subscribe', wantsList: message[8] !== 0, wantsValues: message[9] !== 0, isLong };
    }
    case COMMANDS.control:
      return { type: 'control', address: message.readUInt16BE(8), value: message.readUInt16BE(10) };
    case COMMANDS.bye:
      return { type: 'bye' };
    default:
      throw new ClientError(`there is no command ${command}`);
  }
}

function payloadBytesOf(message: Buffer): number {
  if (message.readUInt32BE(0) !== COMMANDS.data) return 0;
  const bytes = message.readUInt32BE(8);
  if (bytes >= 1 && bytes <= SERVER_LIMITS.dataBytes) return bytes;
  throw new ClientError(`a message must carry 1 to ${SERVER_LIMITS.dataBytes} bytes, not ${bytes}`);
}

/** Cuts a stream of bytes into requests. */
export class RequestReader {
  #unread: Buffer = Buffer.alloc(0);

  push(bytes: Buffer): void {
    this.#unread = this.#unread.length === 0 ? bytes : Buffer.concat([this.#unread, bytes]);
  }

  /** Null until a whole one has come. It throws a `ClientError` at the first that makes no sense. */
  next(): Request | null {
    const unread = this.#unread;
    if (unread.length < MESSAGE_BYTES) return null;
    const length = MESSAGE_BYTES + payloadBytesOf(unread);
    if (unread.length < length) return null;
    this.#unread = unread.subarray(length);
    return readRequest(unread.subarray(0, length));
  }
}
