// Pages of the manual that measurements write.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';

const rowOf = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;

/** The first row holds the headings. */
export const markdownTable = ([headings, ...rows]: string[][]) =>
  [headings, headings.map(() => '---'), ...rows].map(rowOf).join('\n');

export const formatMarkdown = async (text: string, path: string) =>
  format(text, { ...(await resolveConfig(path)), filepath: path });

export const writePage = async (path: string, text: string) =>
  writeFileSync(path, await formatMarkdown(text, path));
