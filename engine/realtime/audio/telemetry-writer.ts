import type { Graph } from '../../graph/graph.ts';
import { MAX_PROBES, METER_STRIDE, SPECTRUM_BINS } from '../../session/meters.ts';
import { MASTER_ID } from '../../session/types.ts';
import type { AudioReport } from '../protocol.ts';
import { PacketRing } from '../rings/packet-ring.ts';
import { HEADER, MASTER_FIGURES, WAVEFORM_FRAMES } from '../telemetry-packet.ts';
import { MasterMeter } from './master-meter.ts';
import { Scope } from './scope.ts';

const PACKETS_PER_SECOND = 60;

/** Measures what the screen shows, and packs it for the main thread. If that is not reading, packets are dropped. */
export class TelemetryWriter {
  readonly #ring: PacketRing;
  readonly #graph: Graph;
  readonly #sampleRate: number;
  readonly #master: MasterMeter;
  readonly #probes: { readonly scope: Scope; readonly signal: Float32Array[] }[];
  readonly #busyMs = new Float64Array(1);
  #probeCount = 0;
  #levels = new Float32Array(0);
  #frames = 0;
  #displayIds = '';
  #displaySerial = 0;

  constructor(memory: SharedArrayBuffer, graph: Graph, sampleRate: number) {
    this.#ring = new PacketRing(memory);
    this.#graph = graph;
    this.#sampleRate = sampleRate;
    this.#master = new MasterMeter(sampleRate);
    this.#probes = Array.from({ length: MAX_PROBES }, (_, index) => ({
      scope: new Scope(sampleRate),
      signal: [graph.probeSignal(index)],
    }));
    graph.enableMeters();
  }

  /** Call it after the graph or the watch has changed. It gives the news of other displays, if there is any. */
  follow(meterCount: number, probeCount: number): AudioReport | null {
    if (this.#levels.length !== meterCount * METER_STRIDE)
      this.#levels = new Float32Array(meterCount * METER_STRIDE);
    this.#probeCount = Math.min(MAX_PROBES, probeCount);
    const ids = this.#graph.displays.map(({ id }) => id);
    if (JSON.stringify(ids) === this.#displayIds) return null;
    this.#displayIds = JSON.stringify(ids);
    return { type: 'displays', serial: ++this.#displaySerial, ids };
  }

  resetMaster(): void {
    this.#master.reset();
  }

  measureSpan(frames: number): void {
    if (this.#levels.length === 0) return;
    this.#master.measure(this.#graph.outputOf(MASTER_ID), frames);
    for (let index = 0; index < this.#probeCount; index++)
      this.#probes[index].scope.push(this.#probes[index].signal, frames);
  }

  /** Clears `inputPeaks` when it sends them. */
  endBlock(frames: number, busyMs: number, dropouts: number, inputPeaks: Float32Array): void {
    this.#frames += frames;
    this.#busyMs[0] += busyMs;
    if (this.#frames * PACKETS_PER_SECOND < this.#sampleRate) return;
    this.#graph.drainLevels(this.#levels);
    const at = this.#ring.reserve(this.#packetLength(inputPeaks.length));
    if (at >= 0) this.#write(at, dropouts, inputPeaks);
    this.#frames = this.#busyMs[0] = 0;
    inputPeaks.fill(0);
  }

  #packetLength(inputCount: number): number {
    const { displays } = this.#graph;
    let length = HEADER.length + this.#levels.length + inputCount + MASTER_FIGURES + SPECTRUM_BINS;
    for (let index = 0; index < displays.length; index++) length += 1 + displays[index].figures.length;
    return length + this.#probeCount * (WAVEFORM_FRAMES + SPECTRUM_BINS);
  }

  #write(start: number, dropouts: number, inputPeaks: Float32Array): void {
    const { floats } = this.#ring;
    const { displays, latencyFrames } = this.#graph;
    floats[start + HEADER.load] = (this.#busyMs[0] * this.#sampleRate) / (1000 * this.#frames);
    floats[start + HEADER.dropouts] = dropouts;
    floats[start + HEADER.latencyFrames] = latencyFrames;
    floats[start + HEADER.levelCount] = this.#levels.length;
    floats[start + HEADER.inputCount] = inputPeaks.length;
    floats[start + HEADER.probeCount] = this.#probeCount;
    floats[start + HEADER.displaySerial] = this.#displaySerial;
    let at = start + HEADER.length;
    floats.set(this.#levels, at);
    floats.set(inputPeaks, (at += this.#levels.length));
    this.#master.write(floats, (at += inputPeaks.length));
    at += MASTER_FIGURES + SPECTRUM_BINS;
    for (let index = 0; index < this.#probeCount; index++, at += WAVEFORM_FRAMES + SPECTRUM_BINS) {
      this.#probes[index].scope.writeWaveform(floats, at);
      this.#probes[index].scope.writeSpectrum(floats, at + WAVEFORM_FRAMES);
    }
    for (let index = 0; index < displays.length; index++) {
      const { figures } = displays[index];
      floats[at] = figures.length;
      floats.set(figures, at + 1);
      at += 1 + figures.length;
    }
    this.#ring.publish();
  }
}
