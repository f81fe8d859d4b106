import type { Component } from 'svelte';
import type { EffectDefinition } from '../../../engine/effects/definition.ts';
import type { EffectView } from '../effect-view.svelte.ts';
import CarrierDisplay from './CarrierDisplay.svelte';
import ClickDisplay from './ClickDisplay.svelte';
import DecayDisplay from './DecayDisplay.svelte';
import DeEsserDisplay from './DeEsserDisplay.svelte';
import DynamicsDisplay from './DynamicsDisplay.svelte';
import EchoDisplay from './EchoDisplay.svelte';
import EnvelopeDisplay from './EnvelopeDisplay.svelte';
import GrainDisplay from './GrainDisplay.svelte';
import HumDisplay from './HumDisplay.svelte';
import ImpulseDisplay from './ImpulseDisplay.svelte';
import InsertDisplay from './InsertDisplay.svelte';
import LevellerDisplay from './LevellerDisplay.svelte';
import PitchDisplay from './PitchDisplay.svelte';
import ReductionDisplay from './ReductionDisplay.svelte';
import ResponseDisplay from './ResponseDisplay.svelte';
import SpectraDisplay from './SpectraDisplay.svelte';
import TractDisplay from './TractDisplay.svelte';
import TransferDisplay from './TransferDisplay.svelte';
import TransientDisplay from './TransientDisplay.svelte';
import VoicesDisplay from './VoicesDisplay.svelte';

type Display = Component<{ view: EffectView }>;

const DISPLAYS: Readonly<Record<string, Display | null>> = {
  compressor: DynamicsDisplay,
  'de-esser': DeEsserDisplay,
  'transient-shaper': TransientDisplay,
  leveller: LevellerDisplay,
  dehum: HumDisplay,
  denoise: SpectraDisplay,
  'speech-denoise': SpectraDisplay,
  declick: ClickDisplay,
  chorus: VoicesDisplay,
  gate: DynamicsDisplay,
  limiter: ReductionDisplay,
  granular: GrainDisplay,
  'pitch-shift': SpectraDisplay,
  transpose: SpectraDisplay,
  tune: PitchDisplay,
  delay: EchoDisplay,
  'envelope-shaper': EnvelopeDisplay,
  voice: TractDisplay,
  reverb: DecayDisplay,
  convolver: ImpulseDisplay,
  'hardware-insert': InsertDisplay,
  modulator: CarrierDisplay,
  // All that it does lies below the foot of a spectrum.
  'dc-trap': null,
};

/** An effect's own display, or else the one for whichever curve it describes. */
export function displayOf({ type, responseDb, transfer }: EffectDefinition): Display | null {
  if (type in DISPLAYS) return DISPLAYS[type];
  return responseDb ? ResponseDisplay : transfer ? TransferDisplay : null;
}
