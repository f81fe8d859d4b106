// Named pipes, and a control surface at the far end of two of them.
import { execFileSync } from 'node:child_process';
import { constants, openSync, writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { scratchFolder } from './tools.ts';

export function makePipe(path = join(scratchFolder(), 'pipe')) {
  execFileSync('mkfifo', [path]);
  return path;
}

export const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');
export const hexOf = (bytes) => Buffer.from(bytes).toString('hex').replace(/..\B/g, '$& ');

export const MMC = {
  stop: 'f0 7f 7f 06 01 f7',
  play: 'f0 7f 7f 06 02 f7',
  record: 'f0 7f 7f 06 06 f7',
  recordExit: 'f0 7f 7f 06 07 f7',
  /** At 25 frames a second. */
  locate: (seconds, frames = 0) => `f0 7f 7f 06 44 06 01 20 00 ${hexOf([seconds, frames])} 00 f7`,
};

/** Messages are written in hex. `input` and `output` are the ports as Wavedesk sees them. */
export function controlSurface() {
  const [input, output] = [makePipe(), makePipe()];
  const fd = openSync(output, constants.O_RDWR | constants.O_NONBLOCK);
  const socket = new Socket({ fd, writable: false });
  onTestFinished(() => void socket.destroy());
  let received = Buffer.alloc(0);
  socket.on('data', (bytes) => (received = Buffer.concat([received, bytes])));
  const send = (...messages) =>
    writeFileSync(input, bytesOf(messages.join('')), { flag: constants.O_WRONLY | constants.O_NONBLOCK });
  return {
    input,
    output,
    send,
    /** Wavedesk always sends the status byte, so a message starts at each. */
    received: () => (received.length === 0 ? [] : hexOf(received).split(/ (?=[89a-e].|f[^7])/)),
    /** From now on it sends back whatever it gets. */
    echo: () => socket.on('data', (bytes) => send(hexOf(bytes))),
    forget: () => (received = Buffer.alloc(0)),
  };
}

/** The times, in frames of 25 a second, that whole runs of eight quarter frames spell. */
export function timecodeFrames(messages) {
  const data = messages.filter((message) => message.startsWith('f1')).map((message) => message.slice(3));
  return [...data.join('').matchAll(/0(.)1(.)2(.)3(.)4(.)5(.)6(.)72/g)].map(([, ...nibbles]) => {
    const [frames, seconds, minutes] = [0, 2, 4].map((at) => parseInt(nibbles[at + 1] + nibbles[at], 16));
    return frames + 25 * (seconds + 60 * (minutes + 60 * parseInt(nibbles[6], 16)));
  });
}
