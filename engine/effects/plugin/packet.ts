// What crosses to a plug-in's process and back. native/plugins/audio.h is the other end, and says what each field means.
import { allocateFloat32, kernelSubarray, unscoped } from '../../kernels/memory.ts';
import type { Block } from '../definition.ts';
import type { PluginLink } from './link.ts';

const HEAD_WORDS = 4;
const TRANSPORT_DOUBLES = 8;
const EVENT_BYTES = 16;
const MIDI_EVENT = -1;
export const LATE_BLOCK = -1;
export const MOST_KEY_CHANNELS = 8;
/** In each block. */
const MOST_NOTES = 2048;

interface Layout {
  readonly blockCount: number;
  readonly blockFrames: number;
  readonly channelCount: number;
}

const bytesOf = (words: Float32Array): Uint8Array =>
  new Uint8Array(words.buffer, words.byteOffset, words.byteLength);

function channelsIn(words: Float32Array, start: number, count: number, frames: number): Float32Array[] {
  return Array.from({ length: count }, (_, index) => kernelSubarray(words, start + index * frames));
}

/** Built in place, in kernel memory. No method allocates. */
export class Request {
  readonly input: readonly Float32Array[];
  readonly key: readonly Float32Array[];
  keyChannelCount = 0;
  isReset = false;
  readonly #layout: Layout;
  /** Kept because its memory is freed with it. */
  readonly #words: Float32Array;
  readonly #bytes: Uint8Array;
  readonly #head: Uint32Array;
  readonly #transports: Float64Array;
  readonly #eventBytes: Uint8Array;
  readonly #events: DataView;
  #eventCount = 0;

  constructor(layout: Layout, takesKey: boolean, paramCount: number, takesNotes: boolean) {
    const { blockCount, blockFrames, channelCount } = layout;
    const frames = blockCount * blockFrames;
    const audioStart = HEAD_WORDS + 2 * TRANSPORT_DOUBLES * blockCount;
    const keyCount = takesKey ? MOST_KEY_CHANNELS : 0;
    const words = (this.#words = allocateFloat32(audioStart + (channelCount + keyCount) * frames));
    this.#layout = layout;
    this.#bytes = bytesOf(words);
    this.#head = new Uint32Array(words.buffer, words.byteOffset, HEAD_WORDS);
    this.#transports = new Float64Array(
      words.buffer,
      words.byteOffset + 4 * HEAD_WORDS,
      TRANSPORT_DOUBLES * blockCount,
    );
    this.input = channelsIn(words, audioStart, channelCount, frames);
    this.key = channelsIn(words, audioStart + channelCount * frames, keyCount, frames);
    this.#eventBytes = new Uint8Array(
      EVENT_BYTES * blockCount * (paramCount + (takesNotes ? MOST_NOTES : 0)),
    );
    this.#events = new DataView(this.#eventBytes.buffer);
  }

  /** Where one of its blocks begins, as `source` sees the timeline. */
  place(blockIndex: number, timelineFrame: number, source: Block, sampleRate: number): void {
    const { tempo, tempoBpm, heldFrame = null } = source;
    const frame = heldFrame ?? timelineFrame;
    const beat = tempo ? tempo.beatAt(frame) : (frame * tempoBpm) / (60 * sampleRate);
    const bar = tempo ? tempo.barAt(beat) : Math.floor(beat / 4);
    const metre = tempo?.metreAt(beat);
    const transports = this.#transports;
    let at = TRANSPORT_DOUBLES * blockIndex;
    transports[at++] = frame;
    transports[at++] = beat;
    transports[at++] = tempo ? tempo.bpmAt(frame) : tempoBpm;
    transports[at++] = bar;
    transports[at++] = tempo ? tempo.beatOfBar(bar) : 4 * bar;
    transports[at++] = metre?.beatsPerBar ?? 4;
    transports[at++] = metre?.beatUnit ?? 4;
    transports[at] = Number(heldFrame === null);
  }

  addValue(frame: number, param: number, value: number): void {
    const at = EVENT_BYTES * this.#eventCount;
    if (at === this.#eventBytes.length) return;
    this.#events.setUint32(at, frame, true);
    this.#events.setInt32(at + 4, param, true);
    this.#events.setFloat64(at + 8, value, true);
    this.#eventCount++;
  }

  addMidi(frame: number, status: number, data1: number, data2: number): void {
    this.addValue(frame, MIDI_EVENT, status | (data1 << 8) | (data2 << 16));
  }

  send(link: PluginLink): boolean {
    const { blockCount, blockFrames } = this.#layout;
    const head = this.#head;
    head[0] = blockCount;
    head[1] = this.keyChannelCount;
    head[2] = this.#eventCount;
    head[3] = Number(this.isReset);
    const unusedBytes = 4 * (this.key.length - this.keyChannelCount) * blockCount * blockFrames;
    return (
      link.write(this.#bytes, this.#words.byteLength - unusedBytes) &&
      link.write(this.#eventBytes, EVENT_BYTES * this.#eventCount)
    );
  }

  /** Its audio stays, to be overwritten. */
  empty(): void {
    this.#eventCount = this.keyChannelCount = 0;
    this.isReset = false;
  }
}

const replies = new Map<string, Reply>();

export class Reply {
  /** For each block, or LATE_BLOCK where it has no output. */
  readonly latencies: Int32Array;
  readonly output: readonly Float32Array[];
  readonly #words: Float32Array;
  readonly #bytes: Uint8Array;

  constructor({ blockCount, blockFrames, channelCount }: Layout) {
    const words = (this.#words = allocateFloat32(blockCount * (1 + channelCount * blockFrames)));
    this.#bytes = bytesOf(words);
    this.latencies = new Int32Array(words.buffer, words.byteOffset, blockCount);
    this.output = channelsIn(words, blockCount, channelCount, blockCount * blockFrames);
  }

  /** A reply is used as soon as it is read, so a thread needs one of each shape, which stays in the processor's cache. */
  static sharedFor(layout: Layout): Reply {
    const key = JSON.stringify(layout);
    const reply = replies.get(key) ?? unscoped(() => new Reply(layout));
    replies.set(key, reply);
    return reply;
  }

  receive(link: PluginLink): boolean {
    return link.read(this.#bytes, this.#words.byteLength);
  }
}
