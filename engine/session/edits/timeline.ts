// Automation, markers, and the settings of the session as a whole.
import { WavedeskError } from '../../errors.ts';
import { replaceWithin } from '../automation.ts';
import { merged } from '../defaults.ts';
import { findParam } from '../params.ts';
import { idSequence, makeLane } from '../parts.ts';
import { byId, faderById, fadersOf } from '../queries.ts';
import { replaceFiles } from '../sources.ts';
import type { Clip, Marker } from '../types.ts';
import { rescaleClip } from './clips.ts';
import type { Handlers } from './handler.ts';

const inOrderOfTime = (markers: Marker[]): Marker[] => markers.sort((first, second) => first.at - second.at);

export const timelineEdits: Handlers<
  | 'setAutomation'
  | 'removeAutomation'
  | 'addMarker'
  | 'setMarker'
  | 'removeMarker'
  | 'setTempo'
  | 'setLoop'
  | 'setPunch'
  | 'setMetronome'
  | 'setTags'
  | 'setSampleRate'
  | 'relink'
  | 'bindMidi'
  | 'unbindMidi'
> = {
  setAutomation(draft, { strip, param, points, range }, base) {
    const fader = faderById(base, strip);
    const lane = makeLane(base, fader, param, points);
    const index = fader.automation.findIndex((other) => other.param === param);
    if (range) {
      if (range.end < range.start) throw new WavedeskError('The range ends before it starts.');
      // Outside the range a new lane must sound as the static value did.
      const before = fader.automation[index]?.points ?? [];
      const resting = { at: range.start, value: findParam(base, fader, param)?.value ?? 0, curve: 0 };
      const inside = lane.points.filter(({ at }) => at >= range.start && at <= range.end);
      lane.points = replaceWithin(before.length > 0 ? before : [resting], range, inside);
    }
    faderById(draft, strip).automation[index < 0 ? fader.automation.length : index] = lane;
  },

  removeAutomation(draft, { strip, param }) {
    const fader = faderById(draft, strip);
    fader.automation = fader.automation.filter((lane) => lane.param !== param);
  },

  addMarker(draft, { at, name, length = 0 }, base) {
    const id = idSequence(
      'm',
      base.markers.map((marker) => marker.id),
    )();
    name ??= `${length > 0 ? 'Region' : 'Marker'} ${id.slice(1)}`;
    draft.markers = inOrderOfTime([...base.markers, { id, name, at, length }]);
  },

  setMarker(draft, { marker, changes }, base) {
    const old = byId(base.markers, marker, 'marker');
    draft.markers = inOrderOfTime(
      base.markers.map((other) => (other === old ? merged(old, changes) : other)),
    );
  },

  removeMarker(draft, { marker }, base) {
    draft.markers.splice(base.markers.indexOf(byId(base.markers, marker, 'marker')), 1);
  },

  setTempo: (draft, { changes }, base) => void (draft.tempo = merged(base.tempo, changes)),
  setLoop: (draft, { changes }, base) => void (draft.loop = merged(base.loop, changes)),
  setPunch: (draft, { changes }, base) => void (draft.punch = merged(base.punch, changes)),
  setMetronome: (draft, { changes }, base) => void (draft.metronome = merged(base.metronome, changes)),
  setTags: (draft, { tags }) => void (draft.tags = tags),

  setSampleRate(draft, { sampleRate }, base) {
    const factor = sampleRate / base.sampleRate;
    const scale = (frames: number): number => Math.round(frames * factor);
    // Both ends are rounded, not the length, so that clips which touch still do.
    const scaleClip = (clip: Clip): Clip => ({
      ...rescaleClip(clip, factor),
      start: scale(clip.start),
      length: clip.length && Math.max(1, scale(clip.start + clip.length) - scale(clip.start)),
    });
    draft.sampleRate = sampleRate;
    base.tracks.forEach(({ clips, takes }, index) =>
      Object.assign(draft.tracks[index], { clips: clips.map(scaleClip), takes: takes.map(scaleClip) }),
    );
    for (const lane of fadersOf(draft).flatMap(({ automation }) => automation))
      for (const point of lane.points) point.at = scale(point.at);
    for (const marker of draft.markers)
      Object.assign(marker, { at: scale(marker.at), length: scale(marker.length) });
    for (const range of [draft.loop, draft.punch])
      Object.assign(range, { start: scale(range.start), end: scale(range.end) });
  },

  relink(draft, { from, to }, base) {
    Object.assign(
      draft,
      replaceFiles(base, (file) => (file === from ? to : file)),
    );
  },

  bindMidi(draft, { channel, controller, strip, param }, base) {
    const fader = faderById(base, strip);
    if (!findParam(base, fader, param)) throw new WavedeskError(`${fader.name} has no parameter "${param}".`);
    const others = base.midi.filter(
      (other) =>
        (other.channel !== channel || other.controller !== controller) &&
        (other.strip !== strip || other.param !== param),
    );
    draft.midi = [...others, { channel, controller, strip, param }];
  },

  unbindMidi(draft, { strip, param }, base) {
    draft.midi = base.midi.filter((other) => other.strip !== strip || other.param !== param);
  },
};
