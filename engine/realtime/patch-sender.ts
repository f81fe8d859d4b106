import { NO_PATCHES, type Patches } from '../sndiod/patch.ts';
import type { AudioLink } from './audio-link.ts';

/** Keeps the audio worker told of the patches to the audio server. */
export class PatchSender {
  readonly #audio: AudioLink;
  #patches = NO_PATCHES;
  #roundTripFrames = 0;

  constructor(audio: AudioLink) {
    this.#audio = audio;
    audio.on('restart', () => this.#send());
  }

  /** `roundTripFrames` is null during a take, which keeps the one that it began with. */
  follow(patches: Patches = NO_PATCHES, roundTripFrames: number | null): void {
    if (patches === this.#patches && (roundTripFrames ?? this.#roundTripFrames) === this.#roundTripFrames)
      return;
    this.#patches = patches;
    this.#roundTripFrames = roundTripFrames ?? this.#roundTripFrames;
    this.#send();
  }

  /** The peak of each channel of each sub-device that a track listens to, since the last call. */
  takePeaks(): Record<string, Float32Array> {
    const taken = [...this.#patches.inputs].map(([name, { peaks }]) => {
      const copy = Float32Array.from(peaks);
      peaks.fill(0);
      return [name, copy] as const;
    });
    return Object.fromEntries(taken);
  }

  #send(): void {
    this.#audio.send({ type: 'patches', patches: this.#patches, roundTripFrames: this.#roundTripFrames });
  }
}
