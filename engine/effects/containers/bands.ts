import { BiquadCascade } from '../../dsp/filters/cascade.ts';
import { crossoverPath, type CrossoverSection } from '../../dsp/filters/crossover.ts';
import { designBiquad, type FilterShape } from '../../dsp/filters/design.ts';
import { passThroughSection } from '../../dsp/filters/section.ts';
import type { Block, EffectContext, Processor } from '../definition.ts';
import { numberParam, type ParamValues } from '../parameters.ts';
import { branchParams, type ContainerKind } from './kind.ts';

const DEFAULT_EDGES_HZ = [200, 2000, 6000, 12_000];
const LABELS = [
  ['Low', 'High'],
  ['Low', 'Mid', 'High'],
  ['Low', 'Low mid', 'High mid', 'High'],
  ['Low', 'Low mid', 'Mid', 'High mid', 'High'],
];

class BandFilter implements Processor {
  readonly #path: readonly CrossoverSection[];
  readonly #edgeNames: string[];
  readonly #sampleRate: number;
  readonly #filter: BiquadCascade;
  readonly #section = passThroughSection();
  readonly #shape: FilterShape = { mode: 'lowpass', frequencyHz: 0.5 };

  constructor(ids: readonly number[], index: number, { sampleRate, channelCount }: EffectContext) {
    this.#path = crossoverPath(index, ids.length);
    this.#edgeNames = ids.slice(1).map((id) => branchParams(id).fromHz);
    this.#sampleRate = sampleRate;
    this.#filter = new BiquadCascade({ channelCount, sections: this.#path.map(() => this.#section) });
  }

  update(values: ParamValues): void {
    for (let index = 0; index < this.#path.length; index++) {
      this.#shape.mode = this.#path[index].mode;
      this.#shape.frequencyHz = values[this.#edgeNames[this.#path[index].edge]] as number;
      this.#filter.setSection(index, designBiquad(this.#shape, this.#sampleRate, this.#section));
    }
  }

  reset(): void {
    this.#filter.reset();
  }

  process({ channels, frames }: Block): void {
    this.#filter.processInKernelMemory(channels, frames);
  }
}

export const bands: ContainerKind = {
  type: 'bands',
  label: 'Bands',
  description: 'Splits the signal into two to five frequency bands, each with its own chain. They sum flat.',
  keywords: 'container multiband split crossover',
  branchCount: { min: 2, max: 5, default: 3 },
  hasMix: false,
  branchLabel: (index, count) => LABELS[count - 2][index],
  edgeParam: (index) =>
    index === 0
      ? undefined
      : numberParam({
          label: 'From',
          description: 'Where the band begins, at 24 dB an octave.',
          unit: 'Hz',
          min: 20,
          max: 20_000,
          default: DEFAULT_EDGES_HZ[index - 1],
          taper: 'log',
        }),
  split: { create: (ids, index, context) => new BandFilter(ids, index, context), memorySeconds: 0.3 },
  presets: {
    'Clean lows, dirty highs': [
      {},
      {
        fromHz: 180,
        gainDb: -8,
        effects: [{ type: 'distortion', params: { shape: 'tanh', driveDb: 18, oversampling: 16 } }],
      },
    ],
    'Chorus above the bass': [{}, { fromHz: 250, effects: [{ type: 'chorus' }] }],
    'Echoes on the top': [{}, { fromHz: 300 }, { fromHz: 3000, effects: [{ type: 'delay' }] }],
  },
};
