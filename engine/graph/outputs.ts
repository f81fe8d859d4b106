import { usualMask } from '../dsp/speakers.ts';
import { kernels } from '../kernels/instance.ts';
import { MASTER_ID } from '../session/types.ts';
import { Aligner } from './aligner.ts';
import { Audition } from './audition.ts';
import { addRemixed, clearChannels, type Channels } from './channels.ts';
import type { OutputPlan, StripPlan } from './plan-types.ts';
import type { SignalSource } from './signal.ts';

interface Output extends OutputPlan {
  readonly source: SignalSource;
  readonly aligner: Aligner;
  channels: Channels;
}

export const outputsOf = (strips: readonly StripPlan[]): OutputPlan[] =>
  strips
    .filter(({ isOutput }) => isOutput)
    .map(({ id, deviceOutputs, outputSpeakerMask }) => ({ id, deviceOutputs, outputSpeakerMask }));

/** The strips that leave a graph, for files or for the device, lined up with one another. */
export class Outputs {
  /** How late every one of them is. */
  latencyFrames = 0;
  #outputs: Output[] = [];
  #audition: Audition | null = null;

  set(plans: readonly OutputPlan[], sourceOf: (id: string) => SignalSource): void {
    const old = new Map(this.#outputs.map(({ id, aligner }) => [id, aligner]));
    this.#outputs = plans.map((plan) => {
      const source = sourceOf(plan.id);
      const channels = source.signal('output');
      const kept = old.get(plan.id);
      const aligner = kept?.channelCount === channels.length ? kept : new Aligner(channels.length);
      if (aligner === kept) old.delete(plan.id);
      return { ...plan, source, aligner, channels };
    });
    for (const aligner of old.values()) aligner.release();
  }

  align(): void {
    this.latencyFrames = this.#outputs.reduce((most, { source }) => Math.max(most, source.latencyFrames), 0);
    for (const { source, aligner } of this.#outputs)
      aligner.setDelay(this.latencyFrames - source.latencyFrames);
  }

  /** Lets the device hear a strip's `listened` signal in place of the master, or with null the master again. */
  listenTo(source: SignalSource | null): void {
    if (source && this.#outputs.length > 0) this.#audition ??= new Audition();
    this.#audition?.listenTo(source);
  }

  reset(): void {
    for (let index = 0; index < this.#outputs.length; index++) this.#outputs[index].aligner.reset();
  }

  render(frames: number): void {
    for (let index = 0; index < this.#outputs.length; index++) {
      const output = this.#outputs[index];
      output.channels = output.aligner.process(output.source.signal('output'), frames);
    }
  }

  /** The latest block of one of them. There are no channels if the strip is not an output. */
  channelsOf(id: string): Channels {
    for (let index = 0; index < this.#outputs.length; index++) {
      if (this.#outputs[index].id === id) return this.#outputs[index].channels;
    }
    return [];
  }

  /** Overwrites the device's channels. A channel that the device lacks is not heard, but a surround master is folded down. */
  mixToDevice(device: Channels, frames: number): void {
    clearChannels(device, frames);
    for (let index = 0; index < this.#outputs.length; index++) {
      const { id, deviceOutputs, outputSpeakerMask, channels } = this.#outputs[index];
      const heard = id === MASTER_ID && this.#audition ? this.#audition.process(channels, frames) : channels;
      if (id === MASTER_ID && outputSpeakerMask && heard.length > 2 && device.length <= 2) {
        addRemixed(device, heard, frames, outputSpeakerMask, usualMask(device.length));
        continue;
      }
      const isOneSpeaker = deviceOutputs.length === 1 || (device.length === 1 && id === MASTER_ID);
      for (let channel = 0; channel < heard.length; channel++) {
        const place = isOneSpeaker ? 0 : channel;
        if (place >= deviceOutputs.length || deviceOutputs[place] >= device.length) continue;
        kernels().addScaled(
          device[deviceOutputs[place]].byteOffset,
          heard[channel].byteOffset,
          frames,
          isOneSpeaker ? 1 / heard.length : 1,
        );
      }
    }
  }
}
