import { LoudnessMeter } from '../../dsp/loudness/meter.ts';
import { gainToDb } from '../../dsp/units.ts';
import type { Sink } from '../../formats/io/sink.ts';
import { loudnessWeights } from '../../formats/speakers.ts';
import type { MemoryScope } from '../../kernels/memory.ts';
import { toAll, withMemoryScope, type BlockSink } from '../../sources/blocks.ts';
import { stepOf } from '../../sources/job-control.ts';
import type { ExportSettings, JobControl } from '../types.ts';
import { MARGIN_DB, type MeasuredMix } from './level.ts';
import { levelling, metering, type Level } from './levelling.ts';
import { LimiterForecast } from './limiter-forecast.ts';
import { atRates, ratesOf, type Material } from './material.ts';
import { Tape, type Shape } from './spool.ts';

/** Material that has played once into a spool, at each rate that it is delivered at, and can be played again at any level. */
export class Rendering implements MeasuredMix {
  readonly name: string;
  /** For each signal, a tape for each of its rates. */
  readonly #tapes: Tape[][];
  readonly #meters: LoudnessMeter[];
  readonly #material: Material;
  readonly #forecast: LimiterForecast;
  /** The mix as it was last measured, at its first rate, which saves limiting it again. */
  readonly #trial: Tape;
  #trialLevel: Level | null = null;

  /** Allocates kernel memory. */
  constructor(material: Material, spool: Sink) {
    this.name = material.name;
    this.#material = material;
    this.#tapes = material.signals.map(({ channelCount }, index) =>
      ratesOf(material, index).map((sampleRate) => new Tape(spool, { sampleRate, channelCount })),
    );
    const { shape } = this.#tapes[0][0];
    this.#meters = this.#tapes[0].map((tape) => this.#meterFor(tape.shape));
    this.#forecast = new LimiterForecast(shape, this.#meters[0].weights);
    this.#trial = new Tape(spool, shape);
  }

  get integratedLufs(): number {
    return this.#meters[0].integratedLufs;
  }

  get truePeakDb(): number {
    return Math.max(...this.#meters.map(({ truePeakDb }) => truePeakDb));
  }

  /** Where the material's signals go as they play. */
  sinks(scope: MemoryScope, settings: ExportSettings): BlockSink[] {
    return scope.run(() =>
      this.#tapes.map((tapes, signal) =>
        atRates(this.#material, signal, settings, (rate) => {
          const index = tapes.findIndex(({ shape }) => shape.sampleRate === rate);
          if (signal > 0) return tapes[index];
          return toAll([
            tapes[index],
            metering(this.#meters[index]),
            ...(index === 0 ? [this.#forecast] : []),
          ]);
        }),
      ),
    );
  }

  forecastAt(level: Level): number {
    return this.#forecast.lufsAt(level);
  }

  loudnessAt(level: Level, control: JobControl): Promise<number> {
    const [[tape]] = this.#tapes;
    this.#trialLevel = null;
    this.#trial.erase();
    return withMemoryScope(async (scope) => {
      const meter = scope.run(() => this.#meterFor(tape.shape));
      await tape.play(
        scope.run(() => levelling(level, tape.shape, toAll([this.#trial, metering(meter)]))),
        control,
      );
      this.#trialLevel = level;
      return meter.integratedLufs;
    });
  }

  play(
    signal: number,
    sampleRate: number,
    level: Level,
    sink: BlockSink,
    control: JobControl,
  ): Promise<void> {
    const tape = this.#tapeOf(signal, sampleRate);
    if (tape === this.#tapes[0][0] && level === this.#trialLevel) return this.#trial.play(sink, control);
    return withMemoryScope((scope) =>
      tape.play(
        scope.run(() => levelling(level, tape.shape, sink)),
        control,
      ),
    );
  }

  /**
   * Stems take the mix's gain, so that they sum to it. Where they cannot, since the mix is limited or one of them
   * would clip, they all come down together until the loudest is under the ceiling.
   */
  async stemGainDb(
    { gainDb, ceilingDb }: Level,
    { truePeakDb = 0 }: ExportSettings,
    control: JobControl,
  ): Promise<number> {
    const [, ...stems] = this.#material.signals;
    const tapes = this.#tapes.slice(1).flat();
    const canClip = stems.some(({ files }) =>
      files.some(({ format }) => !/^f(32|64)$/.test(format.encoding)),
    );
    const wouldClip = canClip && tapes.some(({ peak }) => gainToDb(peak) + gainDb > 0);
    if (ceilingDb === undefined && !wouldClip) return gainDb;
    let highestDb = -Infinity;
    for (const [index, tape] of tapes.entries()) {
      await withMemoryScope(async (scope) => {
        const meter = scope.run(() => new LoudnessMeter(tape.shape));
        await tape.play(metering(meter), stepOf(control, index, tapes.length));
        highestDb = Math.max(highestDb, meter.truePeakDb);
      });
    }
    return Math.min(gainDb, (canClip ? Math.min(0, truePeakDb) : truePeakDb) - MARGIN_DB - highestDb);
  }

  #tapeOf(signal: number, sampleRate: number): Tape {
    return this.#tapes[signal][ratesOf(this.#material, signal).indexOf(sampleRate)];
  }

  #meterFor(shape: Shape): LoudnessMeter {
    return new LoudnessMeter({
      ...shape,
      weights: loudnessWeights(this.#material.signals[0].speakerMask ?? this.#material.metadata.speakerMask),
    });
  }
}
