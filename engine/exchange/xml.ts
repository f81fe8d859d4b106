import { SaxesParser } from 'saxes';
import { WavedeskError, describeError } from '../errors.ts';
import { encodingOf } from '../store/text-file.ts';
import { checkTree } from './limits.ts';

export interface XmlElement {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: XmlElement[];
  text: string;
}

export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
type Content = XmlElement | false | null | undefined;

/** An undefined attribute is left out, and so is a child that is no element. */
export function element(
  name: string,
  attributes: Attributes = {},
  ...content: (Content | Content[])[]
): XmlElement {
  const given = Object.entries(attributes).filter(([, value]) => value !== undefined);
  return {
    name,
    attributes: Object.fromEntries(given.map(([key, value]) => [key, String(value)])),
    children: content.flat().flatMap((item) => item || []),
    text: '',
  };
}

export function child(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return parent?.children.find((candidate) => candidate.name === name);
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((candidate) => candidate.name === name) ?? [];
}

/** Infinities are spelt `inf`, `INF` or `Infinity`, by the language of the program that wrote them. */
export function numberAt(node: XmlElement | undefined, attribute: string): number | undefined {
  const text = node?.attributes[attribute]?.trim();
  if (!node || !text) return undefined;
  const value = Number(text.replace(/inf(inity)?$/i, 'Infinity').replace(',', '.'));
  if (!Number.isNaN(value)) return value;
  throw new WavedeskError(
    `The ${attribute} of a <${node.name}> must be a number, not "${text.slice(0, 40)}".`,
  );
}

export function flagAt(node: XmlElement | undefined, attribute: string): boolean | undefined {
  const text = node?.attributes[attribute];
  return text === undefined ? undefined : /^\s*(true|1)\s*$/i.test(text);
}

function decode(bytes: Buffer): string {
  const declared = /^<\?xml[^>]*encoding=["'](iso-8859-1|windows-1252)/i.exec(
    bytes.toString('latin1', 0, 100),
  );
  return new TextDecoder(declared?.[1] ?? encodingOf(bytes)).decode(bytes);
}

/** A document type is refused, so no entity is ever expanded or fetched. `name` is the file's, for messages. */
export function parseXml(bytes: Buffer, name: string): XmlElement {
  const parser = new SaxesParser();
  const open = [element('')];
  let count = 0;
  parser.on('doctype', () => {
    throw new WavedeskError(`${name} declares a document type (<!DOCTYPE>), which a project may not.`);
  });
  parser.on('opentag', (tag) => {
    checkTree(name, ++count, open.length);
    const opened = { name: tag.name, attributes: tag.attributes, children: [], text: '' };
    open[open.length - 1].children.push(opened);
    open.push(opened);
  });
  parser.on('closetag', () => open.pop());
  const addText = (text: string): void => {
    const parent = open[open.length - 1];
    if (parent.children.length === 0) parent.text += text;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  try {
    parser.write(decode(bytes).trimStart()).close();
  } catch (cause) {
    if (cause instanceof WavedeskError) throw cause;
    const reason = describeError(cause).replace(/^(\d+):(\d+): (.*?)\.?$/s, 'line $1, column $2: $3');
    throw new WavedeskError(`${name} is not valid XML (${reason}).`, { cause });
  }
  return open[0].children[0];
}

/** XML has no way to hold the other control characters, or half of a surrogate pair. */
function escape(text: string): string {
  return text
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, '\ufffd');
}

function* linesOf({ name, attributes, children, text }: XmlElement, indent: string): Generator<string> {
  const pairs = Object.entries(attributes).map(([key, value = '']) => ` ${key}="${escape(value)}"`);
  const start = `${indent}<${name}${pairs.join('')}`;
  if (children.length === 0) return yield text === '' ? `${start}/>` : `${start}>${escape(text)}</${name}>`;
  yield `${start}>`;
  for (const inner of children) yield* linesOf(inner, `${indent}  `);
  yield `${indent}</${name}>`;
}

export function serialiseXml(root: XmlElement): Buffer {
  const declaration = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>';
  return Buffer.from([declaration, ...linesOf(root, ''), ''].join('\n'));
}
