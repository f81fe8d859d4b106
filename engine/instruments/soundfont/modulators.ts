// Modulators, as in sections 8.2 and 8.4 of the specification: each adds a controller's share to a generator.
import { MOD_WHEEL } from '../../effects/note-events.ts';
import { EXPRESSION, PAN, VOLUME, type Controllers } from '../voices/controllers.ts';
import { Gen } from './generators.ts';

export type Modulator = readonly [
  source: number,
  generator: number,
  amount: number,
  amountSource: number,
  transform: number,
];
export const MODULATOR_FIELDS = 5;

// A source is one of these or a controller's number, plus flags and a curve.
const NONE = 0;
const VELOCITY = 2;
const KEY = 3;
const KEY_PRESSURE = 10;
const PRESSURE = 13;
const BEND = 14;
const BEND_RANGE = 16;
const IS_CONTROLLER = 0x80;
const FALLS = 0x100;
const IS_BIPOLAR = 0x200;
const CONCAVE = 0x400;
const CONVEX = 0x800;
const SWITCH = 0xc00;
const ABSOLUTE = 2;

export const USUAL_BEND_RANGE = 2;

/**
 * The bend is applied by the voice itself. Velocity does not close the filter, as in FluidSynth: the specification's
 * versions disagree about that modulator, and fonts are made to sound right without it.
 */
export const DEFAULT_MODULATORS: readonly Modulator[] = [
  [VELOCITY | FALLS | CONCAVE, Gen.attenuation, 960, NONE, 0],
  [VOLUME | IS_CONTROLLER | FALLS | CONCAVE, Gen.attenuation, 960, NONE, 0],
  [EXPRESSION | IS_CONTROLLER | FALLS | CONCAVE, Gen.attenuation, 960, NONE, 0],
  [PAN | IS_CONTROLLER | IS_BIPOLAR, Gen.pan, 500, NONE, 0],
  [MOD_WHEEL | IS_CONTROLLER, Gen.vibratoToPitch, 50, NONE, 0],
  [PRESSURE, Gen.vibratoToPitch, 50, NONE, 0],
];

/** As an attenuation of 96 dB, this makes the amplitude the square of what is left of the control's travel. */
const concave = (position: number): number => Math.min(1, (-40 / 96) * Math.log10(1 - position));
export const convex = (position: number): number => 1 - concave(1 - position);

interface Note {
  readonly key: number;
  readonly velocity: number;
}

/** From 0 to 127, or -1 for a source that the specification does not define. */
function rawValue(source: number, { key, velocity }: Note, controllers: Controllers): number {
  const index = source & 0x7f;
  if (source & IS_CONTROLLER) return controllers.values[index];
  if (index === VELOCITY) return velocity;
  if (index === KEY) return key;
  if (index === KEY_PRESSURE) return controllers.keyPressures[key];
  if (index === PRESSURE) return controllers.pressure;
  if (index === BEND) return 64 * (controllers.bend + 1);
  if (index !== BEND_RANGE) return -1;
  return controllers.bendRange < 0 ? USUAL_BEND_RANGE : controllers.bendRange;
}

function sourceValue(source: number, note: Note, controllers: Controllers): number {
  if ((source & 0xff) === NONE) return 1;
  const raw = rawValue(source, note, controllers);
  if (raw < 0) return 0;
  const isBipolar = (source & IS_BIPOLAR) !== 0;
  // 64 is the exact centre of a control that goes both ways.
  const rising = isBipolar ? Math.max(-1, Math.min(1, (raw - 64) / 63)) : Math.min(1, raw / 127);
  const position = source & FALLS ? Number(!isBipolar) - rising : rising;
  const curve = source & SWITCH;
  if (curve === SWITCH) return isBipolar ? (position >= 0 ? 1 : -1) : Number(position >= 0.5);
  if (curve === 0) return position;
  return Math.sign(position) * (curve === CONVEX ? convex(Math.abs(position)) : concave(Math.abs(position)));
}

/** `modulators` holds the fields of each in turn. */
export function modulate(
  generators: Float64Array,
  modulators: Float32Array,
  note: Note,
  controllers: Controllers,
): void {
  for (let at = 0; at < modulators.length; at += MODULATOR_FIELDS) {
    const value =
      sourceValue(modulators[at], note, controllers) *
      modulators[at + 2] *
      sourceValue(modulators[at + 3], note, controllers);
    generators[modulators[at + 1]] += modulators[at + 4] === ABSOLUTE ? Math.abs(value) : value;
  }
}
