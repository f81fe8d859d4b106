// The edit that changes how fast and how high clips play.
import { rescaledBends, unpaced } from '../bends/reframe.ts';
import { rescaleClip } from '../clips.ts';
import * as part from '../schema.ts';
import { ids } from '../schema.ts';
import { STRETCH_MODES, type Clip } from '../types.ts';
import { fields } from '../validation.ts';
import { defineClipEdit } from './clip-lists.ts';
import { count } from './words.ts';

type Retiming = Partial<Pick<Clip, keyof typeof part.clipTiming>>;

function verbOfRetiming({ speed, stretch, stretchMode }: Retiming): string {
  if (speed !== undefined) return 'Change speed of';
  if (stretch !== undefined) return 'Stretch';
  return stretchMode === undefined ? 'Transpose' : 'Change stretch mode of';
}

export const retimeEdits = {
  /** Each clip keeps its start and its part of the file, so its length changes. A new stretch is `studio`. */
  retimeClips: defineClipEdit({
    fields: fields({ clips: ids }, part.clipTiming),
    label: (edit) => `${verbOfRetiming(edit)} ${count(edit.clips, 'clip')}`,
    change(clip, { speed = clip.speed, stretch = clip.stretch, ...edit }) {
      const { semitones = clip.semitones, keepFormants = clip.keepFormants } = edit;
      const { stretchMode = stretch === clip.stretch ? clip.stretchMode : 'studio' } = edit;
      const factor = (stretch / clip.stretch) * (clip.speed / speed);
      const crossfade = clip.crossfade || factor !== 1;
      const own = factor === 1 ? clip : unpaced(clip);
      return {
        ...rescaleClip(own, factor),
        ...rescaledBends(own, clip.speed / speed),
        speed,
        stretch,
        stretchMode,
        semitones,
        keepFormants,
        crossfade,
      };
    },
    example: (draw) => ({
      clips: draw.clips(),
      ...draw.pick<Retiming>([
        { speed: draw.pick([0.5, 1, 3]), stretch: draw.pick([1, 1.7]) },
        { stretch: 1.7, stretchMode: draw.pick(STRETCH_MODES) },
        { semitones: draw.pick([-3, 0]), keepFormants: draw.maybe() },
      ]),
    }),
  }),
};
