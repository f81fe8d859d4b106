import { WavedeskError } from '../errors.ts';
import { instrumentDefinition } from '../instruments/registry.ts';
import { bitCrusher } from './bit-crusher.ts';
import { blendedDistortion } from './blended-distortion.ts';
import { chebyshev } from './chebyshev.ts';
import { chorus } from './chorus.ts';
import { comb } from './comb.ts';
import { compressor } from './compressor.ts';
import { containerDefinition, defaultBranchIds } from './containers/kind.ts';
import { CONTAINER_KINDS, findContainer } from './containers/kinds.ts';
import { partDefinition, type ContainerPart } from './containers/parts.ts';
import { convolver } from './convolver.ts';
import { dcTrap } from './dc-trap.ts';
import { deEsser } from './de-esser.ts';
import { declick } from './declick.ts';
import { INSTRUMENT_ID, type EffectDefinition } from './definition.ts';
import { dehum } from './dehum.ts';
import { delay } from './delay.ts';
import { denoise } from './denoise.ts';
import { distortion } from './distortion.ts';
import { dynamicEq } from './dynamic-eq.ts';
import { envelopeShaper } from './envelope-shaper.ts';
import { eq } from './eq.ts';
import { filter } from './filter.ts';
import { fir } from './fir.ts';
import { flanger } from './flanger.ts';
import { gain } from './gain.ts';
import { gate } from './gate.ts';
import { granular } from './granular.ts';
import { hardwareInsert } from './hardware-insert.ts';
import { ladder } from './ladder.ts';
import { leveller } from './leveller.ts';
import { limiter } from './limiter.ts';
import { modulator } from './modulator.ts';
import { multibandCompressor } from './multiband-compressor.ts';
import { phaser } from './phaser.ts';
import { pitchShift } from './pitch-shift.ts';
import { pluginDefinition, type PluginIdentity } from './plugin/definition.ts';
import { PLUGIN_TYPE } from './plugin/types.ts';
import { reverb } from './reverb.ts';
import { saturation } from './saturation.ts';
import { speechDenoise } from './speech-denoise.ts';
import { transientShaper } from './transient-shaper.ts';
import { transpose } from './transpose.ts';
import { tune } from './tune.ts';
import { voice } from './voice.ts';

/** In the order that lists show them. */
export const EFFECTS: readonly EffectDefinition[] = [
  eq,
  filter,
  ladder,
  fir,
  comb,
  dcTrap,
  dehum,
  saturation,
  distortion,
  blendedDistortion,
  bitCrusher,
  chebyshev,
  granular,
  pitchShift,
  compressor,
  multibandCompressor,
  dynamicEq,
  deEsser,
  transientShaper,
  leveller,
  gate,
  limiter,
  delay,
  reverb,
  convolver,
  chorus,
  flanger,
  phaser,
  modulator,
  envelopeShaper,
  voice,
  transpose,
  tune,
  denoise,
  speechDenoise,
  declick,
  gain,
];

/** All that can stand in a strip's chain. */
export const INSERTS: readonly EffectDefinition[] = [
  ...EFFECTS,
  hardwareInsert,
  ...CONTAINER_KINDS.map((kind) => containerDefinition(kind, defaultBranchIds(kind))),
];

export function findEffect(type: string): EffectDefinition | undefined {
  return INSERTS.find((definition) => definition.type === type);
}

export function effectDefinition(type: string): EffectDefinition {
  const definition = findEffect(type);
  if (definition) return definition;
  throw new WavedeskError(
    `There is no effect "${type}". The effects are ${INSERTS.map((effect) => effect.type).join(', ')}.`,
  );
}

/** What decides an effect's table of parameters, in a session or a plan. */
export interface EffectIdentity extends PluginIdentity {
  /** INSTRUMENT_ID makes `type` that of an instrument. */
  readonly id?: string;
  readonly type: string;
  readonly branches?: readonly { readonly id: number }[];
  readonly part?: ContainerPart;
}

const containers = new Map<string, EffectDefinition>();

/** The definition of one effect in a chain. Unlike that of its type, it knows this effect's own parameters. */
export function definitionOf(effect: EffectIdentity): EffectDefinition {
  const { id, type, branches, part } = effect;
  if (type === PLUGIN_TYPE) return pluginDefinition(effect, id === INSTRUMENT_ID);
  if (id === INSTRUMENT_ID) return instrumentDefinition(type);
  const kind = branches && findContainer(type);
  if (!kind) return effectDefinition(type);
  const ids = branches.map(({ id }) => id);
  const key = JSON.stringify([type, ids, part]);
  const definition =
    containers.get(key) ?? (part ? partDefinition(kind, ids, part) : containerDefinition(kind, ids));
  containers.set(key, definition);
  return definition;
}
