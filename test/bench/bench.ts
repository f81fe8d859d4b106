// npm run bench -- [PART...] [--write]: prints each part's table, and with --write puts it in docs/performance.md.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { formatMarkdown, markdownTable, writePage } from '../rig/markdown.ts';
import { projectRoot } from '../rig/tools.ts';

const PARTS = ['machine', 'peers', 'live', 'effects', 'allocation', 'scaling', 'start-up', 'window'];
const PAGE = join(projectRoot, 'docs/performance.md');

const { values, positionals } = parseArgs({
  options: { write: { type: 'boolean' } },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !PARTS.includes(name));
if (unknown) {
  console.error(`There is no part "${unknown}". The parts are: ${PARTS.join(', ')}.`);
  process.exit(2);
}

/** Each part has a process of its own, so that none runs code that another has warmed up. */
function measure(name) {
  const script = fileURLToPath(new URL('run-part.ts', import.meta.url));
  const output = execFileSync(process.execPath, [...process.execArgv, script, name], {
    stdio: ['ignore', 'pipe', 'inherit'],
    encoding: 'utf8',
  });
  return JSON.parse(output.trimEnd().split('\n').at(-1));
}

for (const name of positionals.length > 0 ? positionals : PARTS) {
  const table = markdownTable(measure(name));
  console.log(await formatMarkdown(`## ${name}\n\n${table}`, PAGE));
  if (!values.write) continue;
  const place = new RegExp(`(<!-- bench: ${name} -->)[^]*?(<!-- end -->)`);
  const page = readFileSync(PAGE, 'utf8');
  if (!place.test(page)) throw new Error(`${PAGE} has no place for "${name}".`);
  await writePage(
    PAGE,
    page.replace(place, (_, start, end) => [start, table, end].join('\n\n')),
  );
}
