import type { MonitorRoute } from '../../devices/types.ts';
import { MAX_BLOCK_FRAMES } from '../../dsp/ramp.ts';
import type { Channels } from '../../graph/channels.ts';
import { Clock } from '../../graph/clock.ts';
import { Graph, type TrackFeed } from '../../graph/graph.ts';
import { outputsOf } from '../../graph/outputs.ts';
import type { StripPlan } from '../../graph/plan-types.ts';
import { allocateChannels, withScratchMemory } from '../../kernels/memory.ts';
import { isDeviceInput } from '../../session/sub-devices.ts';
import { MonitorSection } from '../monitor/monitor-section.ts';
import { PLAIN_MONITOR } from '../monitor/settings.ts';
import { isMonitored } from '../monitoring.ts';
import type { LiveSettings, MonitoredTrack } from '../protocol.ts';
import { InputPicker } from '../render/input-picker.ts';
import { draftSpan, type LiveSpan } from '../rings/span-log.ts';

/** How often the driver's gains follow automation. */
const FOLLOW_SECONDS = 0.02;

const isAutomated = ({ gainsDb, mutes, pan, azimuth, width, inputs }: StripPlan): boolean =>
  [...gainsDb, ...mutes, pan, azimuth, width, ...inputs.map(({ gainDb }) => gainDb)].some(({ lane }) => lane);

/**
 * Inputs that meet no effect are mixed by the driver itself. This runs the strips on their way to find the gains, so
 * that faders, pans, sends and solo mean what they do in the mix, and to move those strips' meters.
 */
export class DryMonitor implements TrackFeed {
  readonly graph: Graph;
  readonly #followFrames: number;
  readonly #monitor = new MonitorSection();
  readonly #picker = new InputPicker();
  /** Automation is looked at, and never played through. */
  readonly #moment = draftSpan();
  #settings: LiveSettings | null = null;
  #hasAutomation = false;
  /** The tracks that are heard now. */
  #heard: readonly MonitoredTrack[] = [];
  #isStale = true;
  #inputCount = 0;
  #outputCount = 0;
  #input: Float32Array = new Float32Array(0);

  constructor(sampleRate: number) {
    this.graph = new Graph(
      new Clock(sampleRate, { spanAt: () => this.#moment, nextSpanAfter: () => Infinity }),
      this,
    );
    this.#followFrames = FOLLOW_SECONDS * sampleRate;
  }

  configure(settings: LiveSettings): void {
    const { dryStrips } = settings.monitoring;
    this.#settings = settings;
    this.#hasAutomation = dryStrips.some(isAutomated);
    this.graph.apply(dryStrips, outputsOf(dryStrips), new Map());
    this.#isStale = true;
  }

  /** For a new stream too, which has no routes yet. */
  setChannelCounts(inputCount: number, outputCount: number): void {
    this.#inputCount = inputCount;
    this.#outputCount = outputCount;
    this.#isStale = true;
  }

  /** The routes for a moment of a span, or null if they are as before. */
  routesAt(span: LiveSpan, streamFrame: number): MonitorRoute[] | null {
    const tracks = this.#settings?.monitoring.dryTracks ?? [];
    const timelineFrame =
      span.heldFrame ?? span.timelineFrame + streamFrame - (span.streamFrame ?? streamFrame);
    const hasMoved = Math.abs(timelineFrame - (this.#moment.heldFrame ?? 0)) >= this.#followFrames;
    let isStale = this.#isStale || (this.#hasAutomation && hasMoved);
    for (let index = 0; index < tracks.length; index++)
      isStale ||= this.#isHeard(tracks[index], span) !== this.#heard.includes(tracks[index]);
    if (!isStale) return null;
    this.#isStale = false;
    this.#heard = tracks.filter((track) => this.#isHeard(track, span));
    this.#moment.heldFrame = timelineFrame;
    return this.#heard.length === 0 || this.#inputCount === 0 ? [] : this.#measureRoutes();
  }

  /** Lets the meters see a block of the device's input. */
  meter(input: Float32Array, frames: number): void {
    if (this.#heard.length === 0) return;
    this.#input = input;
    this.graph.isMetering = true;
    for (let start = 0; start < frames; start += MAX_BLOCK_FRAMES)
      this.graph.render(start, Math.min(MAX_BLOCK_FRAMES, frames - start));
  }

  read(trackId: string, channels: Channels, frame: number, frames: number): boolean {
    const picker = this.#picker;
    picker.clear();
    let speakerMask: number | undefined;
    for (let index = 0; index < this.#heard.length; index++) {
      const track = this.#heard[index];
      if (track.id !== trackId) continue;
      ({ speakerMask } = track);
      for (let place = 0; place < track.inputs.length; place++) {
        const input = track.inputs[place];
        if (isDeviceInput(input) && input < this.#inputCount)
          picker.pick(this.#input, frame * this.#inputCount + input, this.#inputCount, frames);
      }
    }
    return picker.writeTo(channels, frames, speakerMask);
  }

  #isHeard(track: MonitoredTrack, span: LiveSpan): boolean {
    return isMonitored(track, this.#settings?.recordingIds.includes(track.id) ?? false, span);
  }

  /** In frame `n` only input `n` sounds, so that frame of the device's channels is that input's gains. */
  #measureRoutes(): MonitorRoute[] {
    const { graph } = this;
    const count = this.#inputCount;
    this.#input = Float32Array.from({ length: count * count }, (_, index) =>
      Number(index % (count + 1) === 0),
    );
    graph.isMetering = false;
    graph.reset(0);
    graph.render(0, count);
    return withScratchMemory(() => {
      const device = allocateChannels(this.#outputCount, count);
      graph.outputs.mixToDevice(device, count);
      const { monitor = PLAIN_MONITOR, masterOutputs = [] } = this.#settings ?? {};
      this.#monitor.configure(monitor, device, masterOutputs);
      this.#monitor.settle();
      this.#monitor.applyMonoAndDim(count);
      return device.flatMap((gains, output) =>
        [...gains].flatMap((gain, input) => (gain === 0 ? [] : { input, output, gain })),
      );
    });
  }
}
