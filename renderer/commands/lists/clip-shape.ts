import { clipEnd } from '../../../engine/session/clips.ts';
import { type AnyClip } from '../../../engine/session/notes/placed.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { FADE_SHAPES } from '../../../engine/session/types.ts';
import { gainEdit, trimEdit } from '../../arrange/actions/clip-edits.ts';
import { together } from '../../arrange/actions/targets.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import type { Section } from '../table.ts';
import { allHave, apply, change, liesAcross, onAllClips, onClips, REPEATS, type Act } from './on-clips.ts';

/** One edit for each clip that the playhead lies in. */
const toPlayhead =
  <Kind extends AnyClip>(label: string, editOf: (clip: Kind, frame: number) => Edit | null): Act<Kind> =>
  (clips) => {
    const edits = clips.flatMap((clip) => editOf(clip, playhead.frame) ?? []);
    return edits.length > 0 && host.edit(together(label, edits));
  };

const SHAPE_LABELS = {
  linear: 'linear',
  'equal-power': 'equal power',
  fast: 'fast',
  slow: 'slow',
  's-curve': 'S-curve',
};

export const clipShapeCommands: Section[] = [
  {
    menu: 'Clip',
    submenu: 'Trim and fade',
    commands: [
      onAllClips(
        'trimStart',
        'Trim start to the playhead',
        ['['],
        toPlayhead('Trim clips', (clip, frame) =>
          frame < clipEnd(clip) ? trimEdit([clip], 'start', frame - clip.start) : null,
        ),
      ),
      onAllClips(
        'trimEnd',
        'Trim end to the playhead',
        [']'],
        toPlayhead('Trim clips', (clip, frame) =>
          frame > clip.start ? trimEdit([clip], 'end', frame - clipEnd(clip)) : null,
        ),
      ),
      onClips(
        'fadeIn',
        'Fade in to the playhead',
        ['D'],
        toPlayhead('Fade in', (clip, frame) =>
          liesAcross(frame)(clip) ? change([clip], { fadeIn: frame - clip.start }) : null,
        ),
      ),
      onClips(
        'fadeOut',
        'Fade out from the playhead',
        ['G'],
        toPlayhead('Fade out', (clip, frame) =>
          liesAcross(frame)(clip) ? change([clip], { fadeOut: clipEnd(clip) - frame }) : null,
        ),
      ),
      onClips('removeFades', 'Remove fades', [], (clips) => apply(change(clips, { fadeIn: 0, fadeOut: 0 }))),
    ],
  },
  ...(['In', 'Out'] as const).map((side): Section => {
    const field = `fade${side}Shape` as const;
    return {
      menu: 'Clip',
      submenu: `Fade-${side.toLowerCase()} shape`,
      commands: FADE_SHAPES.map((shape) =>
        onClips(
          `${field}.${shape}`,
          `Fade ${side.toLowerCase()}: ${SHAPE_LABELS[shape]}`,
          [],
          (clips) => apply(change(clips, { [field]: shape })),
          allHave((clip) => clip[field] === shape),
        ),
      ),
    };
  }),
  {
    menu: 'Clip',
    submenu: 'Gain',
    commands: [
      onClips('louder', 'Raise clip gain by 1 dB', ['Mod+Up'], (clips) => apply(gainEdit(clips, 1)), REPEATS),
      onClips(
        'quieter',
        'Lower clip gain by 1 dB',
        ['Mod+Down'],
        (clips) => apply(gainEdit(clips, -1)),
        REPEATS,
      ),
      onClips('resetGain', 'Reset clip gain', [], (clips) => apply(change(clips, { gainDb: 0 }))),
    ],
  },
];
