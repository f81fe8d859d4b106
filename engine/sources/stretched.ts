// Makes the slices of a stretched, transposed or bent source. A slice is the same whichever others are made.
import { createHash } from 'node:crypto';
import { TimeStretcher } from '../dsp/granular/time-stretch.ts';
import { readPadded, type SeekableAudio } from '../dsp/listening/held-audio.ts';
import { StudioStretcher } from '../dsp/stretch/studio-stretcher.ts';
import type { TimeMap } from '../dsp/stretch/time-map.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { timeMapOf } from '../session/bends/maps.ts';
import { isBent, needsStretcher } from '../session/bends/names.ts';
import { NO_BENDS } from '../session/bends/types.ts';
import { LIMITS } from '../session/schema.ts';
import { stretchingOf, type SourceUse } from '../session/sources.ts';
import { allocateBlock, withMemoryScope } from './blocks.ts';
import type { CacheEntry } from './cache.ts';
import { writeCopy } from './copy.ts';
import { checkpoint, partOf, stepOf, type JobControl } from './job-control.ts';
import type { PreparedSource } from './playable.ts';
import { ReaderPool } from './reader-pool.ts';
import { sealFile, type Scrutiny } from './seal.ts';
import { SLICE_FRAMES, sliceFramesOf, slicesWithin, type SlicedSource } from './slices.ts';
import { channelsOfEach, kitFramesOf, sideBySide, tapeFramesOf, tapeOf, type Recording } from './tape.ts';

const WHOLE = [{ start: 0, end: Infinity }];

interface Stretcher {
  /** Goes forwards to a frame. */
  seek(frame: number, control: JobControl): Promise<void> | void;
  read(channels: readonly Float32Array[], frames: number): void;
}

/** Each grain's place follows from the last one's, so all that lies before a frame has to be passed through. */
function grainStretcher(sound: SeekableAudio, outputFrames: number): Stretcher {
  const stretcher = new TimeStretcher({ ...sound, outputFrames });
  let position = 0;
  return {
    async seek(frame, control) {
      for (const start = position; position < frame;) {
        await checkpoint(control, (position - start) / (frame - start));
        const count = Math.min(sound.sampleRate, frame - position);
        stretcher.skip(count);
        position += count;
      }
    },
    read: (channels, frames) => void (position += stretcher.read(channels, frames)),
  };
}

function asItIs(sound: SeekableAudio): Stretcher {
  let position = 0;
  return {
    seek: (frame) => void (position = frame),
    read: (channels, frames) => readPadded(sound, channels, (position += frames) - frames, frames),
  };
}

export interface Member extends Recording {
  readonly source: SourceUse;
  readonly base: PreparedSource;
  readonly entry: CacheEntry;
}

/** A stretched source, and those of its slices that are wanted. */
export class StretchedCopy {
  /** Its kit, or else itself. They are stretched in one pass, so all get their slices from whichever is made first. */
  readonly members: readonly Member[];
  readonly #own: Member;
  readonly #source: SourceUse;
  readonly #entry: CacheEntry;
  readonly #frames: number;
  readonly #wanted: readonly number[];
  readonly #slices: Record<number, string> = {};

  constructor(members: readonly Member[], own: Member) {
    const { source, entry } = own;
    const tapeFrames = tapeFramesOf(source, kitFramesOf(members));
    this.members = members;
    this.#own = own;
    this.#source = source;
    this.#entry = entry;
    this.#frames = Math.min(LIMITS.frame, Math.round(this.#timeMap.outputAt(tapeFrames)));
    this.#wanted = slicesWithin(source.spans ?? WHOLE, this.#frames);
  }

  /** The source, if the cache has every slice that is wanted. */
  async find(scrutiny: Scrutiny, control: JobControl): Promise<PreparedSource | null> {
    for (const index of this.#wanted) {
      const found = await this.#entry.find(`${index}.wav`, scrutiny, control);
      if (found) this.#slices[index] = found.path;
    }
    return this.#wanted.every((index) => index in this.#slices) ? this.#prepared() : null;
  }

  /** Makes the slices that `find` did not find. `checkBase` throws if what was read cannot be trusted. */
  async complete(sampleRate: number, checkBase: () => void, control: JobControl): Promise<PreparedSource> {
    // A bent source's tape is reversed already.
    const reverse = this.#source.reverse && !isBent(this.#source);
    const made = needsStretcher(this.#source) ? this.members : [this.#own];
    const channelCount = made.reduce((count, { base }) => count + base.channelCount, 0);
    const missing = this.#wanted.filter((index) => !(index in this.#slices));
    const pool = new ReaderPool();
    if (reverse) missing.reverse();
    await withMemoryScope(async (scope) => {
      const stretcher = scope.run(() =>
        this.#stretcher(sideBySide(made, kitFramesOf(this.members), sampleRate, pool)),
      );
      const block = scope.run(() => allocateBlock(channelCount));
      const slice = scope.run(() => allocateChannels(channelCount, Math.min(SLICE_FRAMES, this.#frames)));
      for (const [order, index] of missing.entries()) {
        const step = stepOf(control, order, missing.length);
        const frames = sliceFramesOf(this.#frames, index);
        const start = reverse ? this.#frames - index * SLICE_FRAMES - frames : index * SLICE_FRAMES;
        await stretcher.seek(start, partOf(step, 0, 0.2));
        for (let done = 0; done < frames; done += block[0].length) {
          await checkpoint(step, 0.2 + (0.8 * done) / frames);
          const count = Math.min(block[0].length, frames - done);
          stretcher.read(block, count);
          slice.forEach((channel, at) => channel.set(block[at].subarray(0, count), done));
        }
        if (reverse) for (const channel of slice) channel.subarray(0, frames).reverse();
        for (const [place, channels] of channelsOfEach(made, slice).entries()) {
          const { entry } = made[place];
          const isOwn = made[place] === this.#own;
          if (!isOwn && (await entry.find(`${index}.wav`, 'stamp', control))) continue;
          const path = entry.place(`${index}.wav`);
          await writeCopy(path, { sampleRate, channelCount: channels.length }, (sink) =>
            sink.write(channels, frames),
          );
          checkBase();
          await sealFile(path, [], control);
          if (isOwn) this.#slices[index] = path;
        }
      }
    }).finally(() => pool.close());
    return this.#prepared();
  }

  get #timeMap(): TimeMap {
    return timeMapOf(isBent(this.#source) ? this.#source : { ...this.#source, ...NO_BENDS });
  }

  #stretcher(kit: SeekableAudio): Stretcher {
    const source = this.#source;
    const sound = isBent(source) ? tapeOf(source, kit) : kit;
    const { stretchMode, ...pitch } = stretchingOf(source);
    if (!needsStretcher(source)) return asItIs(sound);
    if (stretchMode === 'grains') return grainStretcher(sound, this.#frames);
    return new StudioStretcher({ ...sound, ...pitch, timeMap: this.#timeMap });
  }

  #prepared(): PreparedSource & SlicedSource {
    const { channelCount, warnings } = this.#own.base;
    // More slices make it another source to whoever plays or draws it.
    const stamp = `${this.#entry.stamp}:${createHash('sha256').update(this.#wanted.join()).digest('hex').slice(0, 12)}`;
    return {
      path: this.#entry.hash,
      stamp,
      channelCount,
      frames: this.#frames,
      warnings,
      slices: this.#slices,
    };
  }
}
