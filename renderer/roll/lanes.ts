// The lane under the notes: their velocities, or one of the clip's controls.
import { clamp } from '../../engine/dsp/units.ts';
import { SUSTAIN_LANE, areOfOneLane, laneKeyOf } from '../../engine/session/notes/controls.ts';
import { SLACK_BEATS, tidy } from '../../engine/session/notes/parts.ts';
import { BEND_RANGE, LAST_CONTROLLER } from '../../engine/session/notes/schema.ts';
import type { BeatRange, ControlLane, NoteControl } from '../../engine/session/notes/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/menu-items.ts';
import { host } from '../host/host.svelte.ts';
import { keyLabel } from '../instruments/keys.ts';
import { askWhole } from './actions.ts';
import type { Roll } from './roll.svelte.ts';

const CONTROLLER_NAMES: Readonly<Record<number, string>> = {
  1: 'Modulation',
  7: 'Volume',
  10: 'Pan',
  11: 'Expression',
  64: 'Sustain',
  66: 'Sostenuto',
  67: 'Soft pedal',
};
/** What an instrument has until it is told otherwise, where that is not 0. */
const RESTING_VALUES: Readonly<Record<number, number>> = { 7: 100, 10: 64, 11: 127 };
const controller = (number: number): ControlLane => ({ type: 'controller', number });
const USUAL_LANES: readonly ControlLane[] = [
  SUSTAIN_LANE,
  { type: 'bend', number: 0 },
  ...[1, 11, 7, 10].map(controller),
  { type: 'pressure', number: 0 },
  { type: 'program', number: 0 },
];
/** The points of a drawn slope are this far apart: 16 ms at 120 bpm. */
const SLOPE_BEATS = 1 / 32;

export type Point = Pick<NoteControl, 'beat' | 'value'>;

export function laneName(lane: ControlLane | null): string {
  if (lane === null) return 'Velocity';
  const { type, number } = lane;
  if (type === 'controller') return CONTROLLER_NAMES[number] ?? `Controller ${number}`;
  if (type === 'key-pressure') return `Pressure of ${keyLabel(number)}`;
  return { bend: 'Pitch bend', pressure: 'Pressure', program: 'Program' }[type];
}

export const rangeOfLane = (lane: ControlLane | null): { min: number; max: number } =>
  lane?.type === 'bend' ? BEND_RANGE : { min: lane ? 0 : 1, max: 127 };

export const isPedal = ({ type, number }: ControlLane): boolean =>
  type === 'controller' && number >= 64 && number <= 69;

/** A pedal is up or down. */
export function fittedTo(lane: ControlLane | null, value: number): number {
  const { min, max } = rangeOfLane(lane);
  return lane && isPedal(lane) ? (value < 64 ? min : max) : clamp(Math.round(value), min, max) + 0;
}

export const pointsOf = ({ clip }: Roll, lane: ControlLane): NoteControl[] =>
  clip.controls.filter((control) => areOfOneLane(control, lane));

export function valueAt(roll: Roll, lane: ControlLane, beat: number): number {
  const stated = roll.clip.controls.findLast(
    (control) => control.beat < beat + SLACK_BEATS && areOfOneLane(control, lane),
  );
  if (lane.type === 'program') return stated?.value ?? Number(roll.track.instrument?.params.program ?? 0);
  return stated?.value ?? (lane.type === 'controller' ? (RESTING_VALUES[lane.number] ?? 0) : 0);
}

/** Both ends, and between them a point wherever the value changes. */
export function slope(lane: ControlLane, one: Point, other: Point): Point[] {
  const [from, to] = one.beat <= other.beat ? [one, other] : [other, one];
  const count = lane.type === 'program' ? 1 : Math.max(1, Math.ceil((to.beat - from.beat) / SLOPE_BEATS));
  if (from.beat === to.beat) return [other];
  return Array.from({ length: count + 1 }, (_, index) => ({
    beat: tidy(from.beat + ((to.beat - from.beat) * index) / count),
    value: fittedTo(lane, from.value + ((to.value - from.value) * index) / count),
  }));
}

export const withoutRepeats = (points: readonly Point[]): Point[] =>
  points.filter(({ value }, index) => value !== points[index - 1]?.value);

export function setPoints(
  roll: Roll,
  lane: ControlLane,
  range: Partial<BeatRange>,
  points: readonly Point[],
): Promise<boolean> {
  const kept = withoutRepeats(points).map(({ beat, value }) => ({ beat, value }));
  return host.edit({ type: 'setControls', clip: roll.clip.id, lane, ...range, points: kept });
}

/** A dot marks those that the clip uses. */
export function laneMenu(roll: Roll): MenuItem[] {
  const used = new Map(
    roll.clip.controls.map(({ type, number }) => [laneKeyOf({ type, number }), { type, number }]),
  );
  const lanes = new Map([...USUAL_LANES.map((lane) => [laneKeyOf(lane), lane] as const), ...used]);
  const { lane: shown } = roll;
  return [
    { label: laneName(null), checked: shown === null, run: () => roll.changeLook({ lane: null }) },
    SEPARATOR,
    ...[...lanes].map(([key, lane]) => ({
      label: `${laneName(lane)}${used.has(key) ? ' •' : ''}`,
      checked: shown !== null && areOfOneLane(shown, lane),
      run: () => roll.changeLook({ lane }),
    })),
    {
      label: 'Another controller…',
      async run() {
        const number = await askWhole('Controller', 74, 0, LAST_CONTROLLER);
        if (number !== null) roll.changeLook({ lane: controller(number) });
      },
    },
    SEPARATOR,
    {
      label: 'Clear this lane',
      enabled: shown !== null && used.has(laneKeyOf(shown)),
      run: () => shown && setPoints(roll, shown, {}, []),
    },
  ];
}
