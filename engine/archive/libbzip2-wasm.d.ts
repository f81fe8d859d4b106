declare module 'libbzip2-wasm' {
  export interface Libbzip2 {
    /** `blockSize` counts 100 kB. `output` is a view of the module's memory. */
    compressBZ2(
      bytes: Uint8Array,
      blockSize: number,
      workFactor: number,
    ): { error: number; output: Uint8Array; delete(): void };
  }

  /** Not a real promise: awaiting it never ends. */
  export default function start(): { then(ready: (library: Libbzip2) => void): void };
}
