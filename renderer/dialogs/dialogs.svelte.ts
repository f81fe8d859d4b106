import type { ChainPlace } from '../../engine/session/chains.ts';
import type { ExportResult, ImportOptions } from '../../engine/offline/types.ts';
import type { FrameRange, Strip, Variation } from '../../engine/session/types.ts';
import type { TempoChange } from '../../engine/tempo/types.ts';
import type { PathRequest } from '../../main/host/desktop-bridge.ts';
import type { Patch } from '../arrange/interaction.svelte.ts';
import type { RowOf } from '../arrange/rows.ts';
import type { Notation } from '../controls/notation.ts';
import type { Work } from './trial.svelte.ts';
import type { Roll } from '../roll/roll.svelte.ts';

export type SettingsPage = 'audio' | 'midi' | 'plugins' | 'appearance';

export interface TextQuestion {
  readonly title: string;
  readonly label: string;
  readonly value?: string;
  /** The main button's text. */
  readonly action?: string;
  /** Why a text will not do, if it will not. */
  objectionTo?(text: string): string | undefined;
}

export interface ValueQuestion {
  readonly title: string;
  readonly label: string;
  readonly hint?: string;
  readonly value: number;
  readonly notation: Notation;
  /** What a value would do, for a preview. */
  workOf?(value: number): Work;
  /** The main button's text. */
  readonly action: string;
}

export interface Confirmation {
  readonly title: string;
  readonly text: string;
  /** What to do first, in order. */
  readonly steps?: readonly string[];
  /** The main button's text. */
  readonly action: string;
}

export type DialogRequest =
  | { readonly kind: 'export' | 'snapshots' | 'relink' | 'flaws' | 'about' }
  | { readonly kind: 'settings'; readonly page?: SettingsPage }
  | { readonly kind: 'generate'; readonly generator?: string }
  | ({ readonly kind: 'import' } & ImportOptions)
  | { readonly kind: 'clip'; readonly clips: readonly string[] }
  | { readonly kind: 'quantise'; readonly clips: readonly string[] }
  | { readonly kind: 'tempo'; readonly point: TempoChange; readonly isNew: boolean }
  | { readonly kind: 'repair'; readonly patch: Patch }
  | { readonly kind: 'feel'; readonly roll: Roll; readonly humanises: boolean }
  | { readonly kind: 'pauses'; readonly shortens: boolean }
  | { readonly kind: 'shape'; readonly row: RowOf<'automation'>; readonly range: FrameRange }
  | { readonly kind: 'effect'; readonly strips: readonly Strip[]; readonly place: ChainPlace }
  | ({ readonly kind: 'variations'; readonly strip: Strip } & Readonly<
      Record<'kept' | 'grid', readonly Variation[]>
    >)
  | { readonly kind: 'exchange'; readonly summary: string; readonly report: readonly string[] }
  | { readonly kind: 'report'; readonly result: ExportResult }
  | { readonly kind: 'text'; readonly question: TextQuestion; answer(text: string): void }
  | { readonly kind: 'value'; readonly question: ValueQuestion; answer(value: number): void }
  | { readonly kind: 'confirm'; readonly question: Confirmation; answer(isAgreed: boolean): void }
  | { readonly kind: 'paths'; readonly question: PathRequest; answer(paths: string[]): void };

export interface OpenDialog {
  readonly request: DialogRequest;
  close(): void;
}

/** The dialogs that are open, the topmost last. */
class Dialogs {
  stack = $state.raw<readonly OpenDialog[]>([]);

  get isOpen(): boolean {
    return this.stack.length > 0;
  }

  /** Resolves once the dialog has closed; at once if one of its kind is open already. */
  open(request: DialogRequest): Promise<void> {
    if (this.stack.some((other) => other.request.kind === request.kind)) return Promise.resolve();
    return new Promise((resolve) => {
      const close = (): void => {
        this.stack = this.stack.filter((other) => other.request !== request);
        resolve();
      };
      this.stack = [...this.stack, { request, close }];
    });
  }
}

export const dialogs = new Dialogs();

/** Null if it was cancelled. */
export async function askText(question: TextQuestion): Promise<string | null> {
  let text: string | null = null;
  await dialogs.open({ kind: 'text', question, answer: (given) => (text = given) });
  return text;
}

/** Null if it was cancelled. */
export async function askValue(question: ValueQuestion): Promise<number | null> {
  let value: number | null = null;
  await dialogs.open({ kind: 'value', question, answer: (given) => (value = given) });
  return value;
}

export async function confirm(question: Confirmation): Promise<boolean> {
  let isAgreed = false;
  await dialogs.open({ kind: 'confirm', question, answer: (given) => (isAgreed = given) });
  return isAgreed;
}

export function confirmReplacing(kind: string, name: string): Promise<boolean> {
  return confirm({
    title: `Replace the ${kind}?`,
    text: `There is already a ${kind} named “${name}”.`,
    action: 'Replace',
  });
}

export function confirmDeleting(kind: string, name: string): Promise<boolean> {
  return confirm({
    title: `Delete the ${kind}?`,
    text: `“${name}” cannot be brought back.`,
    action: 'Delete',
  });
}

/** Asks for a name to save under, and whether to replace one that is taken. Null if it was cancelled. */
export async function askNewName(
  kind: string,
  taken: readonly { name: string }[],
  builtIn: readonly { name: string }[] = [],
): Promise<string | null> {
  const objectionTo = (text: string): string | undefined =>
    builtIn.some((other) => other.name.toLowerCase() === text.toLowerCase())
      ? `“${text}” is the name of a built-in ${kind}. Choose another.`
      : undefined;
  const name = await askText({ title: `Save ${kind}`, label: 'Name', action: 'Save', objectionTo });
  if (name === null || !taken.some((other) => other.name === name)) return name;
  return (await confirmReplacing(kind, name)) ? name : null;
}
