// The Windows driver on WASAPI, under Wine, which plays into the virtual card and records from it.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { programFolder } from '../../build/compile.js';
import { buildDriver } from '../../build/driver.js';
import { noiseProject } from '../rig/live.ts';
import { ffmpegRead } from '../rig/tools.ts';
import { ON_WALL_TIME, startVirtualCard } from '../rig/virtual-card.ts';
import { runWindowsCommand } from '../rig/wine.ts';

const PIECE_FRAMES = 480;

let card;
beforeAll(async () => {
  buildDriver('win32-x64');
  card = await startVirtualCard();
});
afterAll(() => card.stop());

/** How late each piece of `heard` is, for those that are a piece of `played` bit for bit. */
function delaysOf(heard, played) {
  const [source, copy] = [played, heard].map((samples) => Buffer.from(Float32Array.from(samples).buffer));
  return Array.from({ length: Math.floor(heard.length / PIECE_FRAMES) }, (_, piece) => {
    const start = 4 * piece * PIECE_FRAMES;
    const found = source.indexOf(copy.subarray(start, start + 4 * PIECE_FRAMES));
    return found < 0 ? [] : [(start - found) / 4];
  }).flat();
}

it('needs no library that Windows lacks', () => {
  for (const file of ['wavedesk-driver.exe', 'portaudio_x64.dll']) {
    const headers = execFileSync('x86_64-w64-mingw32-objdump', [
      '-p',
      join(programFolder('win32-x64'), file),
    ]);
    const needed = [...headers.toString().matchAll(/DLL Name: (\S+)\.dll/g)].map(([, name]) => name);
    expect(needed).toContain('KERNEL32');
    expect(
      needed.filter((name) => !/^(kernel32|msvcrt|user32|advapi32|ole32|winmm|setupapi)$/i.test(name)),
    ).toEqual([]);
  }
});

// Wine paces WASAPI with timers of its own, which slip on a busy machine. So most of the sound is judged, not all.
it('plays, and records an overdub, on WASAPI, which is the default', ON_WALL_TIME, async () => {
  const { folder, backing } = noiseProject(2);
  const ear = await card.listen();
  const args = ['record', folder, '--track', 'Mic', '--seconds', 2, '--block', 2048];
  const { status, stderr } = await runWindowsCommand(args, card);
  const [heard] = await ear.stop();
  expect(status, stderr).toBe(0);
  const half = backing[0].length / PIECE_FRAMES / 2;
  expect(delaysOf(heard, backing[0]).length).toBeGreaterThan(half);
  const delays = delaysOf(ffmpegRead(join(folder, 'audio/Mic 1.wav'), 2)[0], backing[0]);
  expect(delays.length).toBeGreaterThan(half);
  expect(Math.abs(delays[delays.length >> 1])).toBeLessThan(24_000);
});
