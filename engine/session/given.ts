// The session as the library's users know it. A program may build one as the first release had it, so each later field
// is optional here, and gets its default on the way in. Inside the engine every field is always there.
import { followTempo } from './bends/follow.ts';
import type { Bends } from './bends/types.ts';
import { defaultClip, defaultFader, defaultSession, defaultStrip, defaultTrack, merged } from './defaults.ts';
import type { Clip, Fader, Session, Strip, Track } from './types.ts';

type WithLater<Whole, Later extends keyof Whole> = Omit<Whole, Later> & Partial<Pick<Whole, Later>>;

export type GivenClip = WithLater<
  Clip,
  | 'effects'
  | 'fadeInBefore'
  | 'fadeOutAfter'
  | 'stretchMode'
  | 'semitones'
  | 'keepFormants'
  | 'bpm'
  | keyof Bends
>;
type LaterInFader = 'folder' | 'folded';
export type GivenFader = WithLater<Fader, LaterInFader>;
export type GivenStrip = WithLater<
  Strip,
  | LaterInFader
  | 'modulators'
  | 'variedRanges'
  | 'variations'
  | 'timebase'
  | 'layout'
  | 'frozen'
  | 'frozenMargin'
>;

type NoteFields = 'instrument' | 'noteClips' | 'noteTakes' | 'noteInput' | 'noteOutput' | 'noteRecordMode';

export interface GivenTrack extends Omit<
  WithLater<
    Track,
    | LaterInFader
    | 'modulators'
    | 'variedRanges'
    | 'variations'
    | 'timebase'
    | 'layout'
    | 'editGroup'
    | 'subDevice'
    | 'frozenMargin'
    | NoteFields
  >,
  'clips' | 'takes'
> {
  clips: GivenClip[];
  takes: GivenClip[];
}

export interface GivenSession extends Omit<
  WithLater<Session, 'exports' | 'reference' | 'checks'>,
  'tracks' | 'buses' | 'vcas' | 'master'
> {
  tracks: GivenTrack[];
  buses: GivenStrip[];
  vcas: GivenFader[];
  master: GivenStrip;
}

/** `given` itself if it lacks nothing, so that what compares parts by identity still can. */
function filled<Whole extends object>(given: object, defaults: Whole, parts: Partial<Whole> = {}): Whole {
  const fields = given as Whole;
  for (const key in defaults) {
    if (fields[key] === undefined || (key in parts && parts[key] !== fields[key]))
      return merged(merged(defaults, given), parts);
  }
  return fields;
}

function each<Given, Whole extends Given>(list: Given[], fill: (item: Given) => Whole): Whole[] {
  const items = list.map(fill);
  return items.every((item, index) => item === list[index]) ? (list as Whole[]) : items;
}

const VCA = defaultFader('', '');
const [CLIP, STRIP, TRACK] = [defaultClip('', ''), defaultStrip('', ''), defaultTrack('', '')];
/** Frozen lists that are known to lack nothing. Edits share most of theirs, so looking again costs what the edit did. */
const wholeLists = new WeakSet<GivenClip[]>();

function completeClips(given: GivenClip[]): Clip[] {
  const clips = wholeLists.has(given) ? (given as Clip[]) : each(given, (clip) => filled(clip, CLIP));
  if (Object.isFrozen(clips)) wholeLists.add(clips);
  return clips;
}

export function withDefaults(session: GivenSession): Session {
  const whole = filled(session, defaultSession(), {
    tracks: each(session.tracks, (track) =>
      filled(track, TRACK, { clips: completeClips(track.clips), takes: completeClips(track.takes) }),
    ),
    buses: each(session.buses, (bus) => filled(bus, STRIP)),
    vcas: each(session.vcas, (vca) => filled(vca, VCA)),
    master: filled(session.master, STRIP),
  });
  return followTempo(whole);
}
