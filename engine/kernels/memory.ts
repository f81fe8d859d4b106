import { giveBack, reserve, type Extent } from './heap.ts';
import { kernelMemory } from './instance.ts';

const collector = new FinalizationRegistry<Extent>(giveBack);
const kernelBuffers = new WeakSet<ArrayBufferLike>();
let activeExtents: Extent[] | undefined;

/**
 * Owns the kernel memory allocated inside `run`, until `release`. The garbage collector cannot see how much
 * such memory an object holds, so code that makes many processors makes them in a scope. Outside any scope,
 * memory is freed when its view is collected: keep the view itself, not just its address or a subarray.
 */
export class MemoryScope {
  readonly #extents: Extent[] = [];

  /** `make` must be synchronous. */
  run<Result>(make: () => Result): Result {
    return allocatingInto(this.#extents, make);
  }

  release(): void {
    for (const extent of this.#extents.splice(0)) giveBack(extent);
  }
}

function allocatingInto<Result>(extents: Extent[] | undefined, make: () => Result): Result {
  const outer = activeExtents;
  activeExtents = extents;
  try {
    return make();
  } finally {
    activeExtents = outer;
  }
}

/** For cached tables and shared scratch, which must outlive the scope that first asks for them. */
export function unscoped<Result>(make: () => Result): Result {
  return allocatingInto(undefined, make);
}

/** Runs `work` and frees the kernel memory that it allocated. The result must not be in that memory. */
export function withScratchMemory<Result>(work: () => Result): Result {
  const scope = new MemoryScope();
  try {
    return scope.run(work);
  } finally {
    scope.release();
  }
}

interface ViewType<View> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): View;
}

/** V8 takes ten times as long over the `byteOffset` and `buffer` getters as over plain properties. */
function pinAddress<View extends ArrayBufferView>(view: View): View {
  return Object.defineProperties(view, { byteOffset: { value: view.byteOffset }, isPinned: { value: true } });
}

/** Part of an array in kernel memory, whose address is as quick to read as the whole one's. */
export const kernelSubarray = (whole: Float32Array, start: number): Float32Array =>
  pinAddress(whole.subarray(start));

function allocate<View extends ArrayBufferView>(type: ViewType<View>, length: number): View {
  const extent = reserve(length * type.BYTES_PER_ELEMENT);
  const { buffer } = kernelMemory();
  kernelBuffers.add(buffer);
  const view = pinAddress(new type(buffer, extent.address, length));
  if (activeExtents) activeExtents.push(extent);
  else collector.register(view, extent);
  return view;
}

/** Zeroed kernel memory. The view's `byteOffset` is the address that kernels take. */
export const allocateFloat32 = (length: number): Float32Array => allocate<Float32Array>(Float32Array, length);
export const allocateFloat64 = (length: number): Float64Array => allocate<Float64Array>(Float64Array, length);
export const allocateInt32 = (length: number): Int32Array => allocate<Int32Array>(Int32Array, length);
export const allocateBytes = (length: number): Uint8Array => allocate<Uint8Array>(Uint8Array, length);

export function allocateChannels(channelCount: number, frames: number): Float32Array[] {
  return Array.from({ length: channelCount }, () => allocateFloat32(frames));
}

export function isInKernelMemory(view: ArrayBufferView & { readonly isPinned?: true }): boolean {
  return view.isPinned ?? kernelBuffers.has(view.buffer);
}
