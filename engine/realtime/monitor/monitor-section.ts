import { MAX_BLOCK_FRAMES, Ramp } from '../../dsp/ramp.ts';
import { usualMask } from '../../dsp/speakers.ts';
import { dbToGain } from '../../dsp/units.ts';
import { clearChannels, remix, type Channels } from '../../graph/channels.ts';
import { CROSSFADE_FRAMES, crossfade } from '../../graph/crossfader.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, unscoped } from '../../kernels/memory.ts';
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';
import { DIM_DB, PLAIN_MONITOR, type MonitorSettings } from './settings.ts';

/** What happens between the mix and the speakers. It works on the device's channels, which no export has. */
export class MonitorSection {
  settings = PLAIN_MONITOR;
  readonly #buffers = unscoped(() => allocateChannels(MAX_STRIP_CHANNELS + 1, MAX_BLOCK_FRAMES));
  readonly #sum = this.#buffers.slice(-1);
  readonly #level = new Ramp(1);
  readonly #mono = new Ramp(0);
  readonly #reference = new Ramp(0);
  readonly #referenceGain = new Ramp(1);
  #speakers: Channels = [];
  /** As many as there are speakers, and the front pair of those. */
  #spare: Channels = [];
  #front: Channels = [];

  /** The speakers are those of the master's outputs that the device has. */
  configure(settings: MonitorSettings, device: Channels, masterOutputs: readonly number[]): void {
    this.settings = settings;
    this.#speakers = [...new Set(masterOutputs)].flatMap((output) => device.slice(output, output + 1));
    this.#spare = this.#buffers.slice(0, this.#speakers.length);
    this.#front = this.#spare.slice(0, 2);
    this.#level.moveTo(settings.dim ? dbToGain(DIM_DB) : 1, CROSSFADE_FRAMES);
    this.#mono.moveTo(Number(settings.mono), CROSSFADE_FRAMES);
    this.#reference.moveTo(Number(settings.reference), CROSSFADE_FRAMES);
  }

  /** Jumps to the settings. */
  settle(): void {
    for (const ramp of [this.#level, this.#mono, this.#reference]) ramp.settle();
  }

  /** Puts the reference in the place of the mix, if it is chosen. It has no channels while it is not ready. */
  switchToReference(reference: Channels, gain: number, frames: number): void {
    this.#referenceGain.moveTo(gain, CROSSFADE_FRAMES);
    if (this.#reference.restsAt(0)) return this.#referenceGain.settle();
    clearChannels(this.#spare, frames);
    remix(this.#front, reference, frames);
    this.#referenceGain.applyTo(this.#front, frames);
    crossfade(this.#speakers, this.#spare, this.#reference, frames);
  }

  /** Mono is the mean of left and right, on the front pair. */
  applyMonoAndDim(frames: number): void {
    if (!this.#mono.restsAt(0)) {
      remix(this.#sum, this.#speakers, frames, usualMask(this.#speakers.length), usualMask(1));
      clearChannels(this.#spare, frames);
      for (let index = 0; index < this.#front.length; index++)
        kernels().copy(this.#front[index].byteOffset, this.#sum[0].byteOffset, frames);
      crossfade(this.#speakers, this.#spare, this.#mono, frames);
    }
    this.#level.applyTo(this.#speakers, frames);
  }
}
