// Finds where one recording lies in another.
import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  ALIGNING_RATE_HZ,
  SHORTEST_ALIGNED_SECONDS,
  alignSounds,
  type Alignment,
} from '../dsp/align/align.ts';
import { mixToMono, type SeekableAudio } from '../dsp/listening/held-audio.ts';
import { WavedeskError } from '../errors.ts';
import { partialPathIn } from '../formats/io/partial.ts';
import { allocateChannels, type MemoryScope } from '../kernels/memory.ts';
import {
  allocateBlock,
  blockFramesFor,
  pour,
  resampling,
  withMemoryScope,
  type BlockSink,
} from '../sources/blocks.ts';
import { writeCopy } from '../sources/copy.ts';
import { checkpoint, partOf, type JobControl } from '../sources/job-control.ts';
import { ReaderPool } from '../sources/reader-pool.ts';
import { openInput, warningsOf } from './input.ts';

/** A sound that can be heard once, from start to end. */
export interface Recording {
  readonly name: string;
  readonly sampleRate: number;
  play(sink: BlockSink, control: JobControl): Promise<unknown>;
}

export class NoMatchError extends WavedeskError {}

/** Compares recordings through small copies of them on disk, which `close` removes. */
export class Aligner {
  readonly #folder = partialPathIn(tmpdir());
  readonly #pool = new ReaderPool();
  readonly #copies = new Map<Recording, SeekableAudio>();

  /** Throws a NoMatchError that says why, if the two cannot be matched. */
  async align(reference: Recording, other: Recording, control: JobControl): Promise<Alignment> {
    const first = await this.#copyOf(reference, partOf(control, 0, 0.35));
    const second = await this.#copyOf(other, partOf(control, 0.35, 0.7));
    const search = partOf(control, 0.7, 1);
    const found = await withMemoryScope((scope) =>
      alignSounds(first, second, scope, (done) => checkpoint(search, done)),
    );
    if (found) return found;
    throw new NoMatchError(
      `${other.name} does not match ${reference.name}: no sound was found that is in both.`,
    );
  }

  close(): void {
    this.#pool.close();
    rmSync(this.#folder, { recursive: true, force: true });
  }

  async #copyOf(recording: Recording, control: JobControl): Promise<SeekableAudio> {
    const shape = { sampleRate: ALIGNING_RATE_HZ, channelCount: 1 };
    const path = join(this.#folder, `${this.#copies.size}.wav`);
    const write = (scope: MemoryScope, file: BlockSink): Promise<unknown> => {
      const rates = { fromRate: recording.sampleRate, toRate: ALIGNING_RATE_HZ, quality: 'fastest' } as const;
      const converter = scope.run(() => resampling({ ...rates, channelCount: 1 }, file));
      const mono = scope.run(() => allocateChannels(1, blockFramesFor(1)));
      const mix: BlockSink['write'] = (channels, frames) => {
        mixToMono(mono[0], channels, 0, frames);
        converter.write(mono, frames);
      };
      return recording.play({ write: mix, end: () => converter.end?.() }, control);
    };
    let copy = this.#copies.get(recording);
    if (copy === undefined) {
      mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
      const frames = await withMemoryScope((scope) => writeCopy(path, shape, (file) => write(scope, file)));
      const source = { path, channelCount: 1, frames };
      copy = {
        ...shape,
        inputFrames: frames,
        read: (channels, start, count) => this.#pool.open(source).readAt(start, channels, 0, count),
      };
      this.#copies.set(recording, copy);
    }
    if (copy.inputFrames >= SHORTEST_ALIGNED_SECONDS * ALIGNING_RATE_HZ) return copy;
    throw new NoMatchError(
      `${recording.name} is too short to align: it needs ${SHORTEST_ALIGNED_SECONDS} s of sound.`,
    );
  }
}

/** What to tell the user, if the alignment is in doubt. */
export function doubtsAbout({ name }: Recording, { doubt, matchedSeconds }: Alignment): string[] {
  if (doubt === 'repeats') return [`${name} repeats itself, and fits about as well in another place.`];
  if (doubt === null) return [];
  const [start, end] = matchedSeconds.map(Math.round);
  return [
    `${name} jumps, as after a dropout or a cut, and is in step only from about ${start} s to ${end} s of it. Split it there, and align each part.`,
  ];
}

export interface FileAlignment {
  /** The frame of the reference at which the other file starts. Negative if it starts first. */
  readonly offsetFrames: number;
  /** The reference's. */
  readonly sampleRate: number;
  /** The clip speed that removes the other file's drift. */
  readonly speed: number;
  readonly warnings: readonly string[];
}

/** Finds by sound where one file lies in another. Throws if they do not match. */
export async function alignFiles(
  referencePath: string,
  otherPath: string,
  control: JobControl = {},
): Promise<FileAlignment> {
  const aligner = new Aligner();
  const closers = [(): void => aligner.close()];
  const warnings: string[] = [];
  const open = async (path: string): Promise<Recording> => {
    const reader = await openInput(path, { metadata: false }, control);
    const { sampleRate, channelCount } = reader.info;
    closers.push(() => reader.close());
    const play: Recording['play'] = (sink, step) =>
      withMemoryScope(async (scope) => {
        await pour(
          reader,
          scope.run(() => allocateBlock(channelCount)),
          sink,
          step,
        );
        warnings.push(...warningsOf(path, reader));
      });
    return { name: path, sampleRate, play };
  };
  try {
    const [reference, other] = [await open(referencePath), await open(otherPath)];
    const found = await aligner.align(reference, other, control);
    const { sampleRate } = reference;
    control.onProgress?.(1);
    return {
      // Adding 0 turns -0 into 0.
      offsetFrames: Math.round(found.offsetSeconds * sampleRate) + 0,
      sampleRate,
      speed: found.speed,
      warnings: [...warnings, ...doubtsAbout(other, found)],
    };
  } finally {
    for (const close of closers) close();
  }
}
