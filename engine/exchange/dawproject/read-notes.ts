// A project's notes and MIDI controls, as note clips.
import { clamp } from '../../dsp/units.ts';
import { joinNoteClips } from '../../session/notes/clips.ts';
import { controlsInForce } from '../../session/notes/controls.ts';
import { endBeatOf, inOrderOfBeat, makeNoteClip, tidy } from '../../session/notes/parts.ts';
import { BEND_RANGE, LAST_CONTROLLER } from '../../session/notes/schema.ts';
import {
  CONTROL_TYPES,
  LEAST_BEATS,
  MAX_KEY,
  type BeatRange,
  type ControlType,
  type NewNote,
  type NoteClip,
  type NoteControl,
} from '../../session/notes/types.ts';
import { DRUM_CHANNEL } from '../midi/file.ts';
import type { ForeignChannel, Span } from '../project.ts';
import type { Report } from '../report.ts';
import { onTick } from '../tempo.ts';
import { child, childrenOf, numberAt, type XmlElement } from '../xml.ts';
import { EXPRESSIONS, ownId } from './names.ts';
import type { Clock } from './tempo.ts';

/** Our controls hold, so a slope becomes steps of this length. */
const SLOPE_BEATS = 1 / 32;

export interface NotePlace {
  readonly clock: Clock;
  /** In the project's seconds. */
  readonly window: Span;
  readonly channel?: ForeignChannel;
  /** Of the clip that it lies in. */
  readonly name?: string;
  readonly isMuted?: boolean;
}

const controlTypeOf = (node: XmlElement): ControlType | undefined =>
  CONTROL_TYPES.find((type) => EXPRESSIONS[type] === child(node, 'Target')?.attributes.expression);

export const isControlLane = (node: XmlElement): boolean => controlTypeOf(node) !== undefined;

/** The timelines of a clip that holds notes and their controls, and nothing else. Null for any other. */
export function notePartsOf(content: readonly XmlElement[]): XmlElement[] | null {
  const parts = content.flatMap((node) =>
    node.name === 'Lanes' && !node.attributes.timeUnit ? node.children : node,
  );
  const isOfNotes = parts.every((node) => node.name === 'Notes' || isControlLane(node));
  return isOfNotes && parts.some(({ name }) => name === 'Notes') ? parts : null;
}

/** A clip whose controls have a place in the song cannot go on looping. */
function withControls(clip: NoteClip, controls: readonly NoteControl[]): NoteClip {
  const before = controlsInForce(controls.filter(({ beat }) => beat < clip.beat));
  const within = controls.filter(({ beat }) => beat >= clip.beat && beat < endBeatOf(clip));
  if (before.length + within.length === 0 || clip.mute) return clip;
  const flat = clip.loop ? joinNoteClips([clip]) : clip;
  const own = [...before, ...within].map((control) => ({
    ...control,
    beat: tidy(Math.max(0, control.beat - flat.beat) + flat.offset),
  }));
  return { ...flat, controls: inOrderOfBeat([...own, ...flat.controls]) };
}

export class NoteReader {
  readonly #report: Report;
  readonly #count: (count: number) => void;
  /** Those that lie beside a track's clips, in the beats of the song. */
  readonly #looseControls = new Map<ForeignChannel, NoteControl[][]>();

  constructor(report: Report, count: (count: number) => void) {
    this.#report = report;
    this.#count = count;
  }

  /** `loop` is in the time of the place's clock. */
  addClip(parts: readonly XmlElement[], place: NotePlace, loop?: Span): void {
    const { clock, window, channel } = place;
    if (!channel || channel.role === 'vca')
      return this.#report.add('Notes that belong to no track were left out');
    const origin = clock.beatAt(0);
    const ownBeats = (node: XmlElement): ((time: number) => number) => {
      const inner = clock.within(node);
      return (time) => (inner.unit === 'beats' ? time : onTick(inner.beatAt(time) - origin));
    };
    const timelines = parts.filter(({ name }) => name === 'Notes');
    const notes = timelines.flatMap((node) => this.#notes(node, ownBeats(node), channel));
    const controls = parts.flatMap((node) => this.#controls(node, ownBeats(node), channel));
    const songBeatAt = (seconds: number): number => onTick(clock.beatAt(clock.timeAt(seconds)));
    const lastBeat = notes.reduce((last, note) => Math.max(last, endBeatOf(note)), 0);
    const beat = window.start > 0 ? songBeatAt(window.start) : 0;
    const beats = tidy((window.end < Infinity ? songBeatAt(window.end) : origin + lastBeat) - beat);
    if (beats < LEAST_BEATS) return;
    const offset = onTick(beat - origin);
    const [start, end] = [loop?.start, loop?.end].map((time = 0) => onTick(clock.beatAt(time) - origin));
    // Our clips have no beats before 0, so what has some is counted from its first.
    const first = [...notes, ...controls].reduce(
      (least, item) => Math.min(least, item.beat),
      Math.min(0, offset, start),
    );
    const later = <Item extends { beat: number }>(item: Item): Item => ({
      ...item,
      beat: tidy(item.beat - first),
    });
    const looped: BeatRange | null =
      end - start >= LEAST_BEATS ? { start: start - first, end: end - first } : null;
    const clip = {
      name: place.name,
      beat,
      beats,
      offset: tidy(offset - first),
      loop: looped,
      mute: place.isMuted,
    };
    const id = ownId(timelines[0].attributes.id) ?? '';
    channel.noteClips.push(
      makeNoteClip({ ...clip, notes: notes.map(later), controls: controls.map(later) }, id),
    );
  }

  addControls(node: XmlElement, { clock, window, channel }: NotePlace): void {
    if (!channel) return this.#report.add('MIDI controls that belong to no track were left out');
    const inner = clock.within(node);
    const [start, end] = [window.start, window.end].map((seconds) =>
      Number.isFinite(seconds) ? inner.beatAt(inner.timeAt(seconds)) : seconds,
    );
    const controls = this.#controls(node, (time) => inner.beatAt(time), channel)
      .filter(({ beat }) => beat < end)
      .map((control) => ({ ...control, beat: Math.max(start, control.beat) }));
    if (!this.#looseControls.get(channel)?.push(controls)) this.#looseControls.set(channel, [controls]);
  }

  /** Hands each clip the controls that lay beside it. */
  finish(): void {
    for (const [channel, lanes] of this.#looseControls) {
      const controls = inOrderOfBeat(lanes.flat());
      if (channel.noteClips.length === 0 && controls.length > 0)
        this.#report.add('MIDI controls on a track without notes were left out', channel.name);
      for (const [index, clip] of channel.noteClips.entries()) {
        const turns = clip.loop ? clip.beats / (clip.loop.end - clip.loop.start) : 0;
        this.#count(turns * (1 + clip.notes.length) + controls.length / 1000);
        channel.noteClips[index] = withControls(clip, controls);
      }
    }
  }

  #notes(node: XmlElement, beatAt: (time: number) => number, channel: ForeignChannel): NewNote[] {
    this.#count(node.children.length);
    return childrenOf(node, 'Note').flatMap((note) => {
      const [time = 0, duration = 0, key = -1, force] = ['time', 'duration', 'key', 'vel'].map((name) =>
        numberAt(note, name),
      );
      const [beat, end] = [time, time + duration].map((edge) => onTick(beatAt(edge)));
      if (note.children.length > 0) this.#report.add("A note's own expression was left out", channel.name);
      if (!Number.isInteger(key) || key < 0 || key > MAX_KEY || !Number.isFinite(end - beat)) {
        this.#report.add('A note without a key or a time was left out', channel.name);
        return [];
      }
      channel.playsDrums = (channel.playsDrums ?? true) && numberAt(note, 'channel') === DRUM_CHANNEL;
      const velocity = force === undefined ? undefined : clamp(Math.round(force * 127), 1, 127);
      return { beat, beats: Math.max(LEAST_BEATS, tidy(end - beat)), key, velocity };
    });
  }

  #controls(node: XmlElement, beatAt: (time: number) => number, { name }: ForeignChannel): NoteControl[] {
    const type = controlTypeOf(node);
    if (!type) return [];
    const attribute = type === 'controller' ? type : type === 'key-pressure' ? 'key' : null;
    const number = attribute ? (numberAt(child(node, 'Target'), attribute) ?? -1) : 0;
    if (
      !Number.isInteger(number) ||
      number < 0 ||
      number > (type === 'controller' ? LAST_CONTROLLER : MAX_KEY)
    ) {
      this.#report.add('A MIDI control with a number that a clip cannot hold was left out', name);
      return [];
    }
    const { min, max } = type === 'bend' ? BEND_RANGE : { min: 0, max: 127 };
    const { unit = 'normalized' } = node.attributes;
    const points = node.children
      .filter((point) => point.name.endsWith('Point'))
      .map((point) => {
        const isShare = point.name === 'RealPoint' && (unit === 'normalized' || unit === 'percent');
        const scale = isShare ? (max - min) / (unit === 'percent' ? 100 : 1) : 1;
        return {
          beat: onTick(beatAt(numberAt(point, 'time') ?? 0)),
          value: this.#report.within(
            Math.round(min + scale * (numberAt(point, 'value') ?? 0)) + 0,
            { min, max },
            'A MIDI control',
            name,
          ),
          isSlope: point.attributes.interpolation === 'linear' && type !== 'program',
        };
      });
    return inOrderOfBeat(points).flatMap((from, index, all) => {
      const to = (from.isSlope && all.at(index + 1)) || from;
      const count = Math.max(
        1,
        Math.min(Math.abs(to.value - from.value), Math.ceil((to.beat - from.beat) / SLOPE_BEATS)),
      );
      this.#count(count);
      return Array.from({ length: count }, (_, step) => ({
        beat: from.beat + ((to.beat - from.beat) * step) / count,
        type,
        number,
        value: Math.round(from.value + ((to.value - from.value) * step) / count) + 0,
      }));
    });
  }
}
