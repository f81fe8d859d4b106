import { statfs } from 'node:fs/promises';
import { areEqual } from '../../session/diff.ts';
import type { ArmedTrack } from '../../store/pending-takes.ts';
import type { AudioLink } from '../audio-link.ts';
import { allocateHistory, type InputHistories } from '../rings/input-history.ts';
import type { SharedClock } from '../rings/shared-clock.ts';
import { framesThatFit } from './disk-space.ts';

const SPACE_CHECK_MS = 2000;

/** Keeps a history for each input that an armed track listens to, and an eye on the room for them on the disk. */
export class ArmedInputs {
  tracks: readonly ArmedTrack[] = [];
  histories: InputHistories = new Map();
  /** The stream frame from which the oldest history has been filled. */
  sinceFrame = 0;
  secondsLeft: number | null = null;
  readonly #audio: AudioLink;
  readonly #clock: SharedClock;
  readonly #sampleRate: number;
  readonly #onSpace: () => void;
  #folder = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(audio: AudioLink, clock: SharedClock, sampleRate: number, onSpace: () => void) {
    this.#audio = audio;
    this.#clock = clock;
    this.#sampleRate = sampleRate;
    this.#onSpace = onSpace;
    audio.on('restart', () => this.#send());
  }

  arm(folder: string, tracks: readonly ArmedTrack[]): void {
    if (folder === this.#folder && areEqual(tracks, this.tracks)) return;
    const kept = folder === this.#folder ? this.histories : new Map<number, Float32Array>();
    const inputs = [...new Set(tracks.flatMap((track) => track.inputs))];
    if (!inputs.some((input) => kept.has(input))) this.sinceFrame = this.#clock.read().streamFrame;
    this.#folder = folder;
    this.tracks = tracks;
    this.histories = new Map(
      inputs.map((input) => [input, kept.get(input) ?? allocateHistory(this.#sampleRate)]),
    );
    this.#send();
    void this.#checkSpace();
  }

  close(): void {
    this.tracks = [];
    clearTimeout(this.#timer);
  }

  #send(): void {
    this.#audio.sendParcel({ type: 'histories', histories: this.histories });
  }

  async #checkSpace(): Promise<void> {
    const stats = this.tracks.length > 0 ? await statfs(this.#folder).catch(() => null) : null;
    const seconds =
      stats && this.tracks.length > 0 ? framesThatFit(stats, this.tracks) / this.#sampleRate : NaN;
    // In whole minutes while there are many, so that an idle app has nothing new to say.
    const step = seconds > 3600 ? 60 : 1;
    const secondsLeft = Number.isFinite(seconds) ? step * Math.floor(seconds / step) : null;
    clearTimeout(this.#timer);
    if (this.tracks.length > 0) this.#timer = setTimeout(() => void this.#checkSpace(), SPACE_CHECK_MS);
    if (secondsLeft === this.secondsLeft) return;
    this.secondsLeft = secondsLeft;
    this.#onSpace();
  }
}
