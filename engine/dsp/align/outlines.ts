// The rough search: which places of a long sound rise and fall as some parts of a shorter one do.
import { kernels } from '../../kernels/instance.ts';
import { allocateChannels, allocateFloat32 } from '../../kernels/memory.ts';
import { BandMeter } from '../listening/bands.ts';
import { FetchedAudio, type SeekableAudio } from '../listening/held-audio.ts';
import { RealFft } from '../spectral/real-fft.ts';
import { clamp } from '../units.ts';
import type { Match } from './line.ts';

export const OUTLINE_HOP_FRAMES = 128;
const WINDOW_FRAMES = 512;
const BAND_EDGES_HZ = [120, 300, 520, 800, 1200, 1800, 2700, 4000, 7000];
/** -110 dBFS, so that digital silence and dither have no outline. */
const QUIETEST_POWER = 1e-11;
const BLOCK_HOPS = 4096;
const LONGEST_PROBE_HOPS = 1024;
const PROBES = 32;
/** Music repeats itself, so each probe keeps several places. */
const PLACES = 6;

/** How the level of each band changes from hop to hop, which gain and tone colour hardly affect. */
class Outline {
  readonly bands: Float32Array[];
  /** Of the bands, before each hop. */
  readonly energies = new Float64Array(BLOCK_HOPS + 1);
  readonly #audio: FetchedAudio;
  readonly #meter: BandMeter;

  constructor(sound: SeekableAudio) {
    this.#audio = new FetchedAudio(sound, 16_384);
    this.#meter = new BandMeter(WINDOW_FRAMES, sound.channelCount, sound.sampleRate, BAND_EDGES_HZ);
    this.bands = allocateChannels(this.#meter.levels.length, BLOCK_HOPS);
  }

  trace(startHop: number, hops: number): void {
    const { levels } = this.#meter;
    const earlier = [levels.slice(), levels.slice()];
    for (let hop = -2; hop < hops; hop++) {
      const floor =
        QUIETEST_POWER + 1e-5 * this.#meter.measure(this.#audio, (startHop + hop) * OUTLINE_HOP_FRAMES);
      const before = earlier[hop & 1];
      let energy = 0;
      for (let band = 0; hop >= 0 && band < levels.length; band++) {
        const change = clamp(Math.log((levels[band] + floor) / (before[band] + floor)), -1.5, 1.5);
        this.bands[band][hop] = change;
        energy += change * change;
      }
      if (hop >= 0) this.energies[hop + 1] = this.energies[hop] + energy;
      before.set(levels);
    }
    for (const band of this.bands) band.fill(0, hops);
  }
}

interface Probe {
  readonly startHop: number;
  readonly energy: number;
  /** The real and imaginary parts of each band's spectrum. */
  readonly spectra: Float32Array[][];
  places: Match[];
}

/** Looks for parts of `short` throughout `long`, a block at a time. Both are at 16 kHz. */
export class OutlineSearch {
  readonly blockCount: number;
  readonly #probeHops: number;
  readonly #probes: Probe[];
  readonly #outline: Outline;
  readonly #fft = new RealFft(BLOCK_HOPS);
  readonly #spectra: Float32Array[][];
  readonly #cross = allocateChannels(2, BLOCK_HOPS / 2 + 1);
  readonly #products = allocateFloat32(BLOCK_HOPS);

  constructor(short: SeekableAudio, long: SeekableAudio) {
    const hops = Math.floor(short.inputFrames / OUTLINE_HOP_FRAMES);
    const probeHops = (this.#probeHops = Math.min(
      hops,
      clamp(Math.floor(hops / 6), 128, LONGEST_PROBE_HOPS),
    ));
    const count = Math.min(PROBES, Math.ceil((2 * hops) / probeHops) - 1);
    const outline = new Outline(short);
    const allocateSpectra = (): Float32Array[][] =>
      outline.bands.map(() => allocateChannels(2, BLOCK_HOPS / 2 + 1));
    this.#probes = Array.from({ length: count }, (_, index) => {
      const startHop = Math.round((index * (hops - probeHops)) / Math.max(1, count - 1));
      const spectra = allocateSpectra();
      outline.trace(startHop, probeHops);
      this.#transform(outline, spectra);
      return { startHop, energy: outline.energies[probeHops], spectra, places: [] };
    });
    this.#outline = new Outline(long);
    this.#spectra = allocateSpectra();
    this.blockCount = Math.ceil(
      (long.inputFrames / OUTLINE_HOP_FRAMES + probeHops) / (BLOCK_HOPS - probeHops),
    );
  }

  /** The best places so far, from frames of the short sound to frames of the long one. */
  get matches(): Match[] {
    return this.#probes.flatMap(({ places }) => places);
  }

  searchBlock(block: number): void {
    const probeHops = this.#probeHops;
    const { energies } = this.#outline;
    const products = this.#products;
    const [real, imaginary] = this.#cross;
    // A probe may hang over the start, and blocks overlap by a probe.
    const firstHop = block * (BLOCK_HOPS - probeHops) - (probeHops >> 1);
    this.#outline.trace(firstHop, BLOCK_HOPS);
    this.#transform(this.#outline, this.#spectra);
    for (const probe of this.#probes) {
      for (const part of this.#cross) part.fill(0);
      for (const [band, heard] of this.#spectra.entries()) {
        const [a, b, c, d] = [...heard, ...probe.spectra[band]].map(({ byteOffset }) => byteOffset);
        kernels().binsAddCross(real.byteOffset, imaginary.byteOffset, a, b, c, d, BLOCK_HOPS / 2);
      }
      this.#fft.inverse(real, imaginary, products);
      for (let hop = 0; hop < BLOCK_HOPS - probeHops; hop++) {
        const likeness =
          products[hop] / Math.sqrt(probe.energy * (energies[hop + probeHops] - energies[hop]) + 1);
        if (likeness > (probe.places[PLACES - 1]?.weight ?? 0)) this.#keep(probe, firstHop + hop, likeness);
      }
    }
  }

  #keep(probe: Probe, hop: number, weight: number): void {
    const [from, to] = [probe.startHop, hop].map(
      (start) => (start + this.#probeHops / 2) * OUTLINE_HOP_FRAMES,
    );
    const isSamePeak = (place: Match): boolean => Math.abs(place.to - to) <= 5 * OUTLINE_HOP_FRAMES;
    if (probe.places.some((place) => isSamePeak(place) && place.weight >= weight)) return;
    const places = [...probe.places.filter((place) => !isSamePeak(place)), { from, to, weight }];
    probe.places = places.sort((first, second) => second.weight - first.weight).slice(0, PLACES);
  }

  #transform({ bands }: Outline, spectra: readonly Float32Array[][]): void {
    for (const [band, [real, imaginary]] of spectra.entries())
      this.#fft.forward(bands[band], real, imaginary);
  }
}
