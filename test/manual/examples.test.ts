// Runs the manual's examples as a reader would, and follows its links.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseSession } from '../../engine/session/parse.ts';
import { sine } from '../rig/signals.ts';
import { cliPath, homeEnvironment, projectRoot, scratchFolder, soxWrite } from '../rig/tools.ts';

const pages = ['README.md', ...readdirSync(join(projectRoot, 'docs')).map((name) => `docs/${name}`)]
  .filter((page) => page.endsWith('.md'))
  .map((page) => [page, readFileSync(join(projectRoot, page), 'utf8')]);

const blocksOf = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, 'gms'))].map((match) => match[1]);

/** A folder where Wavedesk is installed, with the audio files that the examples name. */
function readersFolder() {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules/.bin'), { recursive: true });
  symlinkSync(projectRoot, join(folder, 'node_modules/wavedesk'));
  symlinkSync(cliPath, join(folder, 'node_modules/.bin/wavedesk'));
  soxWrite(join(folder, 'drums.wav'), [sine(80, 48_000), sine(90, 48_000)], { format: ['-b', '24'] });
  soxWrite(join(folder, 'vocals.flac'), [sine(440, 48_000, { amplitude: 0.2 })], { format: ['-b', '16'] });
  return folder;
}

function run(folder, command, args) {
  const PATH = join(folder, 'node_modules/.bin') + delimiter + process.env.PATH;
  const env = { ...process.env, ...homeEnvironment(folder), PATH };
  const { status, stderr } = spawnSync(command, args, { cwd: folder, env, encoding: 'utf8' });
  expect(status, stderr).toBe(0);
}

describe.each(pages)('%s', (page, text) => {
  const scripts = blocksOf(text, 'js');
  if (scripts.length > 0)
    test('its programs run', () => {
      const folder = readersFolder();
      scripts.forEach((script, index) => writeFileSync(join(folder, `${index}.mjs`), script));
      writeFileSync(
        join(folder, 'all.mjs'),
        scripts.map((_, index) => `await import('./${index}.mjs');`).join(''),
      );
      run(folder, process.execPath, ['all.mjs']);
    });

  // Lines that need a sound card or a network are in `sh` blocks, which are not run.
  const commandLines = blocksOf(text, 'bash');
  if (commandLines.length > 0)
    test('its command lines run', () => run(readersFolder(), 'bash', ['-euc', commandLines.join('')]));

  const sessions = blocksOf(text, 'json').filter((json) => json.includes('"version"'));
  if (sessions.length > 0)
    test('its sessions open', () => {
      for (const json of sessions) expect(parseSession(JSON.parse(json)).version).toBe(1);
    });

  test('its links lead somewhere', () => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map((match) => match[1]);
    expect(targets.filter((target) => !existsSync(join(projectRoot, dirname(page), target)))).toEqual([]);
  });
});

test("the README's table lists every page", () => {
  const [[, readme], ...others] = pages;
  expect(others.map(([page]) => page).filter((page) => !readme.includes(`(${page})`))).toEqual([]);
});
