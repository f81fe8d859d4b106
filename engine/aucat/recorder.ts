import { CHUNK_FRAMES, type Report } from './protocol.ts';

/** Passes on the device's input. It starts and stops a round trip after playback, so that the two line up. */
export class Recorder {
  readonly #deviceChannels: number;
  readonly #channelCount: number;
  readonly #delayFrames: number;
  readonly #report: Report;
  readonly #samples: Float32Array;
  /** In order of the device's clock. A null frame stops. */
  readonly #changes: { readonly clock: number; readonly frame: number | null }[] = [];
  #clock = 0;
  #heldFrames = 0;
  #isRecording = false;

  constructor(deviceChannels: number, channelCount: number, delayFrames: number, report: Report) {
    this.#deviceChannels = deviceChannels;
    this.#channelCount = channelCount;
    this.#delayFrames = delayFrames;
    this.#report = report;
    this.#samples = new Float32Array(CHUNK_FRAMES * channelCount);
  }

  /** Whether all that was played has come round. */
  get isIdle(): boolean {
    return !this.#isRecording && this.#changes.length === 0;
  }

  /** Says that playback starts at `frame` with the next block, or with null that it stops. */
  follow(frame: number | null): void {
    this.#changes.push({ clock: this.#clock + this.#delayFrames, frame });
  }

  take(input: Float32Array, frames: number): void {
    for (let frame = 0; frame < frames; frame++, this.#clock++) {
      while (this.#changes.at(0)?.clock === this.#clock) this.#change();
      if (!this.#isRecording) continue;
      for (let channel = 0; channel < this.#channelCount; channel++)
        this.#samples[this.#heldFrames * this.#channelCount + channel] =
          input[frame * this.#deviceChannels + channel];
      if (++this.#heldFrames === CHUNK_FRAMES) this.flush();
    }
  }

  flush(): void {
    if (this.#heldFrames > 0 && this.#channelCount > 0)
      this.#report({ type: 'recorded', samples: this.#samples, frames: this.#heldFrames });
    this.#heldFrames = 0;
  }

  #change(): void {
    const [{ frame }] = this.#changes.splice(0, 1);
    this.flush();
    this.#isRecording = frame !== null;
    if (frame !== null) this.#report({ type: 'record-from', frame });
  }
}
