// Makes whole parts of a session from the little that a file or an edit has to say.
import { WavedeskError } from '../errors.ts';
import { defaultClip, merged } from './defaults.ts';
import { makeChain } from './effect-slots.ts';
import type { NewClip, NewPoint } from './edits/types.ts';
import { findParam, paramsOf, pluginParamOf, rangeOf } from './params.ts';
import { isStrip } from './queries.ts';
import type { AutomationLane, Clip, Fader, Session } from './types.ts';

/** Hands out `PREFIX1`, `PREFIX2` … from above the highest one that is taken. */
export function idSequence(prefix: string, taken: Iterable<string | undefined>): () => string {
  const pattern = new RegExp(`^${prefix}(\\d{1,15})$`);
  let last = 0;
  for (const id of taken) last = Math.max(last, Number(pattern.exec(id ?? '')?.[1] ?? 0));
  return () => `${prefix}${++last}`;
}

type Identified = readonly { readonly id?: string }[];

export function clipIdSequence(
  tracks: readonly Partial<Record<'clips' | 'takes' | 'noteClips' | 'noteTakes', Identified>>[],
): () => string {
  return idSequence(
    'c',
    tracks.flatMap(({ clips = [], takes = [], noteClips = [], noteTakes = [] }) =>
      [...clips, ...takes, ...noteClips, ...noteTakes].map(({ id }) => id),
    ),
  );
}

export function makeClip({ effects = [], ...clip }: NewClip, id: string, where = ''): Clip {
  const made = defaultClip(id, clip.file);
  // V8 gives each frozen copy of a spread a hidden class of its own, which makes every loop over clips ten times slower.
  return Object.assign(
    made,
    merged(made, clip),
    { id },
    effects.length > 0 && { effects: makeChain(effects, where) },
  );
}

export function inOrderOfStart(clips: readonly Clip[]): Clip[] {
  return [...clips].sort((first, second) => first.start - second.start);
}

function checkLane(
  session: Session,
  fader: Fader,
  param: string,
  points: readonly NewPoint[],
  where: string,
): void {
  const info = findParam(session, fader, param);
  if (!info) {
    const known = paramsOf(session, fader).map((other) => other.param);
    throw new WavedeskError(`${where}param must be one of ${known.join(', ')}, not "${param}".`);
  }
  const { min, max } = rangeOf(info.spec);
  const wrong = points.findIndex(({ value }) => value < min || value > max);
  if (wrong >= 0) {
    throw new WavedeskError(
      `${where}points[${wrong}].value must be a number from ${min} to ${max}, not ${points[wrong].value}.`,
    );
  }
}

export function makeLane(
  session: Session,
  fader: Fader,
  param: string,
  points: readonly NewPoint[],
  where = '',
): AutomationLane {
  // What a plug-in takes is checked when it is run.
  if (!isStrip(fader) || !pluginParamOf(fader, param)) checkLane(session, fader, param, points, where);
  const whole = points.map(({ at, value, curve = 0 }) => ({ at, value, curve }));
  return { param, points: whole.sort((first, second) => first.at - second.at) };
}
