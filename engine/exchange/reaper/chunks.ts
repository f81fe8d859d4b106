// The text of an .rpp file: lines of words, in blocks that open with `<NAME` and close with `>`.
import { WavedeskError } from '../../errors.ts';
import { checkTree } from '../limits.ts';

/** A line, or a block with the lines within it. */
export interface Chunk {
  readonly name: string;
  readonly words: readonly string[];
  readonly children: Chunk[];
  readonly line: number;
}

/** A word with spaces stands in whichever of three quotes it does not hold. Nothing is escaped. */
const WORD = /"([^"]*)"?|'([^']*)'?|`([^`]*)`?|(\S+)/g;
const PLUG_IN_STATE = /^[\w+/=]{40,}$/;

export function parseChunks(text: string, fileName: string): Chunk {
  const open: Chunk[] = [{ name: '', words: [], children: [], line: 0 }];
  let line = 0;
  let count = 0;
  for (const [, untrimmed] of text.matchAll(/([^\r\n]*)(?:\r\n|\r|\n|$)/g)) {
    line++;
    const content = untrimmed.trim();
    if (content === '>' && open.length > 1) open.pop();
    if (content === '' || content === '>' || PLUG_IN_STATE.test(content)) continue;
    checkTree(fileName, ++count, open.length);
    const [name = '', ...words] = content.startsWith('|')
      ? ['|', content.slice(1)]
      : Array.from(
          content.replace(/^</, '').matchAll(WORD),
          (match) => match[1] ?? match[2] ?? match[3] ?? match[4],
        );
    const chunk = { name, words, children: [], line };
    open[open.length - 1].children.push(chunk);
    if (content.startsWith('<')) open.push(chunk);
  }
  if (open.length === 1) return open[0].children[0];
  const last = open[open.length - 1];
  throw new WavedeskError(
    `${fileName} is cut off: <${last.name} on line ${last.line} is never closed. REAPER's .rpp-bak beside it may be whole.`,
  );
}

export function find(chunks: readonly Chunk[], name: string): Chunk | undefined {
  return chunks.find((chunk) => chunk.name === name);
}

export function findAll(chunks: readonly Chunk[], name: string): Chunk[] {
  return chunks.filter((chunk) => chunk.name === name);
}

/** One word of a line as a number, or `usual` where the line or the word is absent. */
export function numberIn(chunk: Chunk | undefined, index: number, usual = 0): number {
  const word = chunk?.words[index];
  if (!chunk || !word) return usual;
  const value = Number(word.replace(',', '.'));
  if (Number.isFinite(value)) return value;
  throw new WavedeskError(
    `${chunk.name} on line ${chunk.line} must have a number, not "${word.slice(0, 40)}".`,
  );
}

/** Reads numbers from the lines of one block, by the line's name. */
export function numbersOf(
  chunks: readonly Chunk[],
): (name: string, index?: number, usual?: number) => number {
  return (name, index = 0, usual = 0) => numberIn(find(chunks, name), index, usual);
}
