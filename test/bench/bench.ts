// npm run bench -- [PART...] [--dry-run]: prints each part's figures, and puts them in docs/performance.md.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatMarkdown, markdownTable, writePage } from '../rig/markdown.ts';
import { projectRoot } from '../rig/tools.ts';

const PARTS = ['machine', 'peers', 'live', 'effects', 'allocation', 'scaling', 'start-up', 'window'];
const PAGE = join(projectRoot, 'docs/performance.md');

const { values, positionals } = parseArgs({
  options: { 'dry-run': { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !PARTS.includes(name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are: ${PARTS.join(', ')}.`);
  process.exit(2);
}

// With this set, every Node process parses its certificates before it runs any code, which can take 0.2 s.
delete process.env.NODE_EXTRA_CA_CERTS;

/** Each part has a process of its own, so that none runs code that another has warmed up. Null if it failed. */
function measure(name) {
  const script = fileURLToPath(new URL('run-part.ts', import.meta.url));
  const { status, stdout } = spawnSync(process.execPath, [...process.execArgv, script, name], {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  if (status !== 0) return null;
  const blocks = JSON.parse(stdout.trimEnd().split('\n').at(-1));
  return blocks.map((block) => (typeof block === 'string' ? block : markdownTable(block))).join('\n\n');
}

async function putInPage(name, figures) {
  const place = new RegExp(`(<!-- bench: ${name} -->)[^]*?(<!-- end -->)`);
  const page = readFileSync(PAGE, 'utf8');
  if (!place.test(page)) throw new Error(`${PAGE} has no place for "${name}".`);
  await writePage(
    PAGE,
    page.replace(place, (_, start, end) => [start, figures, end].join('\n\n')),
  );
}

for (const name of positionals.length > 0 ? positionals : PARTS) {
  const started = performance.now();
  const figures = measure(name);
  if (figures === null) {
    console.error(`The part "${name}" failed, and its old figures stay in the page.`);
    process.exitCode = 1;
    continue;
  }
  const seconds = Math.round((performance.now() - started) / 1000);
  console.log(await formatMarkdown(`## ${name} (took ${seconds} s)\n\n${figures}`, PAGE));
  if (!values['dry-run'] && !process.env.BENCH_EFFECTS) await putInPage(name, figures);
}
