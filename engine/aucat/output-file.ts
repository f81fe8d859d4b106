import { resampledFrames } from '../dsp/resample/index.ts';
import { WavedeskError } from '../errors.ts';
import { createAudioWriter, type AudioWriterOptions } from '../formats/create.ts';
import { parseEncoding } from '../formats/samples/format.ts';
import type { AudioWriter, SampleArray } from '../formats/types.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import { resampling, type BlockSink } from '../sources/blocks.ts';
import { describeFile, outputLayout } from './layout.ts';
import { OutputPipe, isPipe } from './pipes.ts';
import { addRouted, routesOf, type Route } from './routing.ts';
import type { AucatControl, FileSpec } from './types.ts';

/** How far a pipe's reader may fall behind a device before the file's late policy applies. */
const BACKLOG_SECONDS = 2;

export interface Bus {
  readonly sampleRate: number;
  readonly channelCount: number;
  /** The most that one `write` has. */
  readonly blockFrames: number;
  /** A device cannot wait, and what it gave cannot be had again. */
  readonly isLive: boolean;
  /** Whether the samples are 64-bit. */
  readonly isWide?: boolean;
  readonly endFrame?: number;
}

export function allocateBus({ channelCount, blockFrames, isWide }: Bus): SampleArray[] {
  return isWide
    ? Array.from({ length: channelCount }, () => new Float64Array(blockFrames))
    : allocateChannels(channelCount, blockFrames);
}

/** A file that takes its channels from the bus, from its position on. */
export class OutputFile {
  readonly pipe: OutputPipe | null;
  /** Why its late policy has closed it. */
  failure: WavedeskError | null = null;
  readonly #name: string;
  readonly #spec: FileSpec;
  readonly #bus: Bus;
  readonly #control: AucatControl;
  readonly #writer: AudioWriter;
  readonly #routes: readonly Route[];
  readonly #block: SampleArray[];
  readonly #scope = new MemoryScope();
  #sink: BlockSink;
  #busFrame = 0;
  #droppedFrames = 0;
  #owedFrames = 0;

  private constructor(
    spec: FileSpec,
    bus: Bus,
    control: AucatControl,
    writer: AudioWriter,
    pipe: OutputPipe | null,
  ) {
    this.pipe = pipe;
    this.#name = spec.path === '-' ? 'standard output' : spec.path;
    this.#spec = spec;
    this.#bus = bus;
    this.#control = control;
    this.#writer = writer;
    this.#routes = routesOf(spec, bus.channelCount, 'record');
    const isWide = bus.isWide && spec.sampleRate === bus.sampleRate;
    this.#block = allocateBus({ ...bus, channelCount: spec.channelCount, isWide });
    this.#sink = this.#connect();
    control.log(`record ${describeFile(this.#name, spec, outputLayout(spec).container)}`);
  }

  static async open(spec: FileSpec, bus: Bus, control: AucatControl): Promise<OutputFile> {
    const { path, sampleRate, channelCount, startFrame } = spec;
    const pipe = isPipe(path) ? await OutputPipe.open(path, control.signal) : null;
    const busFrames = bus.endFrame === undefined ? undefined : Math.max(0, bus.endFrame - startFrame);
    const options: AudioWriterOptions = {
      ...outputLayout(spec),
      sampleRate,
      channelCount,
      dither: 'none',
      overwrite: true,
      inPlace: bus.isLive,
      autoUpdateHeader: bus.isLive,
      expectedFrames: busFrames && resampledFrames(busFrames, bus.sampleRate, sampleRate),
      onBytes: pipe?.write.bind(pipe),
    };
    let writer: AudioWriter | undefined;
    try {
      writer = await createAudioWriter(path, options);
      return new OutputFile(spec, bus, control, writer, pipe);
    } catch (error) {
      writer?.abort();
      pipe?.destroy();
      throw error;
    }
  }

  get isOpen(): boolean {
    return !this.failure && !this.pipe?.isBroken;
  }

  /** Takes the bus's next frames. */
  write(channels: readonly SampleArray[], busFrames: number): void {
    const sourceStart = Math.min(busFrames, Math.max(0, this.#spec.startFrame - this.#busFrame));
    const frames = busFrames - sourceStart;
    this.#busFrame += busFrames;
    if (frames === 0 || !this.isOpen) return;
    for (const channel of this.#block) channel.fill(0);
    while (this.#owedFrames > 0 && !this.#isBlocked) {
      const count = Math.min(this.#owedFrames, this.#bus.blockFrames);
      this.#sink.write(this.#block as Float32Array[], count);
      this.#owedFrames -= count;
    }
    if (this.#isBlocked) return this.#drop(frames);
    addRouted(this.#block, channels, this.#routes, { sourceStart, frames });
    this.#sink.write(this.#block as Float32Array[], frames);
  }

  /** Like tape: it records over what is there, and keeps the rest. A pipe or a compressed file just carries on. */
  locate(busFrame: number): void {
    if (busFrame === this.#busFrame) return;
    this.#busFrame = busFrame;
    if (!this.#writer.canSeek) return;
    const { startFrame, sampleRate } = this.#spec;
    this.#sink.end?.();
    this.#sink = this.#connect();
    this.#writer.seek(resampledFrames(Math.max(0, busFrame - startFrame), this.#bus.sampleRate, sampleRate));
  }

  /** Does all of `finish` that can fail for lack of space. */
  seal(): void {
    try {
      this.#sink.end?.();
    } finally {
      this.#writer.seal();
    }
  }

  /** Comes after `seal`. */
  async finish(): Promise<void> {
    this.#writer.finish();
    const { clippedSamples } = this.#writer;
    if (clippedSamples > 0) this.#control.warn(`${this.#name}: ${clippedSamples} samples clipped.`);
    if (this.#droppedFrames > 0)
      this.#control.warn(`${this.#name} was read too slowly, and lost ${this.#droppedFrames} frames.`);
    await this.pipe?.close(this.#control.signal);
  }

  abort(): void {
    this.#writer.abort();
    this.pipe?.destroy();
  }

  /** The sink is the writer itself where the rates are equal, and only then may a block be 64-bit. */
  #connect(): BlockSink {
    const { channelCount, sampleRate } = this.#spec;
    const options = { channelCount, fromRate: this.#bus.sampleRate, toRate: sampleRate };
    this.#scope.release();
    return this.#scope.run(() => resampling(options, this.#writer));
  }

  get #isBlocked(): boolean {
    if (!this.pipe || !this.#bus.isLive) return false;
    const { sampleRate, channelCount } = this.#spec;
    const frameBytes = channelCount * parseEncoding(outputLayout(this.#spec).encoding).bytes;
    return this.pipe.backlogBytes > BACKLOG_SECONDS * sampleRate * frameBytes;
  }

  #drop(frames: number): void {
    const { latePolicy } = this.#spec;
    if (latePolicy === 'error') {
      this.failure = new WavedeskError(`${this.#name} was read too slowly, and was closed.`);
      return;
    }
    if (this.#droppedFrames === 0) this.#control.warn(`${this.#name} is not being read fast enough.`);
    this.#droppedFrames += frames;
    if (latePolicy === 'sync') this.#owedFrames += frames;
  }
}
