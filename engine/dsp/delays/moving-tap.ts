import { CONTROL_FRAMES, Ramp } from '../ramp.ts';
import { clamp } from '../units.ts';
import type { DelayLine } from './delay-line.ts';

const FADE_SECONDS = 0.01;
/** A change of speed by more than this, in frames of delay for each control step, is heard as a click or a chirp. */
const MOST_SWERVE = 0.5;

/**
 * Reads delay lines at a delay that moves. It slides, and so bends the pitch, for as long as the delay moves smoothly.
 * Where that would swerve, it coasts on and fades to a second tap.
 */
export class MovingTap {
  wantedFrames = 0;
  readonly #shortestFrames: number;
  readonly #longestFrames: number;
  readonly #fadeFrames: number;
  readonly #ramp = new Ramp();
  #delayFrames = 0;
  /** In frames for each control step. */
  #speed = 0;
  #isFollowing = true;
  #wantedBefore = 0;
  #moveBefore = 0;
  #oldDelayFrames = 0;
  #oldSpeed = 0;
  #oldShare = 0;
  #fadeFramesLeft = 0;

  constructor(shortestFrames: number, longestFrames: number, sampleRate: number) {
    this.#shortestFrames = shortestFrames;
    this.#longestFrames = longestFrames;
    this.#fadeFrames = Math.ceil(FADE_SECONDS * sampleRate);
  }

  /** Jumps to the wanted delay. */
  settle(): void {
    this.#ramp.moveTo((this.#wantedBefore = this.wantedFrames));
    this.#ramp.settle();
    this.#speed = this.#moveBefore = this.#fadeFramesLeft = this.#oldShare = 0;
    this.#isFollowing = true;
  }

  /** Call it at each control point. */
  steer(): void {
    const ramp = this.#ramp;
    const move = this.wantedFrames - this.#wantedBefore;
    const isSmooth = Math.abs(move - this.#moveBefore) <= MOST_SWERVE;
    this.#isFollowing &&= isSmooth;
    if (!this.#isFollowing && this.#fadeFramesLeft === 0) {
      this.#oldDelayFrames = ramp.value;
      this.#oldSpeed = this.#speed;
      this.#fadeFramesLeft = this.#fadeFrames;
      this.#isFollowing = isSmooth;
      this.#speed = 0;
      ramp.moveTo(this.#wantedBefore);
      ramp.settle();
    }
    if (this.#isFollowing) this.#speed = move;
    const coasted = clamp(ramp.target + this.#speed, this.#shortestFrames, this.#longestFrames);
    ramp.moveTo(this.#isFollowing ? this.wantedFrames : coasted);
    this.#wantedBefore = this.wantedFrames;
    this.#moveBefore = move;
  }

  /** Call it before each frame is read. */
  advance(): void {
    this.#delayFrames = this.#ramp.next();
    if (this.#fadeFramesLeft === 0) return;
    this.#oldShare = (1 - Math.cos((Math.PI * --this.#fadeFramesLeft) / this.#fadeFrames)) / 2;
    this.#oldDelayFrames = Math.max(
      this.#shortestFrames,
      this.#oldDelayFrames + this.#oldSpeed / CONTROL_FRAMES,
    );
  }

  read(line: DelayLine): number {
    const sample = line.read(this.#delayFrames);
    return this.#oldShare === 0
      ? sample
      : sample + this.#oldShare * (line.read(this.#oldDelayFrames) - sample);
  }
}
