// Note clips as timelines, all in beats.
import { keyNamesOf } from '../../instruments/key-names.ts';
import { areOfOneLane, laneKeyOf } from '../../session/notes/controls.ts';
import { BEND_RANGE } from '../../session/notes/schema.ts';
import type { ControlLane, NoteClip } from '../../session/notes/types.ts';
import type { Track } from '../../session/types.ts';
import { DRUM_CHANNEL } from '../midi/file.ts';
import { element, type XmlElement } from '../xml.ts';
import { EXPRESSIONS, xmlId } from './names.ts';

function laneElement({ controls }: NoteClip, lane: ControlLane, channel: number): XmlElement {
  const { type, number } = lane;
  const { min, max } = type === 'bend' ? BEND_RANGE : { min: 0, max: 127 };
  return element(
    'Points',
    { unit: type === 'program' ? undefined : 'normalized' },
    element('Target', {
      expression: EXPRESSIONS[type],
      channel,
      key: type === 'key-pressure' ? number : undefined,
      controller: type === 'controller' ? number : undefined,
    }),
    controls
      .filter((control) => areOfOneLane(control, lane))
      .map(({ beat: time, value }) =>
        type === 'program'
          ? element('IntegerPoint', { time, value })
          : element('RealPoint', { time, value: (value - min) / (max - min), interpolation: 'hold' }),
      ),
  );
}

function clipElement(clip: NoteClip, channel: number): XmlElement {
  const notes = element(
    'Notes',
    { id: xmlId('clip', clip.id) },
    clip.notes.map(({ beat, beats, key, velocity }) =>
      element('Note', { time: beat, duration: beats, channel, key, vel: velocity / 127 }),
    ),
  );
  const lanes = [...new Map(clip.controls.map((control) => [laneKeyOf(control), control])).values()];
  return element(
    'Clip',
    {
      name: clip.name || undefined,
      time: clip.beat,
      duration: clip.beats,
      contentTimeUnit: 'beats',
      playStart: clip.offset,
      loopStart: clip.loop?.start,
      loopEnd: clip.loop?.end,
      enable: clip.mute ? false : undefined,
    },
    lanes.length === 0
      ? notes
      : element(
          'Lanes',
          {},
          notes,
          lanes.map((lane) => laneElement(clip, lane, channel)),
        ),
  );
}

export function noteClipsElement({ instrument, noteClips, noteOutput }: Track): XmlElement | null {
  if (!instrument) return null;
  const channel = noteOutput ? noteOutput.channel - 1 : keyNamesOf(instrument).size > 0 ? DRUM_CHANNEL : 0;
  return element(
    'Clips',
    { timeUnit: 'beats' },
    noteClips.map((clip) => clipElement(clip, channel)),
  );
}

export const contentTypeOf = ({ instrument, clips }: Track): string =>
  instrument ? (clips.length > 0 ? 'audio notes' : 'notes') : 'audio';
