// Each key and each control of an instrument has a number, its wire, and the latest message on a wire is its state.
import {
  BEND,
  CONTROLLER,
  KEY_PRESSURE,
  NOTE_OFF,
  NOTE_ON,
  PRESSURE,
  PROGRAM,
  SUSTAIN,
} from '../../effects/note-events.ts';
import { setsParameter, springsBack } from '../../session/notes/controls.ts';
import { data1Of, kindOf, messageOf, messageOfControl } from '../../session/notes/messages.ts';
import type { ControlLane } from '../../session/notes/types.ts';

/** A key's wire is its number. Controllers come before the program, since a bank is chosen first. */
export const KEYS = 128;
const [FIRST_CONTROLLER, FIRST_KEY_PRESSURE] = [KEYS, 2 * KEYS];
export const PROGRAM_WIRE = 3 * KEYS;
const [BEND_WIRE, PRESSURE_WIRE] = [PROGRAM_WIRE + 1, PROGRAM_WIRE + 2];
export const WIRES = 3 * KEYS + 3;
export const SUSTAIN_WIRE = FIRST_CONTROLLER + SUSTAIN;
/** In place of a message, or of an event's index. */
export const NONE = -1;

export function wireOf(message: number): number {
  const kind = kindOf(message);
  if (kind === CONTROLLER) return FIRST_CONTROLLER + data1Of(message);
  if (kind === KEY_PRESSURE) return FIRST_KEY_PRESSURE + data1Of(message);
  if (kind === PROGRAM) return PROGRAM_WIRE;
  if (kind === BEND) return BEND_WIRE;
  return kind === PRESSURE ? PRESSURE_WIRE : data1Of(message);
}

/** General MIDI's values at power-on, where they are not 0: volume, balance, pan, expression and the sound controllers. */
function restingValueOf(controller: number): number {
  if (controller === 7) return 100;
  if (controller === 11) return 127;
  return controller === 8 || controller === 10 || (controller >= 70 && controller <= 79) ? 64 : 0;
}

export const SPRINGS_BACK = new Uint8Array(WIRES);
export const SETS_PARAMETER = new Uint8Array(WIRES);
/** The message that puts a control back as it was before any was sent. A program has none. */
export const RESTING = new Int32Array(WIRES).fill(NONE);

const LANES: ControlLane[] = [
  ...Array.from({ length: KEYS }, (_, number) => ({ type: 'controller', number }) as const),
  ...Array.from({ length: KEYS }, (_, number) => ({ type: 'key-pressure', number }) as const),
  { type: 'bend', number: 0 },
  { type: 'pressure', number: 0 },
];
for (const lane of LANES) {
  const message = messageOfControl({
    ...lane,
    value: lane.type === 'controller' ? restingValueOf(lane.number) : 0,
  });
  const wire = wireOf(message);
  SPRINGS_BACK[wire] = Number(springsBack(lane));
  SETS_PARAMETER[wire] = Number(setsParameter(lane));
  if (!setsParameter(lane)) RESTING[wire] = message;
}

/** Whether a message leaves a key or a pedal down, or a wheel off its rest. */
export function isHeld(message: number): boolean {
  const wire = wireOf(message);
  return wire < KEYS ? kindOf(message) === NOTE_ON : SPRINGS_BACK[wire] === 1 && message !== RESTING[wire];
}

/** The message that lets go of what is held. */
export const releaseOf = (wire: number): number => (wire < KEYS ? messageOf(NOTE_OFF, wire) : RESTING[wire]);
