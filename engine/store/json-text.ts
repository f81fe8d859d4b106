// JSON as people write it: with comments, and with a comma after the last item.
import {
  findNodeAtLocation,
  getNodeValue,
  parseTree,
  printParseErrorCode,
  type Node,
  type ParseError,
} from 'jsonc-parser';
import { WavedeskError } from '../errors.ts';
import { describePosition } from './text-file.ts';

/** A tree of positions takes many times the room of its text, and nobody types this much. */
const MAX_LOCATED_CHARACTERS = 2 ** 23;
const STRING = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"/;
/** What a word processor or a web page leaves in place of a space. */
const ODD_SPACE = new RegExp(`(${STRING.source})|[^\\S \\t\\r\\n]|\\u200b`, 'g');
const STRING_OR_COMMENT = new RegExp(`${STRING.source}|(/[/*])`, 'g');

const FAULTS: Readonly<Record<string, string>> = {
  InvalidSymbol: 'a name or a text needs straight double quotes, and a comment begins with //',
  InvalidNumberFormat: 'the number cannot be read',
  PropertyNameExpected: 'a name in double quotes must come here',
  ValueExpected: 'a value must come here',
  ColonExpected: 'a colon must come here',
  CommaExpected: 'a comma is missing before this',
  CloseBraceExpected: 'a } is missing',
  CloseBracketExpected: 'a ] is missing',
  EndOfFileExpected: 'there is more after the last }',
  UnexpectedEndOfComment: 'the comment never ends',
  UnexpectedEndOfString: 'the text lacks its closing quote',
  UnexpectedEndOfNumber: 'the number is not complete',
  InvalidUnicode: 'a back-slash must be doubled; in a path, write / instead',
  InvalidEscapeCharacter: 'a back-slash must be doubled; in a path, write / instead',
  InvalidCharacter: 'a tab in a text must be written as \\t',
};

function treeOf(text: string): Node | undefined {
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(
      text.replace(ODD_SPACE, (_, string?: string) => string ?? ' '),
      errors,
      { allowTrailingComma: true, allowEmptyContent: true },
    );
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    if (errors.length === 0) throw new WavedeskError('this is not valid JSON (it is nested too deeply).');
  }
  if (errors.length === 0) return tree;
  const [{ error, offset }] = errors;
  // With a decimal comma, the fault shows only at the digits after it.
  const isInNumber = /^\d,\d$/.test(text.slice(offset - 2, offset + 1));
  const isUnit =
    /\d ?$/.test(text.slice(Math.max(0, offset - 2), offset)) && /[a-z:%]/i.test(text.charAt(offset));
  const fault =
    isInNumber || isUnit
      ? 'a value with a unit or a decimal comma needs double quotes'
      : (FAULTS[printParseErrorCode(error)] ?? 'this cannot stand here');
  throw new WavedeskError(`this is not valid JSON (${describePosition(text, offset)}: ${fault}).`);
}

/** A mistake is reported by line and column. */
export function parseJsonText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    const tree = treeOf(text);
    if (!tree) throw new WavedeskError('the file is empty.');
    return getNodeValue(tree);
  }
}

export function hasComments(text: string): boolean {
  if (!/\/[/*]/.test(text)) return false;
  for (const [, comment] of text.matchAll(STRING_OR_COMMENT)) if (comment) return true;
  return false;
}

/** Where the field stands that a message begins with, such as `tracks[2].gainDb`, or else what should hold it. */
export function positionOfField(text: string, message: string): string | undefined {
  const [field = ''] = /^\w+(?:\.\w+|\[\d+\])*/.exec(message) ?? [];
  const path = [...field.matchAll(/\[(\d+)\]|\w+/g)].map(([name, index]) => (index ? Number(index) : name));
  const isField = path.length > 1 || text.includes(`"${field}"`);
  const tree = isField && text.length <= MAX_LOCATED_CHARACTERS ? treeOf(text) : undefined;
  for (; tree && path.length > 0; path.pop()) {
    const node = findNodeAtLocation(tree, path);
    if (node) return describePosition(text, node.offset);
  }
  return undefined;
}
