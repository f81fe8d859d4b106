// The driver process: it lists PortAudio's devices, or carries one stream's blocks over a local socket.
import { rmSync } from 'node:fs';
import { createServer, type Socket } from 'node:net';
import { dirname } from 'node:path';
import { describeError } from '../errors.ts';
import { raisePriority } from '../threads/priority.ts';
import { sendMessage, type DriverJob } from './link.ts';
import { loadAddon } from './naudiodon.ts';
import { listNativeDevices, openNativeStream } from './portaudio.ts';
import { Pump } from './pump.ts';

const ORPHAN_MS = 20_000;

const job = JSON.parse(process.argv[process.argv.length - 1]) as DriverJob;

/** An orderly exit would wait for threads that PortAudio may have blocked for good. */
function die(): void {
  process.kill(process.pid, 'SIGKILL');
}

function serve(socket: Socket): void {
  const addon = loadAddon(job.addon);
  if (job.request === null)
    return sendMessage(socket, { type: 'devices', devices: listNativeDevices(addon) });
  const opened = openNativeStream(addon, job.request);
  new Pump(socket, opened).run().catch(die);
  sendMessage(socket, { type: 'opened', format: opened.format });
}

// Ctrl-C reaches every process of a terminal, but the device is needed until the take is finished.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);

raisePriority();

const orphaned = setTimeout(die, ORPHAN_MS);
const server = createServer((socket) => {
  clearTimeout(orphaned);
  server.close();
  if (process.platform !== 'win32') rmSync(dirname(job.address), { recursive: true, force: true });
  socket.on('error', die).on('close', die).resume();
  try {
    serve(socket);
  } catch (error) {
    sendMessage(socket, { type: 'failed', problem: describeError(error) });
  }
}).listen(job.address);
