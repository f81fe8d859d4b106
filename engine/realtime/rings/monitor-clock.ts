import { SharedFrame } from '../../scheduler/shared-frame.ts';

const [END_FRAME, CHANNEL_COUNT, DELAY_FRAMES, WORDS] = [0, 2, 3, 4];

/** What the threads that render monitored tracks need to know of the device's input. The audio thread writes it. */
export class MonitorClock {
  readonly memory: SharedArrayBuffer;
  /** The stream frame up to which input has arrived. */
  readonly endFrame: SharedFrame;
  readonly #words: Int32Array;

  constructor(memory = new SharedArrayBuffer(4 * WORDS)) {
    this.memory = memory;
    this.#words = new Int32Array(memory);
    this.endFrame = new SharedFrame(this.#words, END_FRAME);
  }

  get channelCount(): number {
    return this.#words[CHANNEL_COUNT];
  }

  /** How long after it has arrived an input is played. */
  get delayFrames(): number {
    return this.#words[DELAY_FRAMES];
  }

  describe(channelCount: number, delayFrames: number): void {
    this.#words[CHANNEL_COUNT] = channelCount;
    this.#words[DELAY_FRAMES] = delayFrames;
  }
}
