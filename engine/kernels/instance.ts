import { MODULE_BASE64, type Kernels } from './generated/module.ts';

export type { Kernels };

export const PAGE_BYTES = 65_536;
/** 2 GiB, so that every address is a small integer. */
const MAXIMUM_PAGES = 32_768;

let memory: WebAssembly.Memory | undefined;
let functions: Kernels | undefined;

/**
 * The memory that kernels work on. It is shared, so growing it leaves existing views valid, and a
 * SharedArrayBuffer view of it can be handed to file reads and to other threads.
 */
export function kernelMemory(): WebAssembly.Memory {
  return (memory ??= new WebAssembly.Memory({ initial: 1, maximum: MAXIMUM_PAGES, shared: true }));
}

/** Makes this thread work on another thread's memory. Call it before anything else here. */
export function adoptKernelMemory(shared: WebAssembly.Memory): void {
  if (memory !== undefined) throw new Error('This thread already has its own kernel memory.');
  memory = shared;
}

/** The SIMD kernels, compiled on first use. They take byte addresses, which are a view's `byteOffset`. */
export function kernels(): Kernels {
  return (functions ??= instantiate());
}

export function compileBase64(base64: string): WebAssembly.Module {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new WebAssembly.Module(bytes);
}

function instantiate(): Kernels {
  const instance = new WebAssembly.Instance(compileBase64(MODULE_BASE64), {
    env: { memory: kernelMemory() },
  });
  // The exports are a hash table. V8 gives a prototype a fixed layout, and then calls its functions directly.
  return Object.create({ ...instance.exports }) as Kernels;
}
