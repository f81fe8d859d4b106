// The small effects that stand at the two ends of each branch. They share the container's parameters, so each follows
// automation at its own place in time.
import { Ramp } from '../../dsp/ramp.ts';
import { dbToGain, flushDenormal } from '../../dsp/units.ts';
import { kernels } from '../../kernels/instance.ts';
import type { Block, EffectContext, EffectDefinition, Processor } from '../definition.ts';
import { dryWetParam, type ParamValues } from '../parameters.ts';
import { branchParams, containerDefinition, type ContainerKind } from './kind.ts';

/** `dry` is the way round the branches, for bypass and `mix`. It has no index. */
export interface ContainerPart {
  readonly role: 'split' | 'level' | 'dry';
  readonly index: number;
}

/** The parameter by which the parts learn of bypass: it glides from 1 to 0. */
export const PRESENCE = 'presence';

const SWITCH_SECONDS = 0.01;
const METER_FALL_SECONDS = 0.1;

/** A branch's fader, with its share of bypass, mix and solo. Its display is its peak. */
class BranchLevel implements Processor {
  readonly display = new Float32Array(1);
  /** Null for the dry way. */
  readonly #names: ReturnType<typeof branchParams> | null;
  readonly #soloNames: string[];
  readonly #sampleRate: number;
  readonly #level = new Ramp();
  readonly #gate = new Ramp();

  constructor(ids: readonly number[], { role, index }: ContainerPart, { sampleRate }: EffectContext) {
    this.#names = role === 'dry' ? null : branchParams(ids[index]);
    this.#soloNames = ids.map((id) => branchParams(id).solo);
    this.#sampleRate = sampleRate;
  }

  update(values: ParamValues): void {
    const names = this.#names;
    const wet = ((values.mix ?? 1) as number) * (values[PRESENCE] as number);
    let hasSolo = false;
    for (let index = 0; index < this.#soloNames.length; index++)
      hasSolo ||= values[this.#soloNames[index]] === true;
    const isHeard = names === null || (hasSolo ? values[names.solo] : !values[names.mute]);
    this.#level.moveTo(names === null ? 1 - wet : wet * dbToGain(values[names.gainDb] as number));
    this.#gate.moveTo(isHeard ? 1 : 0, Math.round(SWITCH_SECONDS * this.#sampleRate));
  }

  reset(): void {
    this.#level.settle();
    this.#gate.settle();
    this.display[0] = 0;
  }

  process({ channels, frames }: Block): void {
    this.#level.applyTo(channels, frames);
    this.#gate.applyTo(channels, frames);
    let peak = this.display[0] * Math.exp(-frames / (METER_FALL_SECONDS * this.#sampleRate));
    for (let index = 0; index < channels.length; index++)
      peak = Math.max(peak, kernels().peak(channels[index].byteOffset, frames));
    this.display[0] = flushDenormal(peak);
  }
}

export function partDefinition(
  kind: ContainerKind,
  ids: readonly number[],
  part: ContainerPart,
): EffectDefinition {
  const whole = containerDefinition(kind, ids);
  const fraction = { ...dryWetParam(), isDryWet: false };
  const split = part.role === 'split' ? kind.split : undefined;
  return {
    ...whole,
    params: { ...whole.params, ...(kind.hasMix && { mix: fraction }), [PRESENCE]: fraction },
    create: (_, context) => split?.create(ids, part.index, context) ?? new BranchLevel(ids, part, context),
    memorySeconds: () => split?.memorySeconds ?? 10 * METER_FALL_SECONDS,
  };
}
