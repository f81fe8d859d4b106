import { mkdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { addTestClap, inEveryFormat, installPlugins } from '../../rig/plugins.ts';
import { wavedesk } from '../../rig/tools.ts';

test('a scan lists what works and why the rest does not, and tries only what has changed', () => {
  const { folder, env } = installPlugins(...inEveryFormat('ZamTube'), 'mbeq-swh.lv2');
  const log = join(folder, 'loads');
  addTestClap(folder, 'hangs', [`-DAT_LOAD=fputs("x", fopen("${log}", "a")), fflush(NULL), stall(-1)`]);
  addTestClap(folder, 'crashes', ['-DAT_LOAD=crash()']);
  mkdirSync(join(folder, 'deep/down'), { recursive: true });
  writeFileSync(join(folder, 'deep/down/text.vst3'), 'This is no code.');
  const scan = () => {
    const { status, stdout } = wavedesk(['plugins', '--json', '--time-limit', 3], { env });
    expect(status).toBe(0);
    return JSON.parse(stdout);
  };

  const found = scan();
  const tubes = found
    .filter(({ name }) => name === 'ZamTube')
    .map(({ format, id, vendor }) => [format, id, vendor]);
  expect(tubes).toEqual([
    ['clap', 'com.zamaudio.ZamTube', 'Damien Zammit'],
    ['vst3', '2046504473616C634255545A00000000', 'Damien Zammit'],
    ['lv2', 'urn:zamaudio:ZamTube', 'Damien Zammit'],
  ]);
  expect(found.filter(({ error }) => error).map(({ format, name, error }) => [format, name, error])).toEqual([
    ['clap', 'crash-when-made', 'It crashed (SIGSEGV).'],
    ['clap', 'crashes', 'It crashed (SIGSEGV).'],
    ['clap', 'hangs', 'It stopped responding for 3 s.'],
    ['lv2', 'Multiband EQ', expect.stringContaining('undefined symbol: fftwf')],
    ['vst3', 'text', expect.stringContaining('Its code cannot be loaded')],
  ]);
  expect(found.filter(({ isInstrument }) => isInstrument).map(({ id }) => id)).toEqual(['notes']);

  expect(scan()).toEqual(found);
  expect(readFileSync(log, 'utf8')).toBe('x');
  addTestClap(folder, 'hangs');
  utimesSync(join(folder, 'hangs.clap'), 1, 1);
  expect(scan().map(({ name }) => name)).not.toContain('hangs');

  const { stdout } = wavedesk(['plugins'], { env });
  expect(stdout).toContain('Tests \\u001b[31m');
  expect(wavedesk(['plugins', 'echo'], { env }).stdout).toMatch(/1 +Gain <b>"é"<\/b> +1 +0 to 2/);
});
