// What a strip holds, apart from the values of what can be automated.
import { isLive } from '../../effects/parameters.ts';
import { definitionOf } from '../../effects/registry.ts';
import { isInOctaves } from '../../modulators/modulated-value.ts';
import { modulatorDefinition } from '../../modulators/registry.ts';
import { tempoMapOf } from '../../tempo/tempo-map.ts';
import type { HasParams } from '../../effects/definition.ts';
import type { ParamValues } from '../../effects/parameters.ts';
import { areEqual } from '../diff.ts';
import { noteClipName } from '../notes/clips.ts';
import type { NoteClip } from '../notes/types.ts';
import { paramsOf, type ParamInfo } from '../params.ts';
import { findFader, isStrip, isTrack } from '../queries.ts';
import type {
  Branch,
  EffectSlot,
  Fader,
  ModulationTarget,
  Modulator,
  Session,
  Strip,
  Track,
} from '../types.ts';
import type { PartChange } from './change.ts';
import { clipChanges } from './clips.ts';
import { fieldChanges, listChanges, ofField, prefixed, type FieldWords } from './parts.ts';
import { counted, rangeText, timeText, valueText } from './words.ts';

const MOVING = ['gainDb', 'mute', 'pan', 'width', 'azimuth', 'automation'];
const HELD = ['effects', 'sends', 'modulators', 'clips', 'noteClips', 'instrument'];
/** They are how the window looks and how the processor is spared, and no part of the work. */
const LOOKS = ['height', 'view', 'folded', 'frozen', 'frozenMargin'];

const idOf = ({ id }: { id: string | number }): string | number => id;

function fixedParamChanges<Holder extends { params: ParamValues }>(
  before: Holder,
  after: Holder,
  { params: specs }: HasParams,
): PartChange<Holder>[] {
  const names = Object.keys({ ...before.params, ...after.params });
  const moving = names.filter((name) => Object.hasOwn(specs, name) && isLive(specs[name]));
  const words: FieldWords<ParamValues> = Object.fromEntries(
    Object.entries(specs).map(([name, spec]) => [
      name,
      (was: ParamValues[string], is: ParamValues[string]) =>
        `${spec.label} ${valueText(was, spec)} → ${valueText(is, spec)}`,
    ]),
  );
  return ofField<Holder, 'params'>('params', fieldChanges(before.params, after.params, moving, words));
}

const SLOT_WORDS = { bypass: (_: boolean, is: boolean) => (is ? 'bypassed' : 'switched on') };

function slotChanges(before: EffectSlot, after: EffectSlot): PartChange<EffectSlot>[] {
  const definition = definitionOf(after);
  const layoutOf = ({ branches }: EffectSlot): unknown => branches?.map(idOf);
  if (!areEqual(layoutOf(before), layoutOf(after)))
    return [{ text: `${definition.label} has other branches`, takeBack: () => before }];
  const inBranches = listChanges<Branch>(before.branches ?? [], after.branches ?? [], {
    keyOf: idOf,
    nameOf: () => 'a branch',
    changesOf: (was, is) => ofField('effects', chainChanges(was.effects, is.effects)),
  });
  return [
    ...prefixed(`${definition.label} `, [
      ...fieldChanges(before, after, ['params', 'branches'], {
        ...SLOT_WORDS,
        plugin: () => 'has another state',
      }),
      ...fixedParamChanges(before, after, definition),
    ]),
    ...inBranches.map(({ text, takeBack }) => ({
      text: `${text}, in ${definition.label}`,
      takeBack: (slot: EffectSlot) => ({ ...slot, branches: takeBack(slot.branches ?? []) }),
    })),
  ];
}

function chainChanges(
  before: readonly EffectSlot[],
  after: readonly EffectSlot[],
): PartChange<EffectSlot[]>[] {
  return listChanges(before, after, {
    keyOf: ({ id, type }) => `${type} ${id}`,
    nameOf: (slot) => definitionOf(slot).label,
    changesOf: slotChanges,
    reordered: 'effects reordered',
  });
}

function targetChanges(
  before: ModulationTarget[],
  after: ModulationTarget[],
  infoOf: (param: string) => ParamInfo | undefined,
): PartChange<ModulationTarget[]>[] {
  const nameOf = ({ param }: ModulationTarget): string =>
    `on ${infoOf(param)?.label.replace(': ', ' ') ?? param}`;
  return listChanges(before, after, {
    keyOf: ({ param }) => param,
    nameOf,
    changesOf(was, is) {
      const spec = infoOf(is.param)?.spec;
      const textOf = (depth: number): string =>
        spec?.kind === 'number' && isInOctaves(spec)
          ? `${valueText(depth, undefined)} oct`
          : valueText(depth, spec);
      const words = { depth: (from: number, to: number) => `by ${textOf(from)} → ${textOf(to)}` };
      return prefixed(`${nameOf(is)} `, fieldChanges(was, is, [], words));
    },
  });
}

function modulatorChanges(
  before: readonly Modulator[],
  after: readonly Modulator[],
  infoOf: (param: string) => ParamInfo | undefined,
): PartChange<Modulator[]>[] {
  const nameOf = ({ name, type }: Modulator): string => name || modulatorDefinition(type).label;
  return listChanges(before, after, {
    keyOf: ({ id, type }) => `${type} ${id}`,
    nameOf,
    changesOf: (was, is) =>
      prefixed(`${nameOf(is)} `, [
        ...fieldChanges(was, is, ['params', 'targets'], SLOT_WORDS),
        ...ofField<Modulator, 'targets'>('targets', targetChanges(was.targets, is.targets, infoOf)),
        ...fixedParamChanges(was, is, modulatorDefinition(is.type)),
      ]),
  });
}

function noteClipChanges(
  session: Session,
  before: readonly NoteClip[],
  after: readonly NoteClip[],
): PartChange<NoteClip[]>[] {
  const frameAt = (beat: number): number => Math.round(tempoMapOf(session).frameAt(beat));
  const nameOf = (clip: NoteClip): string =>
    `“${noteClipName(clip)}” at ${timeText(frameAt(clip.beat), session.sampleRate)}`;
  const notesText = (was: NoteClip['notes'], is: NoteClip['notes']): string => {
    const [old, now] = [was, is].map(
      (notes) => new Set(notes.map((note) => JSON.stringify({ ...note, id: 0 }))),
    );
    const [gone, made] = [
      [...old].filter((note) => !now.has(note)),
      [...now].filter((note) => !old.has(note)),
    ];
    const changed = Math.min(gone.length, made.length);
    const counts = { changed, added: made.length - changed, removed: gone.length - changed };
    const parts = Object.entries(counts).flatMap(([verb, count]) =>
      count > 0 ? `${counted(count, 'note')} ${verb}` : [],
    );
    return parts.join(', ') || 'notes renumbered';
  };
  return listChanges<NoteClip>(before, after, {
    keyOf: idOf,
    nameOf,
    changesOf(was, is) {
      const range = {
        start: frameAt(Math.min(was.beat, is.beat)),
        end: frameAt(Math.max(was.beat + was.beats, is.beat + is.beats)),
      };
      const changes = fieldChanges(was, is, [], {
        notes: notesText,
        beat: () => 'moved',
        beats: () => 'resized',
      });
      const text = `${changes.map((change) => change.text).join(', ')} in “${noteClipName(is)}”${rangeText(range, session.sampleRate)}`;
      return [{ text, range, takeBack: () => was }];
    },
  });
}

export function stripChanges(
  earlier: Session,
  later: Session,
  before: Fader,
  after: Fader,
): PartChange<Fader>[] {
  const nameOf = (id: string | null): string =>
    id === null ? 'nowhere' : ((findFader(later, id) ?? findFader(earlier, id))?.name ?? id);
  const words: FieldWords<Track> = {
    name: (was) => `renamed from “${was}”`,
    solo: (_, is) => (is ? 'soloed' : 'unsoloed'),
    invert: (_, is) => (is ? 'polarity inverted' : 'polarity restored'),
    output: (was, is) => `output ${nameOf(was)} → ${nameOf(is)}`,
    color: () => 'another colour',
  };
  const changes: PartChange<Track>[] = fieldChanges(
    before as Track,
    after as Track,
    ['id', ...MOVING, ...HELD, ...LOOKS],
    words,
  );
  if (isStrip(before) && isStrip(after)) {
    const infoOf = (param: string): ParamInfo | undefined =>
      [...paramsOf(later, after), ...paramsOf(earlier, before)].find((info) => info.param === param);
    const sends = listChanges<Strip['sends'][number]>(before.sends, after.sends, {
      keyOf: ({ to }) => to,
      nameOf: ({ to }) => `send to ${nameOf(to)}`,
      changesOf: (was, is) => prefixed(`send to ${nameOf(is.to)} `, fieldChanges(was, is, ['gainDb'])),
    });
    changes.push(
      ...ofField<Track, 'effects'>('effects', chainChanges(before.effects, after.effects)),
      ...ofField<Track, 'sends'>('sends', sends),
      ...ofField<Track, 'modulators'>(
        'modulators',
        modulatorChanges(before.modulators, after.modulators, infoOf),
      ),
    );
  }
  if (isTrack(before) && isTrack(after)) {
    const [was, is] = [before, after].map(({ instrument }) => (instrument ? [instrument] : []));
    changes.push(
      ...chainChanges(was, is).map(({ text, takeBack }) => ({
        text,
        takeBack: (track: Track) => ({
          ...track,
          instrument: was[0]?.type === is[0]?.type ? takeBack(is)[0] : before.instrument,
        }),
      })),
      ...ofField<Track, 'clips'>('clips', clipChanges(before.clips, after.clips, later.sampleRate)),
      ...ofField<Track, 'noteClips'>('noteClips', noteClipChanges(later, before.noteClips, after.noteClips)),
    );
  }
  // Each touches only fields that this kind of fader has.
  return changes as unknown as PartChange<Fader>[];
}
