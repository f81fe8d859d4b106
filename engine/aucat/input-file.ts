import { Resampler, resampledFrames } from '../dsp/resample/index.ts';
import { openAudio } from '../formats/open.ts';
import type { AudioReader, PcmReader, SampleArray } from '../formats/types.ts';
import { allocateChannels } from '../kernels/memory.ts';
import { checkpoint } from '../sources/job-control.ts';
import { describeFile, inputLayout } from './layout.ts';
import { isPipe } from './pipes.ts';
import type { AucatControl, FileSpec } from './types.ts';

const CHUNK_FRAMES = 4096;

const openReader = (spec: FileSpec, { signal }: AucatControl): Promise<AudioReader> =>
  openAudio(spec.path, { ...inputLayout(spec), metadata: false, signal });

/** A file to play, as the bus sees it: at the bus's rate, and silent until its position. */
export class InputFile {
  /** With what the header says. */
  readonly spec: FileSpec;
  readonly name: string;
  readonly #asked: FileSpec;
  readonly #control: AucatControl;
  readonly #chunk: Float32Array[];
  #reader: AudioReader;
  #busRate: number;
  #resampler: Resampler | null = null;
  #chunkStart = 0;
  #chunkEnd = 0;
  #fileFrame = 0;
  #silentFrames = 0;

  private constructor(asked: FileSpec, reader: AudioReader, control: AucatControl) {
    const { sampleRate, channelCount, encoding, container } = reader.info;
    this.spec = { ...asked, sampleRate, channelCount, encoding };
    this.name = asked.path === '-' ? 'standard input' : asked.path;
    this.#asked = asked;
    this.#control = control;
    this.#reader = reader;
    this.#busRate = sampleRate;
    this.#chunk = allocateChannels(channelCount, CHUNK_FRAMES);
    control.log(`play ${describeFile(this.name, this.spec, container)}`);
  }

  /** Opens the files in order, hands them to `work`, and closes them. */
  static async using(
    specs: readonly FileSpec[],
    control: AucatControl,
    work: (inputs: readonly InputFile[]) => Promise<void>,
  ): Promise<void> {
    const inputs: InputFile[] = [];
    try {
      for (const spec of specs) inputs.push(new InputFile(spec, await openReader(spec, control), control));
      await work(inputs);
    } finally {
      for (const input of inputs) input.#close();
    }
  }

  /** The frame of the bus at which it ends, unless only reading can tell. */
  get endFrame(): number | null {
    const reader = this.#pcmReader;
    const { startFrame, sampleRate } = this.spec;
    return reader && startFrame + resampledFrames(reader.info.frames, sampleRate, this.#busRate);
  }

  /** Comes before `locate`. */
  convertTo(busRate: number): void {
    const { channelCount, sampleRate } = this.spec;
    this.#busRate = busRate;
    if (busRate !== sampleRate)
      this.#resampler = new Resampler({ channelCount, fromRate: sampleRate, toRate: busRate });
  }

  /** Comes before `read`. A pipe cannot go back, so it is silent until the bus reaches what it has left. */
  async locate(busFrame: number): Promise<void> {
    const { startFrame, sampleRate, path } = this.spec;
    const wanted = resampledFrames(Math.max(0, busFrame - startFrame), this.#busRate, sampleRate);
    this.#resampler?.reset();
    this.#chunkStart = this.#chunkEnd = 0;
    if (this.#pcmReader) this.#fileFrame = wanted;
    else if (wanted < this.#fileFrame && !isPipe(path)) {
      const reader = await openReader(this.#asked, this.#control);
      this.#reader.close();
      this.#reader = reader;
      this.#fileFrame = 0;
    }
    for (let count = 1; count > 0 && this.#fileFrame < wanted;) {
      await checkpoint(this.#control, 0);
      count = await this.#readFile(this.#chunk, Math.min(CHUNK_FRAMES, wanted - this.#fileFrame));
    }
    const resumesAt =
      this.#fileFrame > wanted ? resampledFrames(this.#fileFrame, sampleRate, this.#busRate) : 0;
    this.#silentFrames = Math.max(0, startFrame + resumesAt - busFrame);
  }

  /** Returns fewer than `frames` only at the end. A file that is resampled needs 32-bit channels. */
  async read(channels: readonly SampleArray[], frames: number): Promise<number> {
    const silent = Math.min(frames, this.#silentFrames);
    this.#silentFrames -= silent;
    for (const channel of channels) channel.fill(0, 0, silent);
    if (silent === frames) return frames;
    const rest = silent === 0 ? channels : channels.map((channel) => channel.subarray(silent));
    const count = this.#resampler
      ? await this.#readResampled(this.#resampler, rest as Float32Array[], frames - silent)
      : await this.#readFile(rest, frames - silent);
    return silent + count;
  }

  /** The reader, if it can go to any frame. */
  get #pcmReader(): PcmReader | null {
    const reader = this.#reader;
    return 'readAt' in reader && reader.info.frames !== null ? (reader as AudioReader & PcmReader) : null;
  }

  async #readFile(channels: readonly SampleArray[], frames: number): Promise<number> {
    const count =
      this.#pcmReader?.readAt(this.#fileFrame, channels, 0, frames) ??
      (await this.#reader.read(channels, frames));
    this.#fileFrame += count;
    return count;
  }

  async #readResampled(
    resampler: Resampler,
    channels: readonly Float32Array[],
    frames: number,
  ): Promise<number> {
    for (let done = 0; ;) {
      done += resampler.read(channels, frames - done, done);
      if (done === frames || resampler.hasEnded) return done;
      if (this.#chunkStart === this.#chunkEnd) {
        this.#chunkEnd = await this.#readFile(this.#chunk, CHUNK_FRAMES);
        this.#chunkStart = 0;
      }
      if (this.#chunkEnd === 0) resampler.end();
      else
        this.#chunkStart += resampler.write(this.#chunk, this.#chunkEnd - this.#chunkStart, this.#chunkStart);
    }
  }

  #close(): void {
    this.#reader.close();
    for (const warning of this.#reader.warnings) this.#control.warn(`${this.name}: ${warning}`);
  }
}
