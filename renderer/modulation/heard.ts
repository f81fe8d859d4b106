// What automation and modulators make of a parameter, for the screen.
import type { NumberParam } from '../../engine/effects/parameters.ts';
import { isPlainValue } from '../../engine/modulators/definition.ts';
import { modulated, modulatedBounds, type Bounds } from '../../engine/modulators/modulated-value.ts';
import { modulatorDefinition } from '../../engine/modulators/registry.ts';
import { activePoints, modulatorParam, valueAtFrame } from '../../engine/session/params.ts';
import { isStrip } from '../../engine/session/queries.ts';
import type { Fader, Modulator } from '../../engine/session/types.ts';
import { playhead } from '../state/playhead.svelte.ts';
import { readingOf } from './readings.svelte.ts';

export interface Term {
  readonly modulator: Modulator;
  readonly depth: number;
}

/** What a parameter is at the playhead, before modulation. It depends on the playhead only if it is automated. */
export function heardValue(fader: Fader, param: string, staticValue: number): number {
  return activePoints(fader, param) ? valueAtFrame(fader, param, staticValue, playhead.frame) : staticValue;
}

/** The modulators that are assigned to a parameter, bypassed ones too. */
export function termsOf(fader: Fader, param: string): Term[] {
  return (isStrip(fader) ? fader.modulators : []).flatMap((modulator) =>
    modulator.targets.flatMap((target) => (target.param === param ? { modulator, depth: target.depth } : [])),
  );
}

export const activeTermsOf = (fader: Fader, param: string): Term[] =>
  termsOf(fader, param).filter(({ modulator }) => !modulator.bypass);

/** A macro's is known without the engine, so it shows while that sleeps. */
export function outputOf(fader: Fader, { id, type, params }: Modulator): number {
  const definition = modulatorDefinition(type);
  const reading = readingOf(fader.id, id);
  if (reading || !isPlainValue(definition)) return reading?.output ?? 0;
  const param = modulatorParam(id, definition.reach);
  const value = heardValue(fader, param, Number(params[definition.reach]));
  return modulatedNow(fader, param, definition.params[definition.reach] as NumberParam, value);
}

export function modulatedNow(fader: Fader, param: string, spec: NumberParam, value: number): number {
  const terms = activeTermsOf(fader, param);
  const offset = terms.reduce((sum, { modulator, depth }) => sum + depth * outputOf(fader, modulator), 0);
  return terms.length === 0 ? value : modulated(spec, value, offset);
}

function outputBounds(fader: Fader, { id, type, params }: Modulator): Bounds {
  const definition = modulatorDefinition(type);
  const param = modulatorParam(id, definition.reach);
  const mayMove =
    isPlainValue(definition) || activePoints(fader, param) || activeTermsOf(fader, param).length > 0;
  const reach = mayMove ? 1 : Number(params[definition.reach]);
  return [definition.isBipolar ? -reach : 0, reach];
}

/** How far modulators can take a parameter from `value`, or null if none moves it. */
export function reachOf(fader: Fader, param: string, spec: NumberParam, value: number): Bounds | null {
  const terms = activeTermsOf(fader, param).map(({ modulator, depth }) => ({
    depth,
    bounds: outputBounds(fader, modulator),
  }));
  return terms.length === 0 ? null : modulatedBounds(spec, [value, value], terms);
}
