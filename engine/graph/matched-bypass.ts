import { BlockDelay } from '../dsp/block-delay.ts';
import { RunningLoudness } from '../dsp/loudness/running.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../dsp/ramp.ts';
import { clamp, dbToGain } from '../dsp/units.ts';
import type { Block } from '../effects/definition.ts';
import { MemoryScope, allocateChannels } from '../kernels/memory.ts';
import type { Channels } from './channels.ts';
import { CROSSFADE_FRAMES, crossfade } from './crossfader.ts';
import type { SlotStage, SlotTap } from './slot.ts';

/** Long enough that the matching gain follows the music's loudness and not its beats. */
const AVERAGING_SECONDS = 3;
/** The effect stays audible until this much has been measured. */
const FIRST_READING_SECONDS = 0.25;
const MAX_CORRECTION = dbToGain(36);

/** Plays an effect's input in place of its output, at the output's loudness. The effect runs on, to be measured. */
export class MatchedBypass implements SlotTap {
  readonly original: SlotStage;
  /** Once false, the effect fades back in. */
  isWanted = true;
  readonly #memory = new MemoryScope();
  readonly #latencyFrames: number;
  readonly #delay: BlockDelay;
  readonly #dry: Channels;
  readonly #dryLoudness: RunningLoudness;
  readonly #wetLoudness: RunningLoudness;
  readonly #gain = new Ramp(1);
  readonly #presence = new Ramp(0);
  #framesToFirstReading: number;

  constructor(original: SlotStage, sampleRate: number) {
    const { channelCount } = original.plan;
    this.original = original;
    this.#latencyFrames = original.latencyFrames;
    this.#delay = this.#memory.run(() => new BlockDelay(channelCount, original.latencyFrames));
    this.#dry = this.#memory.run(() => allocateChannels(channelCount, MAX_BLOCK_FRAMES));
    this.#dryLoudness = this.#memory.run(
      () => new RunningLoudness(sampleRate, channelCount, AVERAGING_SECONDS),
    );
    this.#wetLoudness = this.#memory.run(
      () => new RunningLoudness(sampleRate, channelCount, AVERAGING_SECONDS),
    );
    this.#framesToFirstReading = original.latencyFrames + Math.round(FIRST_READING_SECONDS * sampleRate);
  }

  get isSpent(): boolean {
    return !this.isWanted && this.#presence.restsAt(0);
  }

  /** A container's latency changes with what it holds. */
  serves(stage: SlotStage | null | undefined): boolean {
    return stage === this.original && stage.latencyFrames === this.#latencyFrames;
  }

  before({ channels, frames }: Block): void {
    this.#delay.write(channels, frames);
  }

  after({ channels, frames }: Block): void {
    if (this.isSpent) return;
    this.#delay.read(this.#dry, this.#latencyFrames);
    this.#dryLoudness.measure(this.#dry, frames);
    this.#wetLoudness.measure(channels, frames);
    if (this.#dryLoudness.energy > 1e-9) {
      const ratio = Math.sqrt(this.#wetLoudness.energy / this.#dryLoudness.energy);
      this.#gain.moveTo(clamp(ratio, 1 / MAX_CORRECTION, MAX_CORRECTION), CROSSFADE_FRAMES);
    }
    this.#gain.applyTo(this.#dry, frames);
    this.#framesToFirstReading = Math.max(0, this.#framesToFirstReading - frames);
    this.#presence.moveTo(this.isWanted && this.#framesToFirstReading === 0 ? 1 : 0, CROSSFADE_FRAMES);
    crossfade(channels, this.#dry, this.#presence, frames);
  }

  release(): void {
    this.#memory.release();
  }
}
