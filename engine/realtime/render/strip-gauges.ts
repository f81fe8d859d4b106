import type { Channels } from '../../graph/channels.ts';
import type { Graph } from '../../graph/graph.ts';
import type { EffectDisplay } from '../../graph/inspector.ts';
import type { Group } from '../../scheduler/group.ts';
import { MAX_PROBES, METER_STRIDE, SPECTRUM_BINS } from '../../session/meters.ts';
import { MASTER_ID } from '../../session/types.ts';
import type { ReferenceMatch } from '../monitor/reference-match.ts';
import { PacketRing } from '../rings/packet-ring.ts';
import type { SpanLog } from '../rings/span-log.ts';
import {
  HEADER,
  MASTER_FIGURES,
  PACKETS_PER_SECOND,
  REFERENCE_FIGURES,
  WAVEFORM_FRAMES,
  beginPacket,
} from '../telemetry-packet.ts';
import { MasterMeter } from './master-meter.ts';
import { Scope } from './scope.ts';

const NO_INPUTS = new Float32Array(0);
const PROBE_LENGTH = 1 + WAVEFORM_FRAMES + SPECTRUM_BINS;

interface WatchedPoint {
  readonly index: number;
  readonly graph: Graph;
  readonly signal: Channels;
}

/** Measures what the screen shows of one thread's strips, and packs it. If nobody reads, packets are dropped. */
export class StripGauges {
  /** On the audio thread, while there is a reference track. */
  reference: ReferenceMatch | null = null;
  readonly #ring: PacketRing;
  readonly #spans: SpanLog;
  readonly #sampleRate: number;
  readonly #scopes: Scope[];
  readonly #busyMs = new Float64Array(1);
  #graphs: readonly Graph[] = [];
  #points: readonly WatchedPoint[] = [];
  #displays: readonly EffectDisplay[] = [];
  #lastStamp = 0;
  #master: { readonly graph: Graph; readonly meter: MasterMeter } | null = null;
  #levels = new Float32Array(0);
  /** How far the foremost group has come, and how far it had at the last packet. */
  #frame = 0;
  #sentFrame = 0;
  /** Set if the meters have seen audio that is never heard. */
  #hasUnheard = false;

  constructor(memory: SharedArrayBuffer, spans: SpanLog, sampleRate: number) {
    this.#ring = new PacketRing(memory);
    this.#spans = spans;
    this.#sampleRate = sampleRate;
    this.#scopes = Array.from({ length: MAX_PROBES }, () => new Scope(sampleRate));
  }

  /** Call it after the groups or the watch have changed. */
  follow(groups: readonly Group[], meterCount: number): void {
    const hadGroups = this.#graphs.length > 0;
    const graphs = (this.#graphs = groups.map(({ graph }) => graph));
    for (const graph of graphs) graph.isMetering = true;
    this.#levels = new Float32Array(meterCount * METER_STRIDE);
    this.#displays = graphs.flatMap(({ displays }) => displays);
    this.#points = graphs.flatMap((graph) =>
      this.#scopes.flatMap((_, index) => {
        const signal = graph.inspector?.probeSignal(index);
        return signal ? { index, graph, signal } : [];
      }),
    );
    const graph = graphs.find(({ outputs }) => outputs.channelsOf(MASTER_ID).length > 0);
    this.#master = graph ? { graph, meter: this.#master?.meter ?? new MasterMeter(this.#sampleRate) } : null;
    // A thread with nothing to render sends no more, and its last figures would hide those of a strip that has left it.
    if (hadGroups && groups.length === 0) {
      this.#busyMs[0] = 0;
      this.#send(this.#lastStamp, 1);
    }
  }

  resetMaster(): void {
    this.#master?.meter.reset();
  }

  measure({ graph, frame }: Group, frames: number): void {
    this.#frame = Math.max(this.#frame, frame);
    if (this.#spans.spanAt(frame - 1).streamFrame === null) {
      this.#hasUnheard = true;
      return;
    }
    for (let place = 0; place < this.#points.length; place++) {
      const point = this.#points[place];
      if (point.graph === graph) this.#scopes[point.index].push(point.signal, frames);
    }
    if (graph === this.#master?.graph)
      this.#master.meter.measure(graph.outputs.channelsOf(MASTER_ID), frames);
  }

  endPass(busyMs: number): void {
    const frames = this.#frame - this.#sentFrame;
    this.#busyMs[0] += busyMs;
    if (frames * PACKETS_PER_SECOND < this.#sampleRate) return;
    for (let index = 0; index < this.#graphs.length; index++) this.#graphs[index].drainLevels(this.#levels);
    const { streamFrame, frame } = this.#spans.spanAt(this.#frame - 1);
    // It is shown as its middle is heard.
    if (streamFrame !== null && !this.#hasUnheard)
      this.#send(streamFrame + this.#frame - frame - (frames >> 1), frames);
    this.#hasUnheard = false;
    this.#sentFrame = this.#frame;
    this.#busyMs[0] = 0;
  }

  #send(streamFrame: number, frames: number): void {
    this.#lastStamp = streamFrame;
    const master = this.#master;
    const displays = this.#displays;
    let length = (master ? MASTER_FIGURES + SPECTRUM_BINS : 0) + this.#points.length * PROBE_LENGTH;
    const reference = master && this.reference;
    if (reference) length += REFERENCE_FIGURES + SPECTRUM_BINS;
    for (let index = 0; index < displays.length; index++)
      length += 2 + displays[index].id.length + displays[index].figures.length;
    const start = beginPacket(this.#ring, streamFrame, this.#levels, NO_INPUTS, length);
    if (start < 0) return;

    const { floats } = this.#ring;
    floats[start + HEADER.load] = (this.#busyMs[0] * this.#sampleRate) / (1000 * frames);
    floats[start + HEADER.probeCount] = this.#points.length;
    floats[start + HEADER.displayCount] = displays.length;
    let at = start + HEADER.length + this.#levels.length;
    if (master) {
      floats[start + HEADER.hasMaster] = 1;
      floats[start + HEADER.latencyFrames] = master.graph.outputs.latencyFrames;
      master.meter.write(floats, at);
      at += MASTER_FIGURES + SPECTRUM_BINS;
    }
    if (reference) {
      floats[start + HEADER.hasReference] = 1;
      reference.write(floats, at);
      at += REFERENCE_FIGURES + SPECTRUM_BINS;
    }
    for (let place = 0; place < this.#points.length; place++, at += PROBE_LENGTH) {
      const scope = this.#scopes[(floats[at] = this.#points[place].index)];
      scope.writeWaveform(floats, at + 1);
      scope.writeSpectrum(floats, at + 1 + WAVEFORM_FRAMES);
    }
    for (let index = 0; index < displays.length; index++) {
      const { id, figures } = displays[index];
      floats[at++] = id.length;
      for (let place = 0; place < id.length; place++) floats[at++] = id.charCodeAt(place);
      floats[at++] = figures.length;
      floats.set(figures, at);
      at += figures.length;
    }
    this.#ring.publish();
  }
}
