import { startFollowing } from '../bends/switching.ts';
import { clipName, cropClip } from '../clips.ts';
import { defaultClip } from '../defaults.ts';
import { fadesOf, keepingFades } from '../fades.ts';
import { clipIdSequence } from '../parts.ts';
import { frame, frameRange, ids, path } from '../schema.ts';
import { piecesOutside, withOwnIds } from '../timed/clips.ts';
import type { Clip } from '../types.ts';
import { fields } from '../validation.ts';
import { changeTracksOf } from './clip-lists.ts';
import { defineEdit } from './define.ts';
import { count } from './words.ts';

export const spliceEdits = {
  /** From `start` to `end`, these clips play `file` from `offset`, as it is. They keep their gain, fades, effects and beats. */
  spliceClips: defineEdit({
    fields: fields({ clips: ids, ...frameRange, file: path, offset: frame }),
    label: ({ clips }) => `Replace part of ${count(clips, 'clip')}`,
    apply(draft, { clips, file, offset, ...range }, base) {
      const nextId = clipIdSequence(base.tracks);
      const spliced = (clip: Clip): Clip[] => {
        const piece = cropClip(clip, range);
        if (piece === null) return [clip];
        const { id, start, length, gainDb, crossfade, mute, effects } = piece;
        const kept = {
          name: clipName(clip),
          start,
          length,
          gainDb,
          crossfade,
          mute,
          effects,
          ...fadesOf(piece),
        };
        const patch = { ...defaultClip(id, file), ...kept, offset: offset + start - range.start };
        return [
          ...piecesOutside(clip, [range]),
          clip.bpm === null ? patch : startFollowing(patch, { start, end: start + length }, base),
        ];
      };
      changeTracksOf(draft, base, clips, (all, isNamed) =>
        withOwnIds(
          keepingFades(all, (list) => list.flatMap((clip) => (isNamed(clip) ? spliced(clip) : clip))),
          nextId,
        ),
      );
    },
    example: (draw) => ({ clips: draw.clips(), ...draw.range(), file: draw.file(), offset: draw.frame() }),
  }),
};
