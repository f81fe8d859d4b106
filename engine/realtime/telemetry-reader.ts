import { SPECTRUM_BINS } from '../session/meters.ts';
import { PacketRing } from './rings/packet-ring.ts';
import {
  HEADER,
  MASTER_FIGURES,
  REFERENCE_FIGURES,
  SILENCE_DB,
  TELEMETRY_WORDS,
  WAVEFORM_FRAMES,
} from './telemetry-packet.ts';
import type { MasterReading, MeterFrame, ProbeReading } from './types.ts';

export type Telemetry = Omit<MeterFrame, 'playheadFrame' | 'takes' | 'subDevicePeaks' | 'dropouts'>;

interface Packet extends Omit<Telemetry, 'probes'> {
  readonly probes: ReadonlyMap<number, ProbeReading>;
}

const SILENT_PROBE: ProbeReading = {
  waveform: new Float32Array(WAVEFORM_FRAMES),
  spectrumDb: new Float32Array(SPECTRUM_BINS).fill(SILENCE_DB),
};

function raiseTo(levels: Float32Array, others: Float32Array): Float32Array {
  if (levels.length === others.length)
    others.forEach((level, index) => (levels[index] = Math.max(levels[index], level)));
  return levels;
}

/** The packets of one writer. Strips are rendered ahead, so each packet waits until its moment is heard. */
export class TelemetryReader {
  readonly memory = PacketRing.allocate(TELEMETRY_WORDS);
  /** The latest packet, with the highest levels of all that came with it, so that no peak goes unseen. */
  latest: Packet | null = null;
  readonly #ring = new PacketRing(this.memory);

  /** Returns whether any packet was due. */
  drain(heardStreamFrame: number): boolean {
    const ring = this.#ring;
    let newest: Packet | null = null;
    for (let at = ring.peek(); at >= 0; at = ring.peek()) {
      if (((ring.words[at + HEADER.stamp] - heardStreamFrame) | 0) > 0) break;
      const packet = this.#unpack(at);
      ring.release();
      if (newest) raiseTo(packet.levels, newest.levels);
      if (newest) raiseTo(packet.inputPeaks, newest.inputPeaks);
      newest = packet;
    }
    this.latest = newest ?? this.latest;
    return newest !== null;
  }

  #unpack(at: number): Packet {
    const take = (count: number): Float32Array => this.#ring.floats.slice(at, (at += count));
    const takeCounted = (): Float32Array => take(take(1)[0]);
    const times = <Item>(length: number, make: () => Item): Item[] => Array.from({ length }, make);
    const takeMaster = (): MasterReading => {
      const [momentaryLufs, shortTermLufs, integratedLufs, rangeLu, truePeakDb, correlation] =
        take(MASTER_FIGURES);
      const loudness = { momentaryLufs, shortTermLufs, integratedLufs, rangeLu, truePeakDb };
      const reading = { ...loudness, correlation, spectrumDb: take(SPECTRUM_BINS) };
      if (!header[HEADER.hasReference]) return reading;
      const [gainDb, shortDb] = take(REFERENCE_FIGURES);
      const spectrumDb = take(SPECTRUM_BINS).map((db) => db + gainDb);
      return { ...reading, reference: { gainDb, shortDb, spectrumDb } };
    };
    const header = take(HEADER.length);
    return {
      load: header[HEADER.load],
      effectLatencyFrames: header[HEADER.latencyFrames],
      levels: take(header[HEADER.levelCount]),
      inputPeaks: take(header[HEADER.inputCount]),
      master: header[HEADER.hasMaster] ? takeMaster() : null,
      probes: new Map(
        times(header[HEADER.probeCount], () => [
          take(1)[0],
          { waveform: take(WAVEFORM_FRAMES), spectrumDb: take(SPECTRUM_BINS) },
        ]),
      ),
      displays: Object.fromEntries(
        times(header[HEADER.displayCount], () => [String.fromCharCode(...takeCounted()), takeCounted()]),
      ),
    };
  }
}

/** All the writers' latest packets as one, or null if none has anything new. The load is the busiest thread's. */
export function drainTelemetry(
  readers: readonly TelemetryReader[],
  heardStreamFrame: number,
  { meterLength, probeCount }: { readonly meterLength: number; readonly probeCount: number },
): Telemetry | null {
  if (!readers.map((reader) => reader.drain(heardStreamFrame)).includes(true)) return null;
  const packets = readers.flatMap(({ latest }) => latest ?? []);
  const probes = new Map(packets.flatMap((packet) => [...packet.probes]));
  return {
    load: Math.max(...packets.map(({ load }) => load)),
    effectLatencyFrames: Math.max(...packets.map(({ effectLatencyFrames }) => effectLatencyFrames)),
    levels: packets.map(({ levels }) => levels).reduce(raiseTo, new Float32Array(meterLength)),
    inputPeaks: packets.find(({ inputPeaks }) => inputPeaks.length > 0)?.inputPeaks ?? new Float32Array(0),
    master: packets.find(({ master }) => master)?.master ?? null,
    probes: Array.from({ length: probeCount }, (_, index) => probes.get(index) ?? SILENT_PROBE),
    displays: Object.fromEntries(packets.flatMap(({ displays }) => Object.entries(displays))),
  };
}
