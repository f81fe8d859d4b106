import { MAX_BLOCK_FRAMES, type Ramp } from '../../dsp/ramp.ts';
import type { Outputs } from '../../graph/outputs.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { MAX_STRIP_CHANNELS } from '../../session/meters.ts';
import type { InputId } from '../../session/sub-devices.ts';
import { Patch, type Patches } from '../../sndiod/patch.ts';
import { silenceHistory } from '../rings/input-history.ts';

export type InputUse = 'recording' | 'monitoring';

/**
 * The audio thread's end of the patches to the audio server. A program's sound is stamped with the frame at which it is
 * heard. Monitoring delays an input and a take is moved back by the round trip, so each reads that far from the present,
 * and the take lies exactly where it was heard.
 */
export class ServerPatches {
  readonly #scaled = allocateChannels(MAX_STRIP_CHANNELS, MAX_BLOCK_FRAMES);
  readonly #offsetFrames: Record<InputUse, number> = { recording: 0, monitoring: 0 };
  #channels = new Map<InputId, { readonly patch: Patch; readonly channel: number }>();
  #taps: { readonly id: string; readonly patch: Patch }[] = [];
  #all: Patch[] = [];
  #leadFrames = 0;

  set({ inputs, taps }: Patches, roundTripFrames: number): void {
    const played = [...inputs].map(([name, memory]) => ({ name, patch: new Patch(memory) }));
    this.#channels = new Map(
      played.flatMap(({ name, patch }) =>
        patch.memory.ring.channels.map((_, channel) => [`${name}:${channel}`, { patch, channel }] as const),
      ),
    );
    this.#taps = [...taps].map(([id, memory]) => ({ id, patch: new Patch(memory) }));
    this.#all = [...played, ...this.#taps].map(({ patch }) => patch);
    this.#offsetFrames.recording = -Math.max(0, roundTripFrames);
  }

  setTiming(monitorDelayFrames: number, blockFrames: number): void {
    this.#offsetFrames.monitoring = monitorDelayFrames;
    this.#leadFrames = monitorDelayFrames + blockFrames;
  }

  /** Gives the server its clock. */
  publish(streamFrame: number): void {
    for (let index = 0; index < this.#all.length; index++)
      this.#all[index].publish(streamFrame, this.#leadFrames);
  }

  /** Stores the next frames of a sub-device's channel in an input's history. */
  take(input: InputId, use: InputUse, history: Float32Array, streamFrame: number, frames: number): void {
    const source = this.#channels.get(input);
    if (source === undefined) return silenceHistory(history, streamFrame, frames);
    const { patch, channel } = source;
    const { peaks } = patch.memory;
    const frame = streamFrame + this.#offsetFrames[use];
    const start = streamFrame % history.length;
    const first = Math.min(frames, history.length - start);
    patch.ring.read(channel, frame, first, history, start);
    patch.ring.read(channel, frame + first, frames - first, history, 0);
    for (let index = 0; index < frames; index++)
      peaks[channel] = Math.max(peaks[channel], Math.abs(history[(start + index) % history.length]));
  }

  /** Passes on the latest block of each bus, under the gain that hides a jump from the device too. */
  tap(outputs: Outputs, gain: Ramp, streamFrame: number, frames: number): void {
    for (let index = 0; index < this.#taps.length; index++) {
      const { id, patch } = this.#taps[index];
      const channels = outputs.channelsOf(id);
      if (channels.length !== patch.ring.channelCount) continue;
      for (let channel = 0; channel < channels.length; channel++)
        gain.scale(this.#scaled[channel].byteOffset, channels[channel].byteOffset, frames);
      patch.ring.write(streamFrame, this.#scaled, frames);
    }
  }
}
