// The command line of a long measurement: [PART...] [--write].
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatMarkdown, markdownTable, writePage } from './markdown.ts';
import { projectRoot } from './tools.ts';

/** Prints the table that `measure` gives for each part, and with --write puts it after the page's `<!-- tag: part -->`. */
export async function runMeasurement({ tag, page, parts, measure }) {
  const path = join(projectRoot, page);
  const { values, positionals } = parseArgs({
    options: { write: { type: 'boolean' } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !parts.includes(name));
  if (unknown) {
    console.error(`There is no part "${unknown}". The parts are: ${parts.join(', ')}.`);
    process.exit(2);
  }
  for (const name of positionals.length > 0 ? positionals : parts) {
    const table = markdownTable(await measure(name));
    console.log(await formatMarkdown(`## ${name}\n\n${table}`, path));
    if (!values.write) continue;
    const place = new RegExp(`(<!-- ${tag}: ${name} -->)[^]*?(<!-- end -->)`);
    const text = readFileSync(path, 'utf8');
    if (!place.test(text)) throw new Error(`${page} has no place for "${name}".`);
    await writePage(
      path,
      text.replace(place, (_, start, end) => [start, table, end].join('\n\n')),
    );
  }
}
