// bzip2 does not say how much a lost block held. A file's length is in its tar header, though, so what follows a loss can
// be counted back from the file's end. Whatever cannot be placed for certain is kept apart, never put at a guessed place.
import * as fs from 'node:fs';
import { readBytes, FileSource } from '../formats/io/source.ts';
import type { Destination } from './destination.ts';
import { LEVELS, streamBytesAt } from './job.ts';

export interface RecoveredFile {
  readonly name: string;
  /** How many of its bytes were lost, and are now zeros. */
  readonly lostBytes: number;
}

interface Piece {
  readonly path: string;
  bytes: number;
  /** How many blocks were lost just before it. */
  readonly lostBlocks: number;
}

interface CutFile {
  readonly name: string;
  readonly size: number;
  /** It holds the bytes before the first loss. */
  readonly path: string;
}

const TAR_BLOCK_BYTES = 512;
/** Two empty blocks end a tar file, and tar fills its last record of twenty with more. */
const END_BYTES = 1024;
const MAX_END_BYTES = END_BYTES + 10_240;
const COPY_BYTES = 2 ** 20;

function tailOf({ path, bytes }: Piece, count: number): Buffer {
  const source = FileSource.open(path);
  try {
    return readBytes(source, Math.max(0, bytes - count), count);
  } finally {
    source.close();
  }
}

function copyInto(target: string, position: number, { path }: Piece, count: number): void {
  const [source, descriptor] = [FileSource.open(path), fs.openSync(target, 'r+')];
  try {
    for (let done = 0; done < count;) {
      const bytes = readBytes(source, done, Math.min(COPY_BYTES, count - done));
      done += fs.writeSync(descriptor, bytes, 0, bytes.length, position + done);
    }
  } finally {
    source.close();
    fs.closeSync(descriptor);
  }
}

/** Puts together what is left of damaged files. @internal */
export class Salvage {
  readonly recovered: RecoveredFile[] = [];
  /** The names of the sound stretches that belong to no file for certain. */
  readonly fragments: string[] = [];
  readonly #destination: Destination;
  #file: CutFile | undefined;
  #pieces: Piece[] = [];
  #lostBlocks = 0;
  #lastBlockBytes = 0;
  #largestBlockBytes = 0;

  constructor(destination: Destination) {
    this.#destination = destination;
  }

  noteBlock(bytes: Buffer | null): void {
    if (bytes === null) this.#lostBlocks++;
    else this.#largestBlockBytes = Math.max(this.#largestBlockBytes, (this.#lastBlockBytes = bytes.length));
  }

  noteCutFile(file: CutFile): void {
    this.#file = file;
  }

  /** Takes sound bytes that follow a loss and come before the next header. */
  addStray(bytes: Buffer): void {
    if (bytes.length === 0) return;
    const path = this.#destination.newPath('A damaged file', bytes.length);
    if (this.#lostBlocks > 0 || this.#pieces.length === 0)
      this.#pieces.push({ path, bytes: 0, lostBlocks: this.#lostBlocks });
    this.#lostBlocks = 0;
    const piece = this.#pieces[this.#pieces.length - 1];
    fs.appendFileSync(piece.path, bytes);
    piece.bytes += bytes.length;
  }

  /** The stray bytes have ended, at a header or with the archive. */
  settle(at: 'header' | 'end'): void {
    const [file, pieces] = [this.#file, this.#pieces];
    const last = pieces.at(-1);
    const padding = -(file?.size ?? 0) & (TAR_BLOCK_BYTES - 1);
    const isEndKnown =
      last !== undefined && this.#lostBlocks === 0 && (at === 'header' || this.#trimEnd(last, padding));
    [this.#file, this.#pieces, this.#lostBlocks] = [undefined, [], 0];
    const unplaced = file ? this.#mend(file, pieces, isEndKnown ? padding : null) : pieces;
    for (const { path } of unplaced.filter(({ bytes }) => bytes > 0)) {
      this.fragments.push(`lost+found/fragment-${this.fragments.length + 1}`);
      this.#destination.keep(this.fragments[this.fragments.length - 1], path);
    }
  }

  /** Takes the end of the tar file off the last piece. False if that cannot be told from zeros at the end of a file. */
  #trimEnd(piece: Piece, padding: number): boolean {
    const tail = tailOf(piece, MAX_END_BYTES + TAR_BLOCK_BYTES);
    const zeroCount = tail.reverse().findIndex((byte) => byte !== 0);
    const zeros = zeroCount < 0 ? tail.length : zeroCount;
    // In our archives the end is a block of its own.
    const isOurs = this.#lastBlockBytes === END_BYTES && zeros >= END_BYTES;
    const endBytes = isOurs ? END_BYTES : zeros - (zeros % TAR_BLOCK_BYTES);
    const ownZeros = zeros - endBytes - padding;
    const isCertain = isOurs || (endBytes >= END_BYTES && zeroCount >= 0 && ownZeros >= 0 && ownZeros < 4);
    if (isCertain) piece.bytes -= endBytes;
    return isCertain;
  }

  /** Returns the pieces that it cannot place. `padding` follows the file in the last piece, if that is known to end there. */
  #mend({ name, size, path }: CutFile, pieces: readonly Piece[], padding: number | null): readonly Piece[] {
    const headBytes = fs.statSync(path).size;
    const lostBlocks = pieces.reduce((sum, piece) => sum + piece.lostBlocks, 0);
    const lostBytes = pieces.reduce((rest, { bytes }) => rest - bytes, size + (padding ?? 0) - headBytes);
    const areGapsEqual = LEVELS.some((level) => lostBytes === lostBlocks * streamBytesAt(level));
    // A loss near the end of a file may have taken the next one's header too, and what follows is then that one's.
    const outlastsLoss = lostBytes >= 0 && size - headBytes > lostBlocks * this.#largestBlockBytes;
    const placed = padding === null ? [] : areGapsEqual ? pieces : outlastsLoss ? pieces.slice(-1) : [];
    let end = size + (padding ?? 0);
    let keptBytes = headBytes;
    for (const piece of [...placed].reverse()) {
      const start = end - piece.bytes;
      const count = Math.max(0, Math.min(end, size) - start);
      copyInto(path, start, piece, count);
      keptBytes += count;
      end = start - piece.lostBlocks * (lostBytes / lostBlocks);
    }
    fs.truncateSync(path, size);
    this.#destination.keep(name, path);
    this.recovered.push({ name, lostBytes: size - keptBytes });
    return pieces.filter((piece) => !placed.includes(piece));
  }
}
