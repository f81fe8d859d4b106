import { LoudnessMeter } from '../../dsp/loudness/index.ts';
import type { Channels } from '../../graph/channels.ts';
import { kernels } from '../../kernels/instance.ts';
import { MASTER_FIGURES, SILENCE_DB } from '../telemetry-packet.ts';
import { Scope } from './scope.ts';

const CORRELATION_SECONDS = 0.3;
/** The gated figures search a histogram, and change slowly. */
const READINGS_PER_GATING = 12;

export class MasterMeter {
  readonly #sampleRate: number;
  readonly #scope: Scope;
  readonly #metersByChannelCount: LoudnessMeter[] = [];
  /** Left times right, left squared and right squared, each fading away. */
  readonly #products = new Float64Array(3);
  readonly #gated = new Float64Array(2);
  #loudness: LoudnessMeter;
  #readingsLeft = 0;

  constructor(sampleRate: number) {
    this.#sampleRate = sampleRate;
    this.#scope = new Scope(sampleRate);
    this.#loudness = this.#meterFor(2);
  }

  reset(): void {
    for (const meter of Object.values(this.#metersByChannelCount)) meter.reset();
    this.#readingsLeft = 0;
  }

  measure(master: Channels, frames: number): void {
    this.#loudness = this.#meterFor(master.length);
    this.#loudness.process(master, frames);
    this.#scope.push(master, frames);
    const left = master[0].byteOffset;
    const right = master[Math.min(1, master.length - 1)].byteOffset;
    const kept = Math.exp(-frames / (CORRELATION_SECONDS * this.#sampleRate));
    this.#products[0] = kept * this.#products[0] + kernels().sumOfProducts(left, right, frames);
    this.#products[1] = kept * this.#products[1] + kernels().sumOfProducts(left, left, frames);
    this.#products[2] = kept * this.#products[2] + kernels().sumOfProducts(right, right, frames);
  }

  write(target: Float32Array, start: number): void {
    const loudness = this.#loudness;
    if (this.#readingsLeft-- === 0) {
      this.#readingsLeft = READINGS_PER_GATING;
      this.#gated[0] = loudness.integratedLufs;
      this.#gated[1] = loudness.rangeLu;
    }
    const energy = Math.sqrt(this.#products[1] * this.#products[2]);
    if (energy < 1e-12) this.#products.fill(0);
    target[start] = Math.max(SILENCE_DB, loudness.momentaryLufs);
    target[start + 1] = Math.max(SILENCE_DB, loudness.shortTermLufs);
    target[start + 2] = Math.max(SILENCE_DB, this.#gated[0]);
    target[start + 3] = this.#gated[1];
    target[start + 4] = Math.max(SILENCE_DB, loudness.truePeakDb);
    target[start + 5] = energy < 1e-12 ? 0 : this.#products[0] / energy;
    this.#scope.writeSpectrum(target, start + MASTER_FIGURES);
  }

  #meterFor(channelCount: number): LoudnessMeter {
    return (this.#metersByChannelCount[channelCount] ??= new LoudnessMeter({
      sampleRate: this.#sampleRate,
      channelCount,
    }));
  }
}
