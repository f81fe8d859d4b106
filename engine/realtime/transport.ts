import type { AudioLink } from './audio-link.ts';
import type { NoteClock } from './notes/note-clock.ts';
import type { Run } from './protocol.ts';
import { wallClockMs, type Leg, type SharedClock } from './rings/shared-clock.ts';
import type { DeviceStatus } from './types.ts';

export interface TransportHost {
  readonly sampleRate: number;
  device(): DeviceStatus;
}

/** The main thread's side of the transport. It changes at once, and the audio thread follows. */
export class Transport implements NoteClock {
  /** Where it was last started, stopped or located. */
  frame = 0;
  /** Null while stopped. */
  run: Run | null = null;
  #reviewSpeed = 1;
  /** What the audio thread was last told. It is 1 while stopped, so that inputs can be heard and captured. */
  #speed = 1;
  readonly #audio: AudioLink;
  readonly #clock: SharedClock;
  readonly #host: TransportHost;
  #runCount = 0;

  constructor(audio: AudioLink, clock: SharedClock, host: TransportHost) {
    this.#audio = audio;
    this.#clock = clock;
    this.#host = host;
    audio.on('restart', () => this.#resend());
  }

  /** The stream frame that is arriving at the inputs, and that the next block will bring. */
  get arrivingStreamFrame(): number {
    const { streamFrame, wallMs } = this.#clock.read();
    const sinceFrames = ((wallClockMs() - wallMs) * this.#host.sampleRate) / 1000;
    return Math.round(streamFrame + this.#speed * Math.min(this.#host.device().blockFrames, sinceFrames));
  }

  /** The stream frame that is leaving the speakers. */
  get heardStreamFrame(): number {
    const { blockFrames, roundTripFrames } = this.#host.device();
    // About half of the round trip lies on the way out.
    return Math.round(
      this.arrivingStreamFrame - this.#speed * (blockFrames + Math.max(0, roundTripFrames) / 2),
    );
  }

  get heardFrame(): number {
    return (this.run && this.#clock.timelineAt(this.run.run, this.heardStreamFrame)) ?? this.frame;
  }

  legsFrom(streamFrame: number): Leg[] {
    return this.#clock.legsFrom(streamFrame);
  }

  get reviewSpeed(): number {
    return this.#reviewSpeed;
  }

  set reviewSpeed(speed: number) {
    this.#reviewSpeed = speed;
    this.#sendSpeed();
  }

  /** An end that lies behind the start is no end. */
  roll(frame: number, untilFrame: number | null, countInFrames = 0): Run {
    const until = untilFrame !== null && untilFrame >= frame ? Math.round(untilFrame) : null;
    this.frame = frame;
    this.run = { run: ++this.#runCount, frame, untilFrame: until, countInFrames };
    this.#sendSpeed();
    this.#audio.send({ type: 'roll', ...this.run });
    return this.run;
  }

  park(frame: number, type: 'park' | 'scrub' = 'park'): void {
    this.frame = frame;
    this.run = null;
    this.#audio.send({ type, frame });
    this.#sendSpeed();
  }

  #sendSpeed(): void {
    const speed = this.run ? this.#reviewSpeed : 1;
    if (speed !== this.#speed) this.#audio.send({ type: 'review', speed: (this.#speed = speed) });
  }

  #resend(): void {
    this.#speed = 1;
    this.#sendSpeed();
    if (this.run === null) return this.park(this.frame);
    const leg = this.#clock.legsFrom(Infinity).at(0);
    this.#audio.send({ type: leg?.run === this.run.run ? 'resume' : 'roll', ...this.run });
  }
}
