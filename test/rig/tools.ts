// Scratch folders, the built command line, and the independent tools that judge its files.
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));
export const cliPath = join(projectRoot, 'dist/node/wavedesk.cjs');
export const libraryUrl = pathToFileURL(join(projectRoot, 'dist/library/index.js')).href;

const scratchRoot = mkdtempSync(join(tmpdir(), 'wavedesk-test-'));
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));

// Unless a test starts a sound server of its own, it finds none, and never the machine's.
process.env.PULSE_SERVER = `unix:${join(scratchRoot, 'no-server')}`;
process.env.JACK_DEFAULT_SERVER = 'wavedesk-no-server';

/** For the one test that needs the network. Without these, every other Node process starts 0.2 s sooner. */
export const CERTIFICATES = {
  NODE_EXTRA_CA_CERTS: (process.env.WAVEDESK_CERTIFICATES ??= process.env.NODE_EXTRA_CA_CERTS ?? ''),
};
delete process.env.NODE_EXTRA_CA_CERTS;

/** A new empty folder, removed when the tests end. */
export const scratchFolder = () => mkdtempSync(join(scratchRoot, 'case-'));

/** What keeps Wavedesk's settings, data and log in a folder. */
export const homeEnvironment = (home) => ({
  XDG_CONFIG_HOME: join(home, 'config'),
  XDG_DATA_HOME: join(home, 'data'),
  XDG_STATE_HOME: join(home, 'state'),
  XDG_CACHE_HOME: join(home, 'cache'),
  WAVEDESK_USUAL_PLUGIN_FOLDERS: '0',
});

/** Runs the built command line with its own settings folder. */
export function wavedesk(args, { env = {}, ...options } = {}) {
  return spawnSync(process.execPath, [cliPath, ...args.map(String)], {
    encoding: 'utf8',
    maxBuffer: 2 ** 30,
    env: {
      ...process.env,
      ...homeEnvironment(scratchRoot),
      ...env,
    },
    ...options,
  });
}

export function interleave(channels) {
  const samples = new Float32Array(channels.length * channels[0].length);
  channels.forEach((channel, index) =>
    channel.forEach((sample, frame) => (samples[frame * channels.length + index] = sample)),
  );
  return samples;
}

/** Splits raw 32-bit float bytes into channels. */
export function deinterleave(bytes, channelCount) {
  const frames = Math.floor(bytes.length / 4 / channelCount);
  const samples = new Float32Array(new Uint8Array(bytes.subarray(0, frames * 4 * channelCount)).buffer);
  return Array.from({ length: channelCount }, (_, index) =>
    Float32Array.from({ length: frames }, (_, frame) => samples[frame * channelCount + index]),
  );
}

/** Writes a file with SoX, undithered. `format` is SoX's output options. SoX clips at ±1 and works in 32-bit integers. */
export function soxWrite(path, channels, { sampleRate = 48000, format = ['-e', 'float', '-b', '32'] } = {}) {
  const raw = ['-t', 'f32', '-r', String(sampleRate), '-c', String(channels.length), '-'];
  execFileSync('sox', ['-V1', '-D', ...raw, ...format, path], {
    input: Buffer.from(interleave(channels).buffer),
  });
  return path;
}

/** Decodes a file with SoX, through any SoX `effects`. */
export function soxRead(path, effects = []) {
  const ask = (flag) => Number(execFileSync('soxi', ['-V1', flag, path], { encoding: 'utf8' }));
  const bytes = execFileSync('sox', ['-V1', '-D', path, '-t', 'f32', '-', ...effects.map(String)], {
    maxBuffer: 2 ** 30,
  });
  return { sampleRate: ask('-r'), channels: deinterleave(bytes, ask('-c')) };
}

/** Decodes a file with FFmpeg, which keeps float samples bit for bit. */
export function ffmpegRead(path, channelCount) {
  return deinterleave(
    execFileSync('ffmpeg', ['-v', 'error', '-i', path, '-f', 'f32le', '-'], { maxBuffer: 2 ** 30 }),
    channelCount,
  );
}
