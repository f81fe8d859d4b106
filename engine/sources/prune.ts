import { lstatSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { SourceRef } from '../session/types.ts';
import { leadsOutside } from '../store/folders.ts';
import { CacheEntry, hashOfFile } from './cache.ts';
import { baseOf, type SourceHome } from './playable.ts';

/** What the session no longer uses is kept within these bounds, since an undo or a snapshot may want it again. */
const SPARE_BYTES = 256 * 2 ** 20;
const SPARE_MS = 7 * 24 * 3600_000;

interface Spare {
  readonly paths: string[];
  bytes: number;
  madeMs: number;
}

function hashesOf({ folder, sampleRate }: SourceHome, sources: Iterable<SourceRef>): Set<string> {
  const hashes = new Set<string>();
  for (const used of sources) {
    try {
      for (let source: SourceRef | null = used; source; source = baseOf(source))
        hashes.add(new CacheEntry(folder, source, sampleRate).hash);
    } catch {
      // A missing file's copies are spare.
    }
  }
  return hashes;
}

function sparesIn(cache: string, used: ReadonlySet<string>): Spare[] {
  const spares = new Map<string, Spare>();
  for (const name of readdirSync(cache)) {
    const hash = hashOfFile(name);
    if (hash === undefined || used.has(hash)) continue;
    const { size, mtimeMs } = lstatSync(join(cache, name));
    const spare = spares.get(hash) ?? { paths: [], bytes: 0, madeMs: 0 };
    spare.paths.push(join(cache, name));
    spares.set(hash, { ...spare, bytes: spare.bytes + size, madeMs: Math.max(spare.madeMs, mtimeMs) });
  }
  return [...spares.values()].sort((first, second) => second.madeMs - first.madeMs);
}

/** Removes from cache/ what none of these sources needs, apart from the newest of it. It never throws. */
export function pruneCache(home: SourceHome, sources: Iterable<SourceRef>, spareBytes = SPARE_BYTES): void {
  const cache = join(home.folder, 'cache');
  try {
    if (readdirSync(cache).length === 0 || leadsOutside(home.folder, cache)) return;
    let keptBytes = 0;
    for (const { paths, bytes, madeMs } of sparesIn(cache, hashesOf(home, sources))) {
      if (keptBytes + bytes <= spareBytes && Date.now() - madeMs < SPARE_MS) keptBytes += bytes;
      else for (const path of paths) rmSync(path, { force: true });
    }
  } catch {
    // There is no cache, or it cannot be changed just now.
  }
}
