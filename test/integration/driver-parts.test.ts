// The parts of native/ that need no device.
import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { NATIVE_FOLDER } from '../../build/compile.js';
import { compileNative } from '../rig/native.ts';
import { seededRandom } from '../rig/signals.ts';

const sources = (...names) => names.map((name) => join(NATIVE_FOLDER, `${name}.c`));

it.each(['thread', 'address,undefined'])('the rings keep their order under -fsanitize=%s', (sanitisers) => {
  const flags = [`-fsanitize=${sanitisers}`, '-fno-sanitize-recover=all', '-g'];
  const program = compileNative('rings', [...flags, ...sources('ring', 'playout', 'bridge', 'monitor')]);
  // The sanitisers of older compilers cannot cope with a newer kernel's address randomisation.
  const [command, ...args] =
    spawnSync('setarch', ['-R', 'true']).status === 0 ? ['setarch', '-R', program] : [program];
  const env = { ...process.env, ASAN_OPTIONS: 'detect_leaks=0' };
  const { status, stderr } = spawnSync(command, args, { env, encoding: 'utf8', timeout: 60_000 });
  expect([status, stderr]).toEqual([0, '']);
});

describe('the counter', () => {
  const [RATE, BLOCK] = [48_000, 256];
  const program = compileNative('counter', sources('counter'));

  /** For a minute of callbacks, each `[seconds, serverFrame]`, the frames that it has added by the end. */
  function added(callbackOf, ...flags) {
    const count = (60 * RATE) / BLOCK;
    const input = Array.from({ length: count }, (_, block) => `${callbackOf(block).join(' ')}\n`).join('');
    const lines = execFileSync(program, [RATE, BLOCK, ...flags].map(String), { input, encoding: 'utf8' });
    return Number(lines.trim().split('\n').at(-1)) - (count - 1) * BLOCK;
  }
  const due = (block, lostFrames = 0) => 1000 + (block * BLOCK + (block > 5000 ? lostFrames : 0)) / RATE;
  const random = seededRandom(1);
  const jitter = () => (random() < 0.3 ? 0.02 : 0.0002) * random();

  it.each([
    ['jitter', (block) => due(block) + jitter()],
    ['a clock that is 0.1% slow', (block) => due(block * 1.001) + jitter()],
    ['a clock that is 0.1% fast', (block) => due(block * 0.999) + jitter()],
    ['a stall that is made up for', (block) => (block > 5000 ? Math.max(due(block), due(5200)) : due(block))],
    ['callbacks in bursts every 10 ms', (block) => Math.ceil(due(block) / 0.01) * 0.01],
    ['a burst and a wait of 2 s at the start', (block) => (block < 3 ? 1000 : due(block) + 2)],
  ])('sees no loss in %s', (_, timeOf) => {
    expect(added((block) => [timeOf(block), 0])).toBe(0);
  });

  it.each([BLOCK, 7 * BLOCK, 100 * BLOCK])('finds a loss of %i frames exactly, through jitter', (frames) => {
    expect(added((block) => [due(block, frames) + jitter(), 0])).toBe(frames);
  });

  it('finds a loss that is no whole number of blocks', () => {
    expect(added((block) => [due(block, 1400), 0])).toBe(1400);
  });

  it("on JACK goes by the server's count alone, which wraps", () => {
    const server = (block, lost) => (2 ** 32 - 100_000 + block * BLOCK + (block > 7000 ? lost : 0)) % 2 ** 32;
    expect(added((block) => [due(block, 9999), server(block, 0)], 'server')).toBe(0);
    expect(added((block) => [due(block), server(block, 3 * BLOCK)], 'server')).toBe(3 * BLOCK);
    expect(added((block) => [due(block), server(block - (block % 2), 0)], 'server')).toBe(0);
  });
});
