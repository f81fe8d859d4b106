export type { ArchiveOptions, PackOptions, UnpackOptions } from './job.ts';
export { packSession, type PackResult } from './pack.ts';
export { testArchive, unpackArchive, type UnpackResult } from './unpack.ts';
