import { SvelteSet } from 'svelte/reactivity';
import { host } from '../host/host.svelte.ts';
import { inSessionFolder } from './paths.ts';

/** The session's files that play, but not quite as they were meant to: cut off, say, or holding NaNs. */
class FileFlaws {
  /** What the reader had to say about each. */
  readonly byFile: ReadonlyMap<string, string> = $derived(
    new Map(
      Object.values(host.state.sources).flatMap((source) =>
        source.state === 'ready' && source.warnings?.length ? [[source.file, source.warnings.join(' ')]] : [],
      ),
    ),
  );

  readonly #seenPaths = new SvelteSet<string>();
  readonly unseen = $derived(
    [...this.byFile].filter(([file]) => !this.#seenPaths.has(inSessionFolder(file))),
  );

  markSeen(): void {
    for (const file of this.byFile.keys()) this.#seenPaths.add(inSessionFolder(file));
  }
}

export const fileFlaws = new FileFlaws();
