// The one list of all that names a file. Loading, relinking, packing and saving elsewhere all go through it.
import { mapEffects } from '../effects/nesting.ts';
import { definitionOf } from '../effects/registry.ts';
import type { Zone } from '../instruments/sampler/zones.ts';
import type { KitMember } from './bends/types.ts';
import { presetSource, programsOf, sampleSource } from './instrument-sources.ts';
import type { Clip, EffectSlot, SampledRef, Session, SourceRef, Strip, Track } from './types.ts';

/** Is shown one use of a file, and answers with the path that should stand there. */
type Visitor = (source: SampledRef) => string;

/** For each field that can name a file, the way to its files. Each gives back the value itself if no path changes. */
type FileFields<Holder> = {
  readonly [Name in keyof Holder]?: (value: Holder[Name], visit: Visitor) => Holder[Name];
};

/** A file as it is. */
export function plainSource(file: string): SourceRef {
  return { file, speed: 1, stretch: 1, reverse: false };
}

/** The names of an effect's parameters that hold a file. */
export function fileParamsOf(effect: EffectSlot): string[] {
  const { params } = effect;
  const specs = definitionOf(effect).params;
  return Object.keys(specs).filter((name) => specs[name].kind === 'file' && params[name] !== '');
}

function inEach<Item>(
  inItem: (item: Item, visit: Visitor) => Item,
): (items: Item[], visit: Visitor) => Item[] {
  return (items, visit) => {
    const visited = items.map((item) => inItem(item, visit));
    return visited.every((item, index) => item === items[index]) ? items : visited;
  };
}

function inFields<Holder>(fields: FileFields<Holder>): (holder: Holder, visit: Visitor) => Holder {
  const names = Object.keys(fields) as (keyof Holder)[];
  return (holder, visit) =>
    names.reduce((result, name) => {
      // A state from the history lacks any field that is newer than it.
      const value = holder[name] === undefined ? undefined : fields[name]?.(holder[name], visit);
      return value === holder[name] ? result : { ...result, [name]: value };
    }, holder);
}

/** A plug-in reads its files itself, so they need not be audio. */
function inPlugin(effect: EffectSlot, visit: Visitor): EffectSlot {
  const { plugin } = effect;
  const before = Object.entries(plugin?.files ?? {});
  const after = before.map(([name, file]) => [name, visit(sampleSource(file))] as const);
  if (!plugin || after.every(([, file], index) => file === before[index][1])) return effect;
  return { ...effect, plugin: { ...plugin, files: Object.fromEntries(after) } };
}

const inEffects = (effects: EffectSlot[], visit: Visitor): EffectSlot[] =>
  mapEffects(effects, (effect: EffectSlot) =>
    fileParamsOf(effect).reduce(
      (result, name) => {
        const file = visit(plainSource(String(effect.params[name])));
        return file === effect.params[name]
          ? result
          : { ...result, params: { ...result.params, [name]: file } };
      },
      inPlugin(effect, visit),
    ),
  );

const inZones = inEach<Zone>((zone, visit) => {
  const file = visit(sampleSource(zone.file));
  return file === zone.file ? zone : { ...zone, file };
});

function inInstrument(slot: EffectSlot, visit: Visitor): EffectSlot {
  const zones = slot.zones && inZones(slot.zones, visit);
  if (zones !== slot.zones) return { ...slot, zones };
  // A font is not audio.
  return inEffects([slot], slot.type === 'soundfont' ? () => visit(presetSource(slot)) : visit)[0];
}

const inKit = inEach<KitMember>((member, visit) => {
  const file = member.file && visit(plainSource(member.file));
  return file === member.file ? member : { ...member, file };
});

const inClips = inEach<Clip>((clip, visit) => {
  const file = visit(clip);
  // A state from the history may be older than clips' effects and kits.
  const effects = clip.effects?.length > 0 ? inEffects(clip.effects, visit) : clip.effects;
  const kit =
    clip.kit?.length > 0 ? inKit(clip.kit, (mate) => visit({ ...mate, speed: clip.speed })) : clip.kit;
  return file === clip.file && effects === clip.effects && kit === clip.kit
    ? clip
    : { ...clip, file, ...(effects && { effects }), ...(kit && { kit }) };
});

const STRIP_FIELDS = {
  frozen: (file, visit) => file && visit(plainSource(file)),
  effects: inEffects,
} satisfies FileFields<Strip>;

const TRACK_FIELDS: FileFields<Track> = {
  clips: inClips,
  takes: inClips,
  instrument: (slot, visit) => slot && inInstrument(slot, visit),
  ...STRIP_FIELDS,
};

/** The session with each path replaced by what `visit` answers. It shares every part in which none changes. */
export const visitFiles = inFields<Session>({
  tracks: inEach(inFields(TRACK_FIELDS)),
  buses: inEach(inFields<Strip>(STRIP_FIELDS)),
  master: inFields<Strip>(STRIP_FIELDS),
  reference(reference, visit) {
    const file = reference && visit(plainSource(reference.file));
    return !reference || !file || file === reference.file ? reference : { ...reference, file };
  },
});

/** The parts of a session that can name a file. While they keep their identity, its sources are the same. */
export function partsWithFiles({ tracks, buses, master, reference }: Session): unknown[] {
  const partsOf = <Holder>(holders: Holder[], fields: FileFields<Holder>): unknown[] =>
    holders.flatMap((holder) => Object.keys(fields).map((name) => holder[name as keyof Holder]));
  return [
    ...tracks.map((track) => programsOf(track).join()),
    ...partsOf(tracks, TRACK_FIELDS),
    ...partsOf([...buses, master], STRIP_FIELDS),
    reference,
  ];
}

/** Every path, as the session spells it. */
export function filesOf(session: Session): Set<string> {
  const files = new Set<string>();
  visitFiles(session, ({ file }) => (files.add(file), file));
  return files;
}

/** The session with each file's path, wherever it is used, replaced by what `rename` gives for it. */
export function replaceFiles(session: Session, rename: (file: string) => string): Session {
  return visitFiles(session, ({ file }) => rename(file));
}
