import type { Graph } from '../../graph/graph.ts';
import { METER_STRIDE } from '../../session/meters.ts';
import { PacketRing } from '../rings/packet-ring.ts';
import { PACKETS_PER_SECOND, beginPacket } from '../telemetry-packet.ts';

/** Sends the inputs' peaks and the levels of the dry monitor's strips, which unlike the mix are not ahead of time. */
export class InputGauges {
  readonly #ring: PacketRing;
  readonly #packetFrames: number;
  #levels = new Float32Array(0);
  #sentFrame = 0;

  constructor(memory: SharedArrayBuffer, sampleRate: number) {
    this.#ring = new PacketRing(memory);
    this.#packetFrames = sampleRate / PACKETS_PER_SECOND;
  }

  setMeterCount(meterCount: number): void {
    this.#levels = new Float32Array(meterCount * METER_STRIDE);
  }

  /** Clears `inputPeaks` when it sends them. */
  send(streamFrame: number, inputPeaks: Float32Array, dryGraph: Graph): void {
    if (streamFrame - this.#sentFrame < this.#packetFrames) return;
    dryGraph.drainLevels(this.#levels.fill(0));
    if (beginPacket(this.#ring, this.#sentFrame, this.#levels, inputPeaks, 0) >= 0) this.#ring.publish();
    this.#sentFrame = streamFrame;
    inputPeaks.fill(0);
  }
}
