// The hardware inserts of a plan. A printed one is not among them, since its strip is frozen.
import { isHardware } from '../effects/hardware-insert.ts';
import { everyEffect } from '../effects/nesting.ts';
import { cablesOf, describeRun, type Cables } from '../effects/outboard.ts';
import { WavedeskError } from '../errors.ts';
import { findStrip } from '../session/queries.ts';
import type { Session } from '../session/types.ts';
import type { Plan } from './plan-types.ts';

export interface PluggedInsert extends Cables {
  readonly strip: string;
  readonly effect: string;
  readonly bypass: boolean;
}

/** Each comes after those whose sound reaches it. One in a bypassed container counts as bypassed. */
export function insertsOf({ strips, sampleRate }: Pick<Plan, 'strips' | 'sampleRate'>): PluggedInsert[] {
  return strips.flatMap(({ id: strip, effects }) => {
    const all = everyEffect(effects);
    return all.filter(isHardware).map((effect) => ({
      strip,
      effect: effect.id,
      bypass: all.some((outer) => outer.bypass && everyEffect([outer]).includes(effect)),
      ...cablesOf(effect.params, { sampleRate, channelCount: effect.channelCount }),
    }));
  });
}

export const unprintedInserts = (plan: Plan): PluggedInsert[] =>
  insertsOf(plan).filter(({ bypass }) => !bypass);

const nameOf = (session: Session, id: string): string => `"${findStrip(session, id)?.name ?? id}"`;

/** Call it before rendering a plan faster than it plays. */
export function refuseUnprinted(session: Session, plan: Plan): void {
  const names = new Set(unprintedInserts(plan).map(({ strip }) => nameOf(session, strip)));
  if (names.size === 0) return;
  throw new WavedeskError(
    `The hardware insert on ${[...names].join(' and on ')} has not been printed, and cannot be rendered faster than it plays. Choose Mix, Print hardware inserts in the window, or bypass it.`,
  );
}

/** In words, each output that an insert shares with another, or with a strip that plays on it. */
export function clashesOf(session: Session, plan: Plan): string[] {
  const inserts = unprintedInserts(plan);
  return inserts.flatMap(({ strip, outputs }, index) => {
    const isShared = (others: readonly number[]): boolean =>
      others.some((output) => outputs.includes(output));
    const insert = inserts.slice(0, index).find((other) => isShared(other.outputs));
    const player = plan.strips.find(({ deviceOutputs }) => isShared(deviceOutputs));
    const other = insert
      ? `the insert on ${nameOf(session, insert.strip)}`
      : player && nameOf(session, player.id);
    return other
      ? `The hardware insert on ${nameOf(session, strip)} sends to output ${describeRun(outputs)}, which ${other} uses too. Give it outputs of its own.`
      : [];
  });
}
