import { interleave } from '../../devices/interleave.ts';
import { MAX_BLOCK_FRAMES, Ramp } from '../../dsp/ramp.ts';
import { clearChannels, type Channels } from '../../graph/channels.ts';
import type { Outputs } from '../../graph/outputs.ts';
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels } from '../../kernels/memory.ts';
import { MASTER_ID } from '../../session/types.ts';
import { MonitorSection } from '../monitor/monitor-section.ts';
import { ReferenceMatch } from '../monitor/reference-match.ts';
import { REFERENCE_ID } from '../monitor/reference-plan.ts';
import type { Patchbay } from '../outboard/patchbay.ts';
import type { LiveSettings } from '../protocol.ts';
import { FADE_FRAMES, jumpTo } from '../render/fades.ts';
import type { LiveSpan, SpanLog } from '../rings/span-log.ts';
import { Click } from './click.ts';
import type { ServerPatches } from './server-patches.ts';

const AUDIBLE = 1e-6;

/** False across a pre-roll or lost time, after which the effects still hold audio whose moment has passed. */
function areInStep(earlier: LiveSpan, later: LiveSpan): boolean {
  return (
    earlier.streamFrame !== null && later.streamFrame === earlier.streamFrame + (later.frame - earlier.frame)
  );
}

/** Turns the outputs' latest block into what the device plays: with the metronome and the monitor section, and without a pre-roll. */
export class DeviceMix {
  readonly #click: Click;
  /** The latest block, interleaved. */
  samples = new Float32Array(0);
  /** While there is a reference track. */
  reference: ReferenceMatch | null = null;
  readonly #sampleRate: number;
  readonly #monitor = new MonitorSection();
  #match: ReferenceMatch | null = null;
  #settings: LiveSettings | null = null;
  readonly #spans: SpanLog;
  readonly #patchbay: Patchbay;
  readonly #server: ServerPatches;
  readonly #gain = new Ramp(1);
  #channels: Channels = [];

  constructor(sampleRate: number, spans: SpanLog, patchbay: Patchbay, server: ServerPatches) {
    this.#server = server;
    this.#click = new Click(sampleRate);
    this.#sampleRate = sampleRate;
    this.#spans = spans;
    this.#patchbay = patchbay;
  }

  configure(settings: LiveSettings): void {
    const { monitor, masterOutputs, referenceFile } = settings;
    this.reference = referenceFile === null ? null : (this.#match ??= new ReferenceMatch(this.#sampleRate));
    if (referenceFile !== this.#settings?.referenceFile) this.reference?.reset();
    this.#settings = settings;
    this.#click.configure(settings);
    this.#monitor.configure(monitor, this.#channels, masterOutputs);
  }

  setChannelCount(channelCount: number): void {
    if (channelCount === this.#channels.length) return;
    this.#channels = allocateChannels(channelCount, MAX_BLOCK_FRAMES);
    this.samples = new Float32Array(channelCount * MAX_BLOCK_FRAMES);
    if (this.#settings) this.configure(this.#settings);
  }

  /** Returns whether anything can be heard in it. */
  mix(outputs: Outputs, frame: number, frames: number): boolean {
    const channels = this.#channels;
    const span = this.#spans.spanAt(frame);
    const { phase, resetFrame } = span;
    if (resetFrame === frame) {
      jumpTo(this.#gain, 1);
      this.#click.reset();
    }
    // The effects have delayed the audio, so it belongs to an earlier span.
    const entryFrame = frame - outputs.latencyFrames;
    const heard = this.#spans.spanAt(Math.max(entryFrame, resetFrame));
    const monitor = this.#monitor;
    const reference = outputs.channelsOf(REFERENCE_ID);
    if (reference.length > 0 && heard.phase !== 'rehearsing')
      this.reference?.measure(outputs.channelsOf(MASTER_ID), reference, frames, monitor.settings.reference);
    if (areInStep(heard, span)) {
      outputs.mixToDevice(channels, frames);
      monitor.switchToReference(reference, this.reference?.gain ?? 1, frames);
    } else clearChannels(channels, frames);
    if (entryFrame >= resetFrame)
      this.#click.addTo(channels, heard, heard.timelineFrame + (entryFrame - heard.frame), frames);
    monitor.applyMonoAndDim(frames);
    if (span.streamFrame !== null)
      this.#patchbay.drainSends(channels, span.streamFrame + (frame - span.frame), frames);
    this.#gain.moveTo(phase === 'ducking' ? 0 : 1, FADE_FRAMES);
    if (span.streamFrame !== null && areInStep(heard, span))
      this.#server.tap(outputs, this.#gain, span.streamFrame + (frame - span.frame), frames);
    this.#gain.applyTo(channels, frames);
    interleave(this.samples, channels, 0, frames);
    for (let index = 0; index < channels.length; index++)
      if (kernels().peak(channels[index].byteOffset, frames) > AUDIBLE) return true;
    return false;
  }
}
