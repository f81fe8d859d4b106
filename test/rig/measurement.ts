// The command line of a long measurement: [PART...] [--dry-run].
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatMarkdown, markdownTable, writePage } from './markdown.ts';
import { projectRoot } from './tools.ts';

async function putInPage(path, mark, figures) {
  const place = new RegExp(`(<!-- ${mark} -->)[^]*?(<!-- end -->)`);
  const page = readFileSync(path, 'utf8');
  if (!place.test(page)) throw new Error(`${path} has no place for "${mark}".`);
  await writePage(
    path,
    page.replace(place, (_, start, end) => [start, figures, end].join('\n\n')),
  );
}

/**
 * Prints each part's figures, and puts them after the page's `<!-- tag: part -->`. `measure` gives a list of
 * paragraphs and tables, or null if it failed. A measurement that `isPartial` leaves the page alone.
 */
export async function runMeasurement({ tag, page, parts, measure, isPartial }) {
  const path = join(projectRoot, page);
  const { values, positionals } = parseArgs({
    options: { 'dry-run': { type: 'boolean' } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !parts.includes(name));
  if (unknown) {
    console.error(`There is no part "${unknown}". The parts are: ${parts.join(', ')}.`);
    process.exit(2);
  }
  for (const name of positionals.length > 0 ? positionals : parts) {
    const startMs = performance.now();
    const blocks = await measure(name);
    if (blocks === null) {
      console.error(`The part "${name}" failed, and its old figures stay in the page.`);
      process.exitCode = 1;
      continue;
    }
    const figures = blocks
      .map((block) => (typeof block === 'string' ? block : markdownTable(block)))
      .join('\n\n');
    const seconds = Math.round((performance.now() - startMs) / 1000);
    console.log(await formatMarkdown(`## ${name} (took ${seconds} s)\n\n${figures}`, path));
    if (!values['dry-run'] && !isPartial) await putInPage(path, `${tag}: ${name}`, figures);
  }
}
