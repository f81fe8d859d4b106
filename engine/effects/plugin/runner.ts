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
  readonly #link: PluginLink;
  readonly #ticket: number;
  readonly #request: Request;
  readonly #reply: Reply;
  readonly #ring: PlacedRing;
  /** An instrument's sound joins the signal, which waits here. An effect's replaces it. */
  readonly #dry: PlacedRing | null;
  readonly #batchFrames: number;
  /** The values that the plug-in has, or NaN. */
  readonly #sent: Float64Array;
  #values: ParamValues = {};
  #haveValuesMoved = true;
  #state: 'fresh' | 'running' | 'gone' = 'fresh';
  /** In frames of input from the start of the first block. */
  #batchStart = 0;
  #filledFrames = 0;
  #isAwaited = false;

  constructor(binding: PluginBinding, { sampleRate, channelCount }: EffectContext, isInstrument: boolean) {
    const { blockFrames, isExport, roomFrames, description } = binding;
    this.#batchFrames = isExport ? EXPORT_BATCH_FRAMES : blockFrames;
    const layout = { blockFrames, channelCount, blockCount: this.#batchFrames / blockFrames };
    this.latencyFrames = (isExport ? 2 : 1) * this.#batchFrames + roomFrames;
    this.#binding = binding;
    this.#sampleRate = sampleRate;
    this.#link = new PluginLink(binding.link);
    this.#ticket = this.#link.claim();
    this.#request = new Request(
      layout,
      description.keyInputs > 0,
      description.params.length,
      description.takesNotes,
    );
    this.#reply = Reply.sharedFor(layout);
    this.#ring = new PlacedRing(channelCount, this.latencyFrames + MAX_BLOCK_FRAMES);
    this.#dry = isInstrument ? new PlacedRing(channelCount, this.latencyFrames + MAX_BLOCK_FRAMES) : null;
    this.#sent = new Float64Array(description.params.length);
  }

  update(values: ParamValues): void {
    this.#values = values;
    this.#haveValuesMoved = true;
  }

  reset(): void {
    if (this.#isAwaited) this.#exchange(false);
    this.#ring.clear();
    this.#dry?.clear();
    this.#state = 'fresh';
  }

  process(block: Block): void {
    const { blockFrames } = this.#binding;
    const start = this.#state === 'fresh' ? this.#begin(block) : 0;
    const readPlace = this.#batchStart + this.#filledFrames - this.latencyFrames;
    for (let done = start, count; done < block.frames; done += count) {
      const filled = this.#filledFrames;
      count = Math.min(block.frames - done, this.#batchFrames - filled);
      for (let at = Math.ceil(filled / blockFrames) * blockFrames; at < filled + count; at += blockFrames)
        this.#openBlock(block, at, block.timelineFrame + done + at - filled);
      this.#gather(block, done, count);
      if (this.#filledFrames === this.#batchFrames) this.#finishBatch();
    }
    this.#ring.read(readPlace, block.channels, start, block.frames - start, false);
    this.#dry?.read(readPlace, block.channels, start, block.frames - start, true);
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
    this.#forgetSent();
    request.empty();
    request.isReset = true;
    for (const channel of request.input) kernels().clear(channel.byteOffset, blockFrames);
    for (const channel of request.key) kernels().clear(channel.byteOffset, blockFrames);
    if (gridFrame < timelineFrame + start) this.#openBlock(block, 0, gridFrame);
    this.#filledFrames = timelineFrame + start - gridFrame;
    return start;
  }

  #forgetSent(): void {
    this.#sent.fill(NaN);
    this.#haveValuesMoved = true;
  }

  #openBlock(block: Block, at: number, timelineFrame: number): void {
    const { blockFrames, description, paramIndices } = this.#binding;
    this.#request.place(at / blockFrames, timelineFrame, block, this.#sampleRate);
    if (!this.#haveValuesMoved) return;
    this.#haveValuesMoved = false;
    for (let index = 0; index < paramIndices.length; index++) {
      const value = Number(this.#values[description.params[index].id]);
      if (value === this.#sent[index] || paramIndices[index] < 0) continue;
      this.#request.addValue(at, paramIndices[index], (this.#sent[index] = value));
    }
  }

  #gather({ channels, sidechain, notes }: Block, start: number, frames: number): void {
    const request = this.#request;
    const filled = this.#filledFrames;
    if (this.#dry) this.#dry.put(this.#batchStart + filled, channels, start, frames);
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
    for (let first = 0, end = 1; first < latencies.length; first = end++) {
      const latency = latencies[first];
      while (end < latencies.length && latencies[end] === latency) end++;
      if (isExport && latency > roomFrames) {
        throw new WavedeskError(
          `${title} raised its latency to ${latency} frames in mid-export, and there was room for ${roomFrames}.`,
        );
      }
      const isLate = latency === LATE_BLOCK;
      const start = first * blockFrames;
      const place = batchStart + start - (isLate ? 0 : Math.min(latency, roomFrames));
      this.#ring.put(place, isLate ? this.#request.input : output, start, (end - first) * blockFrames);
    }
  }
}
