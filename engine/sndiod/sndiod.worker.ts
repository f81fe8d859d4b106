// The server has a thread to itself, so that neither a terminal nor the app's engine holds it up, and no client them.
import { parentPort, workerData, type MessagePort } from 'node:worker_threads';
import { LiveResampler } from '../devices/live-resampler.ts';
import { describeError } from '../errors.ts';
import { raisePriority } from '../threads/priority.ts';
import { rationed } from './rationing.ts';
import { Server } from './server.ts';
import type { ServerCommand, ServerSpec } from './types.ts';

const port = parentPort as MessagePort;
const report = rationed((message) => port.postMessage(message));
const server = new Server(workerData as ServerSpec, report);

raisePriority();
// The first converter works out its filter, which would otherwise interrupt those who are playing by then.
new LiveResampler(1, 44_100, 48_000).release();
const started = server.start().then(
  (addresses) => report({ type: 'ready', addresses }),
  async (error: unknown) => {
    await server.close();
    report({ type: 'failed', text: describeError(error) });
  },
);

port.on('message', (command: ServerCommand) => {
  if (command.type === 'devices') server.setDevices(command.devices);
  else if (command.type === 'volume') server.setVolume(command.client, command.volume);
  else if (command.type === 'levels') report({ type: 'levels', peaks: server.takePeaks() });
  else void started.then(() => server.close()).then(() => report({ type: 'closed' }));
});
