import { WavedeskError } from '../errors.ts';
import { PAGE_BYTES, kernelMemory, kernels } from './instance.ts';

/** A cache line, so that threads never contend for one through neighbouring buffers. */
const ALIGNMENT_BYTES = 64;
const GROWTH_PAGES = 64;
/** Coefficients and states are packed at the far end, away from buffers, so that few pages hold them all. */
const SMALL_BYTES = 256;

export interface Extent {
  address: number;
  bytes: number;
}

/** Sorted by address. Each thread manages only the pages that it added to the memory. */
const freeExtents: Extent[] = [];
/** The part of the newest pages that has never been handed out, and so is still zero. */
const untouched = { start: 0, end: 0 };

function grow(bytes: number): void {
  const pages = Math.max(GROWTH_PAGES, Math.ceil(bytes / PAGE_BYTES));
  try {
    untouched.start = kernelMemory().grow(pages) * PAGE_BYTES;
  } catch (cause) {
    throw new WavedeskError('The audio engine has used up its 2 GiB of working memory.', { cause });
  }
  untouched.end = untouched.start + pages * PAGE_BYTES;
  giveBack({ address: untouched.start, bytes: pages * PAGE_BYTES });
}

/** Leaves new pages alone: the system would have to map them all at once, and many are never used. */
function zero({ address, bytes }: Extent): void {
  const end = address + bytes;
  const cleanStart = Math.max(address, untouched.start);
  const cleanEnd = Math.min(end, untouched.end);
  if (cleanStart >= cleanEnd) return kernels().clear(address, bytes / 4);
  kernels().clear(address, (cleanStart - address) / 4);
  kernels().clear(cleanEnd, (end - cleanEnd) / 4);
  if (cleanStart === untouched.start) untouched.start = cleanEnd;
  else untouched.end = cleanStart;
}

/** Reserves and zeroes at least `wantedBytes`, plus one vector of slack so that a kernel may read past the end. */
export function reserve(wantedBytes: number): Extent {
  const bytes = Math.ceil((wantedBytes + 16) / ALIGNMENT_BYTES) * ALIGNMENT_BYTES;
  let index: number;
  while ((index = freeExtents.findIndex((extent) => extent.bytes >= bytes)) < 0) grow(bytes);
  const free = freeExtents[index];
  const isSmall = bytes <= SMALL_BYTES;
  free.bytes -= bytes;
  const taken = { address: isSmall ? free.address + free.bytes : free.address, bytes };
  if (!isSmall) free.address += bytes;
  if (free.bytes === 0) freeExtents.splice(index, 1);
  zero(taken);
  return taken;
}

export function giveBack({ address, bytes }: Extent): void {
  let index = freeExtents.findIndex((extent) => extent.address > address);
  if (index < 0) index = freeExtents.length;
  freeExtents.splice(index, 0, { address, bytes });
  joinWithNext(index);
  if (index > 0) joinWithNext(index - 1);
}

function joinWithNext(index: number): void {
  const extent = freeExtents[index];
  const next: Extent | undefined = freeExtents[index + 1];
  if (next?.address !== extent.address + extent.bytes) return;
  extent.bytes += next.bytes;
  freeExtents.splice(index + 1, 1);
}
