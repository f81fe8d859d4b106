// Forms of old files that SoX and libsndfile do not write, made from the forms that they do.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { u32be, u32le } from '../../engine/formats/io/bytes.ts';
import { fileOf } from './audio-files.ts';

/** Where libsndfile puts a file's resource fork. */
export const forkPathOf = (path) => join(dirname(path), `._${basename(path)}`);

/** Both forks in one MacBinary file. */
export function wrappedSd2(path) {
  const [data, fork] = [path, forkPathOf(path)].map((each) => readFileSync(each));
  const head = Buffer.alloc(128);
  head.write('\x04Take', 1);
  head.write('Sd2f', 65);
  Buffer.concat([u32be(data.length), u32be(fork.length)]).copy(head, 83);
  return fileOf(head, data, Buffer.alloc(-data.length & 127), fork);
}

/** Each variable deflated, as MATLAB saves by default. */
export function compressedMatlab(path) {
  const bytes = readFileSync(path);
  const second = 136 + bytes.readUInt32LE(132);
  const variables = [bytes.subarray(128, second), bytes.subarray(second)].map((each) => deflateSync(each));
  return fileOf(
    bytes.subarray(0, 128),
    ...variables.flatMap((each) => [u32le(15), u32le(each.length), each]),
  );
}
