import { defaultClip, defaultFader, defaultSession, defaultStrip, defaultTrack } from './defaults.ts';
import { areEqual } from './diff.ts';
import { effectAsGiven, instrumentAsGiven } from './effect-slots.ts';
import { noteClipJson } from './notes/parts.ts';
import { modulatorAsGiven } from './modulators.ts';
import type { Clip, Fader, Session, Strip, Track } from './types.ts';

type Json = Record<string, unknown>;

/** The fields that differ from their defaults, and those that are always shown, in the defaults' order. */
function trimmed<Value extends object>(value: Value, defaults: Value, shown: readonly (keyof Value)[]): Json {
  // A state from an older history lacks the later fields.
  const names = (Object.keys(defaults) as (keyof Value)[]).filter((name) => value[name] !== undefined);
  const kept = names.filter((name) => shown.includes(name) || !areEqual(value[name], defaults[name]));
  return Object.fromEntries(kept.map((name) => [name, value[name]]));
}

function clipJson(clip: Clip): Json {
  const json = trimmed(clip, defaultClip(clip.id, clip.file), ['id', 'file', 'start']);
  return json.effects ? { ...json, effects: clip.effects.map(effectAsGiven) } : json;
}

function faderJson<Kind extends Fader>(fader: Kind, defaults: Kind, shown: (keyof Kind)[]): Json {
  const json = trimmed(fader, defaults, shown);
  if (json.automation) {
    json.automation = fader.automation.map(({ param, points }) => ({
      param,
      points: points.map(({ at, value, curve }) => (curve === 0 ? { at, value } : { at, value, curve })),
    }));
  }
  return json;
}

function stripJson<Kind extends Strip>(
  strip: Kind,
  defaults: Kind,
  shown: (keyof Kind)[] = ['id', 'name'],
): Json {
  const json = faderJson(strip, defaults, shown);
  if (json.modulators) json.modulators = strip.modulators.map(modulatorAsGiven);
  if (json.effects) json.effects = strip.effects.map(effectAsGiven);
  return json;
}

function trackJson(track: Track): Json {
  const json = stripJson(track, defaultTrack(track.id, track.name), ['id', 'name', 'clips']);
  json.clips = track.clips.map(clipJson);
  if (json.takes) json.takes = track.takes.map(clipJson);
  if (track.instrument) json.instrument = instrumentAsGiven(track.instrument);
  if (json.noteClips) json.noteClips = track.noteClips.map(noteClipJson);
  if (json.noteTakes) json.noteTakes = track.noteTakes.map(noteClipJson);
  return json;
}

/** A session as its file holds it: in a fixed key order, and without the fields that are at their defaults. */
export function sessionToJson(session: Session): Json {
  const defaults = defaultSession();
  const json = trimmed(session, defaults, ['version', 'sampleRate', 'tracks', 'master']);
  json.tracks = session.tracks.map(trackJson);
  if (json.buses) json.buses = session.buses.map((bus) => stripJson(bus, defaultStrip(bus.id, bus.name)));
  if (json.vcas)
    json.vcas = session.vcas.map((vca) => faderJson(vca, defaultFader(vca.id, vca.name), ['id', 'name']));
  json.master = stripJson(session.master, defaults.master, ['gainDb']);
  return json;
}

/** No text in JSON holds a line break, so these match nothing but a note or a control. */
const NOTE_OR_CONTROL = /\{\n +"(?:id": \d+,\n +"beat"|beat": [^,\n]+,\n +"type")[^}]*\}/g;

/** Each note has one line, so that a part can be read down the page. */
export function serialiseSession(session: Session): string {
  const text = `${JSON.stringify(sessionToJson(session), null, 2)}\n`;
  const hasNotes = session.tracks.some(({ instrument }) => instrument);
  return hasNotes ? text.replace(NOTE_OR_CONTROL, (note) => note.replace(/\n +/g, ' ')) : text;
}
