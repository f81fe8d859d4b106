import { AdsrEnvelope, type AdsrSettings } from '../../dsp/envelopes/adsr.ts';
import { CHUNK_FRAMES } from './voice.ts';

/** A rise bends a little, as a capacitor's does, and a fall is close to exponential. */
export const RISE_CURVE = -1;
export const FALL_CURVE = -5;

export function envelopeSettings(): AdsrSettings {
  const times = { attackSeconds: 0.5, decaySeconds: 0.5, releaseSeconds: 0.5 };
  return { ...times, sustainLevel: 0.5, riseCurve: RISE_CURVE, fallCurve: FALL_CURVE };
}

export function setEnvelope(
  settings: AdsrSettings,
  values: Readonly<Record<'attack' | 'decay' | 'sustain' | 'release', number>>,
): void {
  settings.attackSeconds = values.attack;
  settings.decaySeconds = values.decay;
  settings.sustainLevel = values.sustain;
  settings.releaseSeconds = values.release;
}

/** An envelope that takes one step for each chunk of a voice. */
export function chunkEnvelope(sampleRate: number): AdsrEnvelope {
  return new AdsrEnvelope({ ...envelopeSettings(), sampleRate: sampleRate / CHUNK_FRAMES });
}
