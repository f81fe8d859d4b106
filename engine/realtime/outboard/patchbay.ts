import type { Block } from '../../effects/definition.ts';
import { mapEffects } from '../../effects/nesting.ts';
import type { Cables, Outboard } from '../../effects/outboard.ts';
import type { Channels } from '../../graph/channels.ts';
import type { Clock } from '../../graph/clock.ts';
import { isHardware } from '../../effects/hardware-insert.ts';
import type { StripPlan } from '../../graph/plan-types.ts';
import type { InputHistories } from '../rings/input-history.ts';
import type { SpanLog } from '../rings/span-log.ts';

/** The two parts of an insert's latency that the device decides. */
export interface DeviceDelays {
  readonly roundTripFrames: number;
  /** How far ahead of the device the mix is rendered. */
  readonly leadFrames: number;
}

/** By device output, a ring in which a stream frame's place is its remainder. */
export type SendRings = ReadonlyMap<number, Float32Array>;

/**
 * Joins a thread's hardware inserts to the device. An insert reads its return a whole lead late, when that has surely
 * arrived, so its strip is rendered ahead like any other and the wait is compensated like any other latency.
 */
export class Patchbay implements Outboard {
  delays: DeviceDelays = { roundTripFrames: 0, leadFrames: 0 };
  sends: SendRings = new Map();
  returns: InputHistories = new Map();
  readonly #clock: Clock;
  readonly #spans: SpanLog;

  constructor(clock: Clock, spans: SpanLog) {
    this.#clock = clock;
    this.#spans = spans;
  }

  latencyOf({ delayFrames }: Cables): number {
    return Math.max(0, this.delays.roundTripFrames + delayFrames) + this.delays.leadFrames;
  }

  /** What is never heard, such as a pre-roll, takes none of the device's time, and so meets no hardware. */
  exchange({ outputs, inputs }: Cables, { channels, frames, timelineFrame }: Block): void {
    const frame = this.#clock.courseFrameOf(timelineFrame);
    const span = this.#spans.spanAt(frame);
    const streamFrame = (span.streamFrame ?? -Infinity) + frame - span.frame;
    const returnFrame = streamFrame - this.delays.leadFrames;
    for (let index = 0; index < channels.length; index++) {
      const samples = channels[index];
      const send = this.sends.get(outputs[index]);
      const back = this.returns.get(inputs[index]);
      for (let at = 0; send && streamFrame >= 0 && at < frames; at++)
        send[(streamFrame + at) % send.length] = samples[at];
      for (let at = 0; at < frames; at++)
        samples[at] = back && returnFrame + at >= 0 ? back[(returnFrame + at) % back.length] : 0;
    }
  }

  /** On the audio thread: adds what has been sent to the device's channels, and empties its place in the rings. */
  drainSends(device: Channels, streamFrame: number, frames: number): void {
    for (let output = 0; this.sends.size > 0 && output < device.length; output++) {
      const send = this.sends.get(output);
      for (let frame = 0; send && frame < frames; frame++) {
        const at = (streamFrame + frame) % send.length;
        device[output][frame] += send[at];
        send[at] = 0;
      }
    }
  }
}

/** An insert is made anew when its latency changes. Its strip counts as an output, so that the device waits for its send. */
export function pluggedIn(strip: StripPlan, { roundTripFrames, leadFrames }: DeviceDelays): StripPlan {
  const effects = mapEffects(strip.effects, (effect) =>
    isHardware(effect) ? { ...effect, shape: `${effect.shape} ${roundTripFrames} ${leadFrames}` } : effect,
  );
  return effects === strip.effects ? strip : { ...strip, effects, isOutput: true };
}
