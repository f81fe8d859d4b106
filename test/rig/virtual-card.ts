// Private sound servers that run in real time with no hardware. Each has its own socket and settings folder.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { deinterleave, interleave, scratchFolder } from './tools.ts';

export async function waitUntil(condition, what, timeoutMs = 30_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const result = await condition();
    if (result) return result;
    if (Date.now() > deadline) throw new Error(`Timed out waiting for ${what}.`);
    await sleep(20);
  }
}

const running = new Set();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

function launch(command, args, env, stdio = 'ignore') {
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio });
  running.add(child);
  child.on('exit', () => running.delete(child));
  return child;
}

async function end(child, signal) {
  if (!running.has(child)) return;
  child.kill(signal);
  await once(child, 'exit');
}

/** Points a process at this folder's servers only, so that a test never reaches the machine's own. */
function privateEnvironment(folder) {
  return {
    HOME: folder,
    XDG_RUNTIME_DIR: folder,
    XDG_CONFIG_HOME: join(folder, 'config'),
    XDG_DATA_HOME: join(folder, 'data'),
    PULSE_SERVER: `unix:${join(folder, 'pulse.sock')}`,
    JACK_DEFAULT_SERVER: `wavedesk-${basename(folder)}`,
    JACK_NO_AUDIO_RESERVATION: '1',
  };
}

/** For tests on a card that keeps the wall's time, where a machine that pauses makes a true gap. JACK's need none. */
export const ON_WALL_TIME = { retry: 2 };

/**
 * A PulseAudio null sink, which PortAudio shows as the device `pulse` to a process that has `env`.
 * Its input is its own output, bit for bit: a loopback cable. A plain one has PulseAudio's default settings, and
 * sleeps for two seconds at a time while it is idle.
 */
export async function startVirtualCard({
  sampleRate = 48000,
  channelCount = 2,
  channelMap,
  isPlain = false,
} = {}) {
  const folder = scratchFolder();
  const env = privateEnvironment(folder);
  const socket = join(folder, 'pulse.sock');
  const format = ['--raw', '--format=float32le', `--rate=${sampleRate}`, `--channels=${channelCount}`];
  let server;

  const card = {
    env,
    device: 'pulse',

    async start() {
      rmSync(socket, { force: true });
      const sink = `sink_name=card rate=${sampleRate} format=float32le channels=${channelCount}${isPlain ? '' : ' norewinds=1'}`;
      const flags = ['-n', '--daemonize=no', '--exit-idle-time=-1', '--use-pid-file=no', '--disable-shm'];
      const modules = [
        `module-null-sink ${sink}${channelMap ? ` channel_map=${channelMap}` : ''}`,
        `module-native-protocol-unix socket=${socket} auth-anonymous=1`,
      ];
      server = launch('pulseaudio', [...flags, ...modules.flatMap((module) => ['-L', module])], env);
      await waitUntil(() => existsSync(socket), 'PulseAudio');
    },

    list: (kind) =>
      spawnSync('pactl', ['list', kind], { env: { ...process.env, ...env }, encoding: 'utf8' }).stdout,

    /** Kills the server outright. `start` brings it back. */
    stop: () => end(server, 'SIGKILL'),

    /** Records what the card plays. `stop` gives its channels. */
    async listen() {
      const args = [...format, '--device=card.monitor', '--latency-msec=50'];
      const recorder = launch('parec', args, env, ['ignore', 'pipe', 'ignore']);
      const chunks = [];
      recorder.stdout.on('data', (chunk) => chunks.push(chunk));
      await waitUntil(() => chunks.length > 0, 'parec');
      return {
        async stop() {
          await sleep(200);
          await end(recorder, 'SIGTERM');
          return deinterleave(Buffer.concat(chunks), channelCount);
        },
      };
    },

    /** Plays channels into the card, as a performer would. `done` resolves at their end. */
    perform(channels) {
      const player = launch('pacat', [...format, '--latency-msec=500'], env, ['pipe', 'ignore', 'ignore']);
      player.stdin.on('error', () => undefined).end(Buffer.from(interleave(channels).buffer));
      return { done: once(player, 'exit'), stop: () => end(player, 'SIGKILL') };
    },
  };
  await card.start();
  return card;
}

/** JACK's dummy backend, which the system's PortAudio shows as the device `system`. Its inputs are silent. */
export async function startJack({
  sampleRate = 48000,
  periodFrames = 1024,
  channelCount = 2,
  serverFlags = ['-r'],
} = {}) {
  const env = privateEnvironment(scratchFolder());
  const tool = (command, ...args) =>
    spawnSync(command, args, {
      env: { ...process.env, ...env, JACK_NO_START_SERVER: '1' },
      encoding: 'utf8',
    });
  let server;

  const jack = {
    env,
    device: 'system',
    tool,

    async start() {
      const backend = ['-r', sampleRate, '-p', periodFrames, '-C', channelCount, '-P', channelCount];
      server = launch(
        'jackd',
        [...serverFlags, '-n', env.JACK_DEFAULT_SERVER, '-d', 'dummy', ...backend.map(String)],
        env,
      );
      await waitUntil(() => tool('jack_lsp').stdout.includes('system:playback_1'), 'JACK');
    },

    /** Not SIGKILL: JACK has eight places for servers on a machine, and a killed one keeps its place. */
    stop: () => end(server, 'SIGTERM'),
  };
  await jack.start();
  return jack;
}

/**
 * JACK with the device `loopback`, whose inputs are its outputs of the cycle before. The server waits for its clients,
 * so its clock is logical: a machine that stalls costs a callback no frame. It claims a period of latency each
 * way and has one in all, which `manualOffsetFrames` makes up for.
 */
export async function startJackLoopback({ periodFrames = 256, channelCount = 2, ...options } = {}) {
  const serverFlags = ['-R', '-S', '-t', '2000', '-L', String(channelCount)];
  const jack = await startJack({ ...options, periodFrames, channelCount, serverFlags });
  await waitUntil(() => jack.tool('jack_lsp').stdout.includes('loopback:playback_1'), 'the loopback');
  return Object.assign(jack, { device: 'loopback', periodFrames, manualOffsetFrames: -periodFrames });
}
