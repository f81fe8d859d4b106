import { statfs } from 'node:fs/promises';
import { areEqual } from '../../session/diff.ts';
import { inputIdsOf, type InputId } from '../../session/sub-devices.ts';
import type { Session } from '../../session/types.ts';
import type { ArmedTrack } from '../../store/pending-takes.ts';
import type { AudioLink } from '../audio-link.ts';
import { HISTORY_SECONDS, allocateHistory, type InputHistories } from '../rings/input-history.ts';
import type { SharedClock } from '../rings/shared-clock.ts';
import type { EngineEvent, Programme } from '../types.ts';
import { framesThatFit } from './disk-space.ts';

const SPACE_CHECK_MS = 2000;
const LOW_SPACE_SECONDS = 300;

interface SpaceListener {
  emit(event: EngineEvent): void;
  onSpace(): void;
}

/** Keeps a history for each input that an armed track listens to, and an eye on the room for them on the disk. */
export class ArmedInputs {
  tracks: readonly ArmedTrack[] = [];
  histories: InputHistories = new Map();
  secondsLeft: number | null = null;
  readonly #audio: AudioLink;
  readonly #clock: SharedClock;
  readonly #sampleRate: number;
  readonly #listener: SpaceListener;
  /** The stream frame from which the oldest history has been filled. */
  #sinceFrame = 0;
  /** The takes that have been made of the histories, oldest first. */
  #kept: { readonly files: readonly string[]; readonly toFrame: number }[] = [];
  #folder = '';
  #timer: NodeJS.Timeout | undefined;

  constructor(audio: AudioLink, clock: SharedClock, sampleRate: number, listener: SpaceListener) {
    this.#audio = audio;
    this.#clock = clock;
    this.#sampleRate = sampleRate;
    this.#listener = listener;
    audio.on('restart', () => this.#send());
  }

  static tracksOf(programme: Programme | null): ArmedTrack[] {
    const tracks =
      programme?.session.tracks.filter(
        ({ armed, inputs, instrument }) => armed && !instrument && inputs.length > 0,
      ) ?? [];
    return tracks.map(({ id, name, inputs, subDevice }) => ({ id, name, inputs, subDevice }));
  }

  follow(programme: Programme | null): void {
    this.#arm(programme?.folder ?? '', ArmedInputs.tracksOf(programme));
  }

  /** Adds a track, and lets go of none. */
  include(track: ArmedTrack): void {
    this.#arm(this.#folder, [...this.tracks.filter(({ id }) => id !== track.id), track]);
  }

  noteKept(files: readonly string[], toFrame: number): void {
    const oldestFrame = toFrame - HISTORY_SECONDS * this.#sampleRate;
    this.#kept = [...this.#kept.filter((take) => take.toFrame > oldestFrame), { files, toFrame }];
  }

  /** Where a capture up to `toFrame` starts: after the last take that the session still holds, so that undo frees it. */
  oldestUnkeptFrame({ tracks }: Session, toFrame: number): number {
    const used = new Set(tracks.flatMap(({ clips, takes }) => [...clips, ...takes].map(({ file }) => file)));
    const keptFrame = this.#kept.findLast(({ files }) => files.some((file) => used.has(file)))?.toFrame ?? 0;
    return Math.min(
      toFrame,
      Math.max(this.#sinceFrame, keptFrame, toFrame - HISTORY_SECONDS * this.#sampleRate),
    );
  }

  close(): void {
    this.tracks = [];
    clearTimeout(this.#timer);
  }

  #arm(folder: string, tracks: readonly ArmedTrack[]): void {
    if (folder === this.#folder && areEqual(tracks, this.tracks)) return;
    const kept = folder === this.#folder ? this.histories : new Map<InputId, Float32Array>();
    const inputs = [...new Set(tracks.flatMap(inputIdsOf))];
    if (!inputs.some((input) => kept.has(input))) this.#sinceFrame = this.#clock.read().streamFrame;
    this.#folder = folder;
    this.tracks = tracks;
    this.histories = new Map(
      inputs.map((input) => [input, kept.get(input) ?? allocateHistory(this.#sampleRate)]),
    );
    this.#send();
    void this.#checkSpace();
  }

  #send(): void {
    this.#audio.send({ type: 'histories', histories: this.histories });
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
    const wasAmple = (this.secondsLeft ?? Infinity) >= LOW_SPACE_SECONDS;
    this.secondsLeft = secondsLeft;
    if (wasAmple && secondsLeft !== null && secondsLeft < LOW_SPACE_SECONDS) {
      const time = secondsLeft < 120 ? `${secondsLeft} s` : `${Math.floor(secondsLeft / 60)} minutes`;
      this.#listener.emit({
        type: 'notice',
        level: 'warning',
        text: `The disk has room for ${time} of recording.`,
      });
    }
    this.#listener.onSpace();
  }
}
