import { AttackFinder } from '../listening/attack-finder.ts';
import type { HeldAudio } from '../listening/held-audio.ts';

/** How much of the source plays unstretched before an attack, and after it. */
const RIGID_SECONDS = 0.024;
/** How far from an attack, in the source, the time that this takes has been made up. */
const REACH_SECONDS = 0.064;
/** The most of that reach that may be rigid, which leaves the rest to make up the time in. */
const RIGID_SHARE = 0.75;
/** More than can lie within two reaches, and a power of two. */
const KEPT_ATTACKS = 64;

/**
 * Bends a time map so that each attack, with a little on either side, plays at its own speed, and starts just
 * when the map says. Nothing here allocates as it runs.
 */
export class AttackWarp {
  /** How far past the mapped frame the audio is read. */
  readonly lookAheadFrames: number;
  /** The most that a frame is moved from where the map has it. */
  readonly greatestBendFrames: number;
  /** The attack that is nearest to the latest frame. It may be infinitely far. */
  attackFrame = Infinity;
  readonly #finder: AttackFinder;
  readonly #reachFrames: number;
  readonly #rigidFrames: number;
  readonly #endFrame: number;
  readonly #attacks = new Float64Array(KEPT_ATTACKS);
  #count = 0;

  /** The end of the source is kept in place as an attack is. */
  constructor(audio: HeldAudio, sampleRate: number, endFrame = Infinity) {
    this.#finder = new AttackFinder(audio, sampleRate);
    this.#rigidFrames = RIGID_SECONDS * sampleRate;
    this.#endFrame = endFrame;
    this.#reachFrames = Math.ceil(REACH_SECONDS * sampleRate);
    this.lookAheadFrames = this.#reachFrames + this.#finder.lookAheadFrames;
    this.greatestBendFrames = Math.ceil(RIGID_SHARE * this.#reachFrames);
  }

  restart(mappedFrame: number): void {
    this.#finder.restart(mappedFrame - 2 * this.#reachFrames);
    this.#count = 0;
  }

  /** The frame to play in place of `mappedFrame`, where the map makes the source `factor` times as long. */
  bend(mappedFrame: number, factor: number): number {
    const reach = this.#reachFrames;
    const finder = this.#finder;
    while (finder.searchedFrame < mappedFrame + reach)
      if (finder.step()) this.#attacks[this.#count++ % KEPT_ATTACKS] = finder.attackFrame;
    let earlier = mappedFrame < this.#endFrame ? -Infinity : this.#endFrame;
    let later = mappedFrame < this.#endFrame ? this.#endFrame : Infinity;
    for (let index = Math.min(this.#count, KEPT_ATTACKS) - 1; index >= 0; index--) {
      const attack = this.#attacks[index];
      if (attack <= mappedFrame) earlier = Math.max(earlier, attack);
      else if (attack < mappedFrame + reach) later = Math.min(later, attack);
    }
    const attack = mappedFrame - earlier < later - mappedFrame ? earlier : later;
    const distance = Math.abs(mappedFrame - attack);
    const room = Math.min(reach, (later - earlier) / 2);
    // Measured along the map, as `distance` is.
    const rigid = Math.min(this.#rigidFrames / factor, (RIGID_SHARE * room) / Math.max(1, factor));
    this.attackFrame = attack;
    if (distance >= room) return mappedFrame;
    const lead = distance <= rigid ? distance : (rigid * (room - distance)) / (room - rigid);
    return mappedFrame + Math.sign(mappedFrame - attack) * lead * (factor - 1);
  }
}
