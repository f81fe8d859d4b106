// What a rendering depends on, as data to compare. A field counts unless it is named here, so a new one is safe.
import { everyEffect } from '../effects/nesting.ts';
import { chainLeaders, distinctChains } from './clip-chains.ts';
import { areEqual } from './diff.ts';
import { fadersOver } from './folders.ts';
import { isBeforeFader, isOn, isParamOf, onlyMoving } from './modulators.ts';
import { activePoints } from './params.ts';
import { chainOf, isStrip, isTrack, stripsOf } from './queries.ts';
import { destinationsOf, withSuppliers } from './routing.ts';
import type { Clip, Fader, Modulator, Session, Strip, Track } from './types.ts';

const NOT_RENDERED: (keyof Track)[] = [
  'name',
  'color',
  'height',
  'view',
  'editGroup',
  'folder',
  'folded',
  'armed',
  'inputs',
  'subDevice',
  'monitor',
  'takes',
  'noteTakes',
  'noteInput',
  'noteOutput',
  'noteRecordMode',
  'frozen',
  'frozenMargin',
  'solo',
  'soloSafe',
  'timebase',
  'deviceOutputs',
  'automationMode',
  'variedRanges',
  'variations',
];
const AFTER_EFFECTS: (keyof Track)[] = [
  'gainDb',
  'mute',
  'pan',
  'azimuth',
  'width',
  'invert',
  'output',
  'vca',
  'sends',
];

const nameless = new WeakMap<object, object[]>();

export function soundOfClips(clips: readonly Pick<Clip, 'id' | 'name'>[]): object[] {
  const known = nameless.get(clips) ?? clips.map(({ id: _id, name: _name, ...sound }) => sound);
  nameless.set(clips, known);
  return known;
}

function heardModulators(fader: Fader, upTo: 'effects' | 'output'): Modulator[] {
  if (!isStrip(fader) || fader.modulators.length === 0) return [];
  const isMoved = (param: string): boolean =>
    upTo === 'output' ? !param.startsWith('modulators.') : isBeforeFader(param);
  return onlyMoving(fader.modulators.filter(isOn), isMoved).map((modulator) => ({ ...modulator, name: '' }));
}

function soundOfFader(fader: Fader, upTo: 'effects' | 'output'): object {
  const omitted: string[] = upTo === 'effects' ? [...NOT_RENDERED, ...AFTER_EFFECTS] : NOT_RENDERED;
  const lanes = fader.automationMode === 'off' ? [] : fader.automation;
  const modulators = heardModulators(fader, upTo);
  const isHeard = (param: string): boolean =>
    param.startsWith('modulators.')
      ? modulators.some((each) => isParamOf(each, param))
      : upTo === 'output' || isBeforeFader(param);
  return {
    ...Object.fromEntries(Object.entries(fader).filter(([field]) => !omitted.includes(field))),
    modulators,
    automation: lanes.filter(({ param, points }) => points.length > 0 && isHeard(param)),
    clips: isTrack(fader) && soundOfClips(fader.clips),
    noteClips: isTrack(fader) && soundOfClips(fader.noteClips),
  };
}

/** What VCAs and folders do to a strip. One that is at rest does nothing, and so is left out. */
const controlsOf = (faders: readonly Fader[], param: 'gainDb' | 'mute'): unknown[] =>
  faders
    .map((fader) => activePoints(fader, param) ?? fader[param])
    .flatMap((value) => (value ? [[param, value]] : []));

/** Of all effects, only a plug-in is told the metre. */
function hasPlugin(strip: Strip): boolean {
  const ofClips = isTrack(strip) ? distinctChains(strip.clips).flatMap(({ effects }) => effects) : [];
  return everyEffect([...chainOf(strip), ...ofClips]).some(({ plugin }) => plugin);
}

/** All that shapes a strip's signal after its effects and before its fader: itself, and what feeds or keys it. */
export function soundOf(session: Session, stripId: string): object {
  // What only its fader follows is no part of it.
  const trimmed = <Kind extends Strip>(strip: Kind): Kind =>
    strip.id === stripId ? { ...strip, modulators: heardModulators(strip, 'effects') } : strip;
  const heard = withSuppliers(
    { ...session, tracks: session.tracks.map(trimmed), buses: session.buses.map(trimmed) },
    [stripId],
  );
  const strips = stripsOf(session).filter(({ id }) => heard.has(id));
  const feeding = new Set(strips.filter((strip) => destinationsOf(strip).some((to) => heard.has(to))));
  const over = fadersOver(session);
  const byId = (faders: readonly Fader[], sound: (fader: Fader) => object): object =>
    Object.fromEntries(faders.map((fader) => [fader.id, sound(fader)]));
  return {
    sampleRate: session.sampleRate,
    tempo: strips.some(
      (strip) =>
        chainOf(strip).length > 0 ||
        (isTrack(strip) && chainLeaders(strip.clips).size > 0) ||
        (feeding.has(strip) && strip.modulators.length > 0),
    ) && [session.tempo.bpm, session.tempo.changes],
    metre: strips.some(hasPlugin) && [session.tempo.beatsPerBar, session.tempo.beatUnit],
    upToEffects: byId(strips, (strip) => soundOfFader(strip, 'effects')),
    upToOutput: Object.fromEntries(
      [...feeding].map((strip) => {
        const { levels, mutes } = over(strip);
        const controls = [...controlsOf(levels.slice(1), 'gainDb'), ...controlsOf(mutes.slice(1), 'mute')];
        return [strip.id, [soundOfFader(strip, 'output'), controls]];
      }),
    ),
  };
}

/** The strips of `after` that were frozen in `before`, and whose rendering is no longer what they would play. */
export function thawedStrips(before: Session, after: Session): Strip[] {
  const renderings = new Map(stripsOf(before).map(({ id, frozen }) => [id, frozen]));
  return stripsOf(after).filter(({ id, frozen }) => {
    const rendering = renderings.get(id);
    return (
      rendering && (frozen ?? rendering) === rendering && !areEqual(soundOf(before, id), soundOf(after, id))
    );
  });
}

export function thawed(session: Session, strips: readonly Strip[] = stripsOf(session)): Session {
  const chosen = new Set(strips.filter(({ frozen }) => frozen !== null));
  if (chosen.size === 0) return session;
  const thaw = <Kind extends Strip>(strip: Kind): Kind =>
    chosen.has(strip) ? { ...strip, frozen: null, frozenMargin: 0 } : strip;
  const { tracks, buses, master } = session;
  return { ...session, tracks: tracks.map(thaw), buses: buses.map(thaw), master: thaw(master) };
}

export const thawChanged = (before: Session, after: Session): Session =>
  thawed(after, thawedStrips(before, after));
