import { WavedeskError } from '../errors.ts';

/** What another workstation's project may hold. The limits of an archive apply as well. */
export const PROJECT_LIMITS = {
  /** One XML or .rpp file. */
  textBytes: 128 * 2 ** 20,
  /** XML elements, or lines of an .rpp file. */
  elements: 2_000_000,
  /** Elements within elements, also by way of references. */
  depth: 100,
  /** What loops, references, warps and curves unfold to: clips and points together. */
  unfolded: 2_000_000,
} as const;

export function overLimit(subject: string, limit: string): WavedeskError {
  return new WavedeskError(`${subject} is over the limit of ${limit}.`);
}

export function checkTextSize(name: string, bytes: number): void {
  if (bytes > PROJECT_LIMITS.textBytes) throw overLimit(name, `${PROJECT_LIMITS.textBytes / 2 ** 20} MiB`);
}

/** Checks a parser's progress through the file `name`. */
export function checkTree(name: string, elementCount: number, depth: number): void {
  if (elementCount > PROJECT_LIMITS.elements) throw overLimit(name, `${PROJECT_LIMITS.elements} elements`);
  if (depth > PROJECT_LIMITS.depth) throw overLimit(name, `${PROJECT_LIMITS.depth} levels of nesting`);
}
