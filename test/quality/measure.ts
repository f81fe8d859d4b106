// Runs the files in sections/, and writes docs/quality.md and its plots. Given names, it keeps the page's other sections.
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildKernels } from '../../build/kernels.js';
import { markdownTable, writePage } from '../rig/markdown.ts';
import { projectRoot } from '../rig/tools.ts';
import { drawPlot } from './plot.ts';
import type { Section } from './report.ts';

const INTRODUCTION = `# Measured sound quality

\`npm run measure\` makes this page and its plots, and needs SoX, FFmpeg and Rubber Band. \`npm run measure -- repair\` renews only what
one file of \`test/quality/sections\` measures. The tests in \`test/quality/\` hold the
thresholds, using the same measuring code. The figures come from generated signals unless a recording is named, and none from listening.`;

const anchorOf = (title) =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

function markdownOf({ title, method, table, plots }: Section) {
  return [
    `## ${title}`,
    method,
    ...(table.length > 0 ? [markdownTable(table)] : []),
    ...plots.map((plot) => `![${plot.title}](plots/${plot.name}.svg)`),
  ].join('\n\n');
}

await buildKernels();
const sections: Section[] = [];
const chosen = process.argv.slice(2).map((name) => `${name}.ts`);
for (const file of chosen.length > 0 ? chosen : readdirSync(new URL('sections', import.meta.url)).sort()) {
  console.error(`Measuring ${file}`);
  sections.push(...(await (await import(`./sections/${file}`)).default()));
}

mkdirSync(join(projectRoot, 'docs/plots'), { recursive: true });
for (const plot of sections.flatMap(({ plots }) => plots)) {
  writeFileSync(join(projectRoot, `docs/plots/${plot.name}.svg`), drawPlot(plot));
}
const path = join(projectRoot, 'docs/quality.md');
const kept =
  chosen.length > 0
    ? readFileSync(path, 'utf8')
        .split(/^(?=## )/m)
        .slice(1)
    : [];
const texts = new Map([...kept, ...sections.map(markdownOf)].map((text) => [/^## (.*)/.exec(text)[1], text]));
const contents = [...texts.keys()].map((title) => `- [${title}](#${anchorOf(title)})`).join('\n');
await writePage(path, [INTRODUCTION, contents, ...texts.values()].join('\n\n'));
