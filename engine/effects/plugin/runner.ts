import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import { WavedeskError } from '../../errors.ts';
import { kernels } from '../../kernels/instance.ts';
import type { Block, EffectContext, Processor } from '../definition.ts';
import type { ParamValues } from '../parameters.ts';
import { firstSound } from '../silence.ts';
import { PluginLink } from './link.ts';
import { LATE_BLOCK, Reply, Request } from './packet.ts';
import { PlacedRing } from './placed-ring.ts';
import type { PluginBinding } from './types.ts';

/** What an export sends at once. In stereo it fits the buffer of a pipe, so that the writer need not wait. */
const EXPORT_BATCH_FRAMES = 4096;

function copyInto(
  targets: readonly Float32Array[],
  targetStart: number,
  sources: readonly Float32Array[],
  sourceStart: number,
  frames: number,
): void {
  for (let index = 0; index < sources.length; index++)
    kernels().copy(
      targets[index].byteOffset + 4 * targetStart,
      sources[index].byteOffset + 4 * sourceStart,
      frames,
    );
}

/**
 * Runs a plug-in in its own process, in blocks of one size that lie on a grid of the timeline. Each block of output is
 * put back where its input was, by the latency that the plug-in had for that block. In playback a block that the
 * plug-in does not deliver is replaced by its input.
 */
export class PluginRunner implements Processor {
  readonly latencyFrames: number;
  readonly #binding: PluginBinding;
  readonly #sampleRate: number;
  /** An instrument's sound joins the signal, and an effect's replaces it. */
  readonly #isInstrument: boolean;
  readonly #link: PluginLink;
  readonly #ticket: number;
  readonly #request: Request;
  readonly #reply: Reply;
  readonly #ring: PlacedRing;
  readonly #batchFrames: number;
  /** The values that the plug-in has, or NaN. */
  readonly #sent: Float64Array;
  #values: ParamValues = {};
  #haveValuesMoved = true;
  #state: 'fresh' | 'running' | 'gone' = 'fresh';
  /** These count frames of input from the start of the first block. */
  #batchStart = 0;
  #placedEnd = 0;
  #filledFrames = 0;
  #isAwaited = false;

  constructor(binding: PluginBinding, { sampleRate, channelCount }: EffectContext, isInstrument: boolean) {
    const { blockFrames, isExport, roomFrames, description } = binding;
    this.#batchFrames = isExport ? EXPORT_BATCH_FRAMES : blockFrames;
    const layout = { blockFrames, channelCount, blockCount: this.#batchFrames / blockFrames };
    this.latencyFrames = (isExport ? 2 : 1) * this.#batchFrames + roomFrames;
    this.#binding = binding;
    this.#sampleRate = sampleRate;
    this.#isInstrument = isInstrument;
    this.#link = new PluginLink(binding.link);
    this.#ticket = this.#link.claim();
    this.#request = new Request(
      layout,
      description.keyInputs > 0,
      description.params.length,
      description.takesNotes,
    );
    this.#reply = new Reply(layout);
    this.#ring = new PlacedRing(channelCount, this.latencyFrames + MAX_BLOCK_FRAMES);
    this.#sent = new Float64Array(description.params.length);
  }

  update(values: ParamValues): void {
    this.#values = values;
    this.#haveValuesMoved = true;
  }

  reset(): void {
    if (this.#isAwaited) this.#exchange(false);
    if (this.#state !== 'fresh') this.#ring.clear();
    this.#state = 'fresh';
  }

  process(block: Block): void {
    const { blockFrames } = this.#binding;
    const start = this.#state === 'fresh' ? this.#begin(block) : 0;
    const readPlace = this.#batchStart + this.#filledFrames - this.latencyFrames;
    for (let done = start, count; done < block.frames; done += count) {
      if (this.#filledFrames % blockFrames === 0) this.#openBlock(block, block.timelineFrame + done);
      count = Math.min(block.frames - done, blockFrames - (this.#filledFrames % blockFrames));
      this.#gather(block, done, count);
      if (this.#filledFrames === this.#batchFrames) this.#finishBatch();
    }
    this.#ring.take(readPlace, block.channels, start, block.frames - start);
  }

  /**
   * The silence before frame 0 is as long as the latency upstream, which differs between playback and an export. So the
   * plug-in is not given it. Returns the frame of this block at which it starts, or the block's end.
   */
  #begin(block: Block): number {
    const { frames, timelineFrame, notes } = block;
    const firstNote = notes && notes.count > 0 ? notes.offset(0) : frames;
    const start = timelineFrame >= 0 ? 0 : Math.min(-timelineFrame, firstSound(block, 0), firstNote);
    if (start === frames) return frames;
    const { blockFrames } = this.#binding;
    const gridFrame = Math.floor((timelineFrame + start) / blockFrames) * blockFrames;
    const request = this.#request;
    this.#state = 'running';
    this.#batchStart = this.#filledFrames = 0;
    this.#placedEnd = -Infinity;
    this.#forgetSent();
    request.empty();
    request.isReset = true;
    for (const channel of request.input) kernels().clear(channel.byteOffset, blockFrames);
    for (const channel of request.key) kernels().clear(channel.byteOffset, blockFrames);
    if (gridFrame < timelineFrame + start) this.#openBlock(block, gridFrame);
    this.#filledFrames = timelineFrame + start - gridFrame;
    return start;
  }

  #forgetSent(): void {
    this.#sent.fill(NaN);
    this.#haveValuesMoved = true;
  }

  #openBlock(block: Block, timelineFrame: number): void {
    const { blockFrames, description, paramIndices } = this.#binding;
    this.#request.place(this.#filledFrames / blockFrames, timelineFrame, block, this.#sampleRate);
    if (!this.#haveValuesMoved) return;
    this.#haveValuesMoved = false;
    for (let index = 0; index < paramIndices.length; index++) {
      const value = Number(this.#values[description.params[index].id]);
      if (value === this.#sent[index] || paramIndices[index] < 0) continue;
      this.#request.addValue(this.#filledFrames, paramIndices[index], (this.#sent[index] = value));
    }
  }

  #gather({ channels, sidechain, notes }: Block, start: number, frames: number): void {
    const request = this.#request;
    const filled = this.#filledFrames;
    if (this.#isInstrument) this.#ring.add(this.#batchStart + filled, channels, start, frames);
    else copyInto(request.input, filled, channels, start, frames);
    if (sidechain && request.key.length > 0) {
      copyInto(request.key, filled, sidechain, start, frames);
      request.keyChannelCount = sidechain.length;
    }
    for (let index = 0; notes && this.#binding.description.takesNotes && index < notes.count; index++) {
      const offset = notes.offset(index) - start;
      if (offset >= 0 && offset < frames)
        request.addMidi(filled + offset, notes.status(index), notes.data1(index), notes.data2(index));
    }
    this.#filledFrames += frames;
  }

  #finishBatch(): void {
    const { isExport, title } = this.#binding;
    const hasReply = !isExport || this.#isAwaited;
    const isAnswered = this.#state === 'running' && this.#exchange(true);
    if (isExport && !isAnswered) throw new WavedeskError(`${title} has stopped.`);
    if (!isAnswered) this.#reply.latencies.fill(LATE_BLOCK);
    if (hasReply) this.#placeReply(this.#batchStart - (isExport ? this.#batchFrames : 0));
    if (isAnswered) this.#request.empty();
    else this.#dropRequest();
    this.#batchStart += this.#batchFrames;
    this.#filledFrames = 0;
  }

  /** Its values go with the next one, and so does a reset. */
  #dropRequest(): void {
    const { isReset } = this.#request;
    this.#request.empty();
    this.#request.isReset = isReset;
    this.#forgetSent();
  }

  /** An export collects the last reply before it sends, so that only one side at a time can be waiting to write. */
  #exchange(isSending: boolean): boolean {
    const link = this.#link;
    const { isExport } = this.#binding;
    if (!link.take(this.#ticket)) return false;
    const isSound =
      (!this.#isAwaited || this.#reply.receive(link)) &&
      (!isSending || (this.#request.send(link) && (isExport || this.#reply.receive(link))));
    link.release();
    this.#isAwaited = isSound && isSending && isExport;
    if (!isSound) this.#state = 'gone';
    return isSound;
  }

  #placeReply(batchStart: number): void {
    const { blockFrames, roomFrames, isExport, title } = this.#binding;
    const { latencies, output } = this.#reply;
    for (let index = 0, start = 0; index < latencies.length; index++, start += blockFrames) {
      const latency = latencies[index];
      if (isExport && latency > roomFrames) {
        throw new WavedeskError(
          `${title} raised its latency to ${latency} frames in mid-export, and there was room for ${roomFrames}.`,
        );
      }
      const isLate = latency === LATE_BLOCK;
      const place = batchStart + start - (isLate ? 0 : Math.min(latency, roomFrames));
      // When the latency has grown, what comes first has been heard already.
      const repeated = Math.min(blockFrames, Math.max(0, this.#placedEnd - place));
      this.#ring.add(
        place + repeated,
        isLate ? this.#request.input : output,
        start + repeated,
        blockFrames - repeated,
      );
      this.#placedEnd = Math.max(this.#placedEnd, place + blockFrames);
    }
  }
}
