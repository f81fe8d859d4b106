// The C programs of test/native.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { C_FLAGS, NATIVE_FOLDER } from '../../build/compile.js';
import { portAudioFolder } from '../../build/driver.js';
import { projectRoot, scratchFolder } from './tools.ts';

/** Compiles test/native/NAME.c as strictly as the driver, and returns the result's path. */
export function compileNative(name, flags = []) {
  const output = join(scratchFolder(), name);
  const includes = ['-isystem', join(portAudioFolder(), 'include'), '-I', NATIVE_FOLDER];
  const source = join(projectRoot, 'test/native', `${name}.c`);
  execFileSync('cc', [...C_FLAGS, ...includes, source, ...flags, '-pthread', '-lm', '-o', output]);
  return output;
}

/**
 * A bare PortAudio callback on a card. On JACK it has a cable of its own, so it can run beside the product.
 * `stop` gives `{ frames, roundTripFrames, lostFrames, overruns }`.
 */
export async function startBareCallback(card, blockFrames, sampleRate = 48_000) {
  const isJack = 'tool' in card;
  const args = [isJack ? 'system' : card.device, sampleRate, blockFrames].map(String);
  const child = spawn(compileNative('bare-callback', ['-l:libportaudio.so.2']), args, {
    env: { ...process.env, ...card.env, JACK_NO_START_SERVER: '1' },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const { value } = await lines.next();
  if (value !== 'ready') throw new Error(`The bare callback did not start: ${value}`);
  if (isJack) card.tool('jack_connect', 'Bare:out_0', 'Bare:in_0');
  return {
    async stop() {
      child.stdin.end();
      const [line] = await Promise.all([lines.next(), once(child, 'exit')]);
      return JSON.parse(line.value);
    },
  };
}
