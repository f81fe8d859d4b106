import { WavedeskError, describeError } from '../../errors.ts';
import { writeValue } from '../../values/units.ts';
import { areEqual } from '../diff.ts';
import { applyEdit } from '../edits/apply.ts';
import { paramsOf } from '../params.ts';
import { parseSession } from '../parse.ts';
import { fadersOf, findFader, isStrip } from '../queries.ts';
import { sessionToJson } from '../serialise.ts';
import { thawChanged, thawed } from '../sound.ts';
import type { Fader, Marker, Session } from '../types.ts';
import { withFader, within, type Change } from './change.ts';
import { motionChanges } from './motion.ts';
import { fieldChanges, listChanges, ofField, prefixed } from './parts.ts';
import { stripChanges } from './strips.ts';
import { timeText } from './words.ts';

const KINDS = { tracks: 'Track', buses: 'Bus', vcas: 'VCA' } as const;

const atRateOf = ({ sampleRate }: Session, session: Session): Session =>
  session.sampleRate === sampleRate ? session : applyEdit(session, { type: 'setSampleRate', sampleRate });

function faderListChanges(earlier: Session, later: Session, kind: keyof typeof KINDS): Change[] {
  const changes = listChanges<Fader>(earlier[kind], later[kind], {
    keyOf: ({ id }) => id,
    nameOf: ({ name }) => `${KINDS[kind]} “${name}”`,
    changesOf: () => [],
    reordered: `The ${kind === 'vcas' ? 'VCAs' : kind} are in another order`,
  });
  return changes.map(({ text, takeBack }) => ({
    text,
    takeBack(session) {
      const list = takeBack(session[kind]);
      const strips = session[kind].flatMap((fader) => (list.includes(fader) ? [] : fader.id));
      // Removing a strip also mends all that led to it.
      return strips.length > 0
        ? applyEdit(session, { type: 'removeStrips', strips })
        : { ...session, [kind]: list };
    },
  }));
}

function markerChanges({ markers }: Session, later: Session): Change[] {
  const nameOf = ({ name, at, length }: Marker): string =>
    `${length > 0 ? 'Region' : 'Marker'} ${name && `“${name}” `}at ${timeText(at, later.sampleRate)}`;
  return ofField<Session, 'markers'>(
    'markers',
    listChanges(markers, later.markers, {
      keyOf: ({ id }) => id,
      nameOf,
      changesOf: (was, is) =>
        prefixed(
          `${nameOf(is)} `,
          fieldChanges(was, is, [], {
            at: (at) => `moved from ${timeText(at, later.sampleRate)}`,
            length: () => 'resized',
          }),
        ),
    }),
  );
}

/** All that differs between two sessions, in the order of the window. */
export function changesBetween(earlier: Session, later: Session): Change[] {
  if (earlier.sampleRate !== later.sampleRate) {
    const text = `Sample rate ${[earlier, later].map(({ sampleRate }) => writeValue(sampleRate, 'Hz')).join(' → ')}`;
    return [
      { text, takeBack: (session) => atRateOf(earlier, session) },
      ...changesBetween(atRateOf(later, earlier), later),
    ];
  }
  const kinds = Object.keys(KINDS) as (keyof typeof KINDS)[];
  const old = new Map(fadersOf(thawed(earlier)).map((fader) => [fader.id, fader]));
  const tempo = fieldChanges(earlier.tempo, later.tempo, [], {
    bpm: (was, is) => `${was} → ${writeValue(is, 'bpm')}`,
    changes: () => 'the map changed',
  });
  return [
    ...kinds.flatMap((kind) => faderListChanges(thawed(earlier), later, kind)),
    ...fadersOf(later).flatMap((after) => {
      const before = old.get(after.id);
      if (!before || isStrip(before) !== isStrip(after) || areEqual(before, after)) return [];
      const inSession = (session: Session, change: (fader: Fader) => Fader): Session =>
        withFader(session, after.id, change);
      return [
        ...motionChanges(earlier, later, before, after),
        ...within(stripChanges(earlier, later, before, after), `${after.name}: `, inSession),
      ];
    }),
    ...ofField<Session, 'tempo'>('tempo', tempo, 'Tempo: '),
    ...markerChanges(earlier, later),
    ...ofField<Session, 'tags'>('tags', fieldChanges(earlier.tags, later.tags), 'Tags: '),
    ...prefixed('Session: ', fieldChanges(earlier, later, [...kinds, 'master', 'tempo', 'markers', 'tags'])),
  ];
}

/** What comes back gets its old lanes again, and what goes takes its lanes along. */
function withLanesOfParams(earlier: Session, later: Session, result: Session): Session {
  return fadersOf(result).reduce((session, fader) => {
    const [was, is] = [earlier, later].map((each) => findFader(each, fader.id));
    if (!was || !is || is === fader) return session;
    const [had, has] = [paramsOf(later, is), paramsOf(result, fader)].map(
      (all) => new Set(all.map(({ param }) => param)),
    );
    const isKept = ({ param }: { param: string }): boolean => has.has(param);
    const automation = [
      ...fader.automation.filter(isKept),
      ...was.automation.filter(({ param }) => has.has(param) && !had.has(param)),
    ];
    const modulators = isStrip(fader) && {
      modulators: fader.modulators.map((each) => ({ ...each, targets: each.targets.filter(isKept) })),
    };
    const midi = session.midi.filter((binding) => binding.strip !== fader.id || isKept(binding));
    return withFader({ ...session, midi }, fader.id, () => ({ ...fader, automation, ...modulators }));
  }, result);
}

/** The later session without one of the changes. It is refused if that depends on another. */
export function withoutChange(earlier: Session, later: Session, change: Change): Session {
  try {
    const result = withLanesOfParams(atRateOf(later, earlier), later, change.takeBack(later));
    return thawChanged(later, parseSession(JSON.parse(JSON.stringify(sessionToJson(result)))));
  } catch (error) {
    if (!(error instanceof WavedeskError)) throw error;
    throw new WavedeskError(
      `That cannot be taken back alone, as it needs another change taken back first: ${describeError(error)}`,
    );
  }
}
