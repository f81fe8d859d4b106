import { interleave } from '../../devices/interleave.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../../dsp/ramp.ts';
import { clearChannels, type Channels } from '../../graph/channels.ts';
import type { Outputs } from '../../graph/outputs.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { FADE_FRAMES, jumpTo } from '../render/fades.ts';
import type { LiveSpan, SpanLog } from '../rings/span-log.ts';
import { Click } from './click.ts';

const AUDIBLE = 1e-6;

/** False across a pre-roll or lost time, after which the effects still hold audio whose moment has passed. */
function areInStep(earlier: LiveSpan, later: LiveSpan): boolean {
  return (
    earlier.streamFrame !== null && later.streamFrame === earlier.streamFrame + (later.frame - earlier.frame)
  );
}

/** Turns the outputs' latest block into what the device plays: with the metronome, and without a pre-roll. */
export class DeviceMix {
  readonly click: Click;
  /** The latest block, interleaved. */
  samples = new Float32Array(0);
  readonly #spans: SpanLog;
  readonly #gain = new Ramp(1);
  #channels: Channels = [];

  constructor(sampleRate: number, spans: SpanLog) {
    this.click = new Click(sampleRate);
    this.#spans = spans;
  }

  setChannelCount(channelCount: number): void {
    if (channelCount === this.#channels.length) return;
    this.#channels = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
    this.samples = new Float32Array(channelCount * MAX_BLOCK_FRAMES);
  }

  /** Returns whether anything can be heard in it. */
  mix(outputs: Outputs, frame: number, frames: number): boolean {
    const channels = this.#channels;
    const span = this.#spans.spanAt(frame);
    const { phase, resetFrame } = span;
    if (resetFrame === frame) {
      jumpTo(this.#gain, 1);
      this.click.reset();
    }
    // The effects have delayed the audio, so it belongs to an earlier span.
    const entryFrame = frame - outputs.latencyFrames;
    const heard = this.#spans.spanAt(Math.max(entryFrame, resetFrame));
    if (areInStep(heard, span)) outputs.mixToDevice(channels, frames);
    else clearChannels(channels, frames);
    if (entryFrame >= resetFrame)
      this.click.addTo(channels, heard.phase, heard.timelineFrame + (entryFrame - heard.frame), frames);
    this.#gain.moveTo(phase === 'ducking' ? 0 : 1, FADE_FRAMES);
    this.#gain.applyTo(channels, frames);
    interleave(this.samples, channels, 0, frames);
    for (let index = 0; index < channels.length; index++)
      if (kernels().peak(channels[index].byteOffset, frames) > AUDIBLE) return true;
    return false;
  }
}
