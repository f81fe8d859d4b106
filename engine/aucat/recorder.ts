import { CHUNK_FRAMES, type RecordedSource, type Report } from './protocol.ts';

/** Passes on the device's input, or the mix. It is told by stream frame where to start and stop. */
export class Recorder {
  readonly channelCount: number;
  readonly #source: RecordedSource;
  readonly #deviceChannels: number;
  readonly #report: Report;
  readonly #samples: Float32Array;
  /** In order. A null frame stops. */
  readonly #changes: { readonly streamFrame: number; readonly frame: number | null }[] = [];
  #heldFrames = 0;
  #isRecording = false;

  constructor(source: RecordedSource, deviceChannels: number, channelCount: number, report: Report) {
    this.#source = source;
    this.#deviceChannels = deviceChannels;
    this.channelCount = channelCount;
    this.#report = report;
    this.#samples = new Float32Array(CHUNK_FRAMES * channelCount);
  }

  /** Whether all that was played has come round. */
  get isIdle(): boolean {
    return !this.#isRecording && this.#changes.length === 0;
  }

  /** From `streamFrame` on, the input belongs at `frame`, or with null nowhere. */
  follow(streamFrame: number, frame: number | null): void {
    this.#changes.push({ streamFrame, frame });
  }

  /** Lost input is null, and is recorded as silence, which keeps every file in its place. */
  take(streamFrame: number, input: Float32Array | null, frames: number): void {
    for (let frame = 0; frame < frames; frame++) {
      while (this.#changes.length > 0 && this.#changes[0].streamFrame <= streamFrame + frame) this.#change();
      if (!this.#isRecording) continue;
      for (let channel = 0; channel < this.channelCount; channel++)
        this.#samples[this.#heldFrames * this.channelCount + channel] =
          input?.[frame * this.#deviceChannels + channel] ?? 0;
      if (++this.#heldFrames === CHUNK_FRAMES) this.flush();
    }
  }

  flush(): void {
    if (this.#heldFrames > 0 && this.channelCount > 0)
      this.#report({
        type: 'recorded',
        source: this.#source,
        samples: this.#samples,
        frames: this.#heldFrames,
      });
    this.#heldFrames = 0;
  }

  #change(): void {
    const [{ frame }] = this.#changes.splice(0, 1);
    this.flush();
    this.#isRecording = frame !== null;
    if (frame !== null) this.#report({ type: 'record-from', source: this.#source, frame });
  }
}
