// A `wavedesk serve` of one's own: private settings and data, and no sound card.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { WebSocket } from 'ws';
import { fromWire, toWire } from '../../engine/session/socket-codec.ts';
import { cliPath, scratchFolder } from './tools.ts';

/** `settings` go into settings.json, over the dummy device. `home` is where the file chooser starts. */
export async function startServer(sessionFolder, { settings = {}, env = {}, home = scratchFolder() } = {}) {
  const config = join(home, '.config');
  mkdirSync(join(config, 'wavedesk'), { recursive: true });
  writeFileSync(
    join(config, 'wavedesk/settings.json'),
    JSON.stringify({ version: 1, device: { output: 'dummy' }, ...settings }),
  );
  const child = spawn(process.execPath, [cliPath, 'serve', ...(sessionFolder ? [sessionFolder] : [])], {
    stdio: ['ignore', 'pipe', 'pipe'],
    env: {
      ...process.env,
      WAVEDESK_USUAL_PLUGIN_FOLDERS: '0',
      ...env,
      HOME: home,
      XDG_CONFIG_HOME: config,
      XDG_DATA_HOME: join(home, '.data'),
      XDG_STATE_HOME: join(home, '.state'),
    },
  });
  const exit = once(child, 'exit');
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));
  const url = await new Promise((resolve, reject) => {
    createInterface(child.stdout).on(
      'line',
      (line) => line.includes('http://') && resolve(/http:\S+/.exec(line)[0]),
    );
    exit.then(() => reject(new Error(`wavedesk serve ended: ${complaints}`)));
  });
  return {
    url,
    home,
    pid: child.pid,
    async stop(signal) {
      child.kill(signal);
      await exit;
    },
  };
}

/** Talks to a server as a second window would. Returns a function that makes a request. */
export async function connectTo(url, onEvent) {
  const { host, origin, search } = new URL(url);
  const socket = new WebSocket(`ws://${host}/socket${search}`, { origin });
  const waiting = [];
  socket.on('message', (data) => {
    const { id, answer, event } = fromWire(data.toString());
    if (event) onEvent?.(event);
    waiting[id]?.(answer);
  });
  await once(socket, 'open');
  // A server that is killed resets the connection.
  socket.on('error', () => undefined);
  return async (method, params = {}) => {
    const answer = await new Promise((resolve) =>
      socket.send(toWire({ id: waiting.push(resolve) - 1, method, params })),
    );
    if ('error' in answer) throw new Error(answer.error);
    return answer.result;
  };
}
