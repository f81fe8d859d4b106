import { SPECTRUM_BINS } from '../session/meters.ts';
import { PacketRing } from './rings/packet-ring.ts';
import { HEADER, MASTER_FIGURES, TELEMETRY_WORDS, WAVEFORM_FRAMES } from './telemetry-packet.ts';
import type { MeterFrame } from './types.ts';

export type Telemetry = Omit<MeterFrame, 'playheadFrame' | 'takes'>;

function raiseTo(levels: Float32Array, earlier: Float32Array): void {
  if (levels.length === earlier.length)
    earlier.forEach((level, index) => (levels[index] = Math.max(levels[index], level)));
}

export class TelemetryReader {
  readonly memory = PacketRing.allocate(TELEMETRY_WORDS);
  displays: { readonly serial: number; readonly ids: readonly string[] } = { serial: 0, ids: [] };
  readonly #ring = new PacketRing(this.memory);

  /** The latest packet, with the highest levels of all that were waiting, so that no peak goes unseen. */
  drain(): Telemetry | null {
    let latest: Telemetry | null = null;
    for (let at = this.#ring.peek(); at >= 0; at = this.#ring.peek()) {
      const next = this.#unpack(at);
      this.#ring.release();
      if (latest) raiseTo(next.levels, latest.levels);
      if (latest) raiseTo(next.inputPeaks, latest.inputPeaks);
      latest = next;
    }
    return latest;
  }

  #unpack(at: number): Telemetry {
    const take = (count: number): Float32Array => this.#ring.floats.slice(at, (at += count));
    const header = take(HEADER.length);
    const levels = take(header[HEADER.levelCount]);
    const inputPeaks = take(header[HEADER.inputCount]);
    const [momentaryLufs, shortTermLufs, integratedLufs, rangeLu, truePeakDb, correlation] =
      take(MASTER_FIGURES);
    const loudness = { momentaryLufs, shortTermLufs, integratedLufs, rangeLu, truePeakDb };
    const master = { ...loudness, correlation, spectrumDb: take(SPECTRUM_BINS) };
    const probes = Array.from({ length: header[HEADER.probeCount] }, () => ({
      waveform: take(WAVEFORM_FRAMES),
      spectrumDb: take(SPECTRUM_BINS),
    }));
    const ids = header[HEADER.displaySerial] === this.displays.serial ? this.displays.ids : [];
    return {
      load: header[HEADER.load],
      dropouts: header[HEADER.dropouts],
      effectLatencyFrames: header[HEADER.latencyFrames],
      levels,
      inputPeaks,
      master: levels.length > 0 ? master : null,
      probes,
      displays: Object.fromEntries(ids.map((id) => [id, take(take(1)[0])])),
    };
  }
}
