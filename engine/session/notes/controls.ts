// What the lanes of controls mean.
import type { ControlLane, NoteControl } from './types.ts';

export const SUSTAIN_LANE: ControlLane = { type: 'controller', number: 64 };
/** Sustain, sostenuto and the second hold pedal. */
const HOLDING_PEDALS = [64, 66, 69];
/** Data entry, and the numbers of the parameter that it sets. */
const PARAMETER_CONTROLLERS = [6, 38, 96, 97, 98, 99, 100, 101];

export const laneKeyOf = ({ type, number }: ControlLane): string => `${type} ${number}`;

export const areOfOneLane = (first: ControlLane, second: ControlLane): boolean =>
  first.type === second.type && first.number === second.number;

/** Whether it goes back to 0 when the player lets go, as it then does at the end of a clip and on a stop. */
export const springsBack = ({ type, number }: ControlLane): boolean =>
  type === 'controller' ? HOLDING_PEDALS.includes(number) : type !== 'program';

/** Such controls mean something only in their order, so the latest does not stand for those before it. */
export const setsParameter = ({ type, number }: ControlLane): boolean =>
  type === 'controller' && PARAMETER_CONTROLLERS.includes(number);

/** The fewest of these controls, which are in order, that leave an instrument as all of them would. */
export function controlsInForce(controls: readonly NoteControl[]): NoteControl[] {
  const latest = new Map(controls.map((control) => [laneKeyOf(control), control]));
  return controls.filter((control) => setsParameter(control) || latest.get(laneKeyOf(control)) === control);
}
