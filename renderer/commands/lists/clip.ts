import { WavedeskError } from '../../../engine/errors.ts';
import { areInStep, clipEnd, clipName, sourceFrameAt } from '../../../engine/session/clips.ts';
import type { ClipChanges, Edit } from '../../../engine/session/edits/types.ts';
import { findClips } from '../../../engine/session/queries.ts';
import { FADE_SHAPES, type Clip, type Session } from '../../../engine/session/types.ts';
import { gainEdit, slipEdit, trimEdit } from '../../arrange/actions/clip-edits.ts';
import { gridStep, type Direction } from '../../arrange/actions/navigate.ts';
import { goToStrip } from '../../arrange/actions/strips.ts';
import {
  editAndSelectNew,
  hasClips,
  hasSelection,
  idsOf,
  selectedArea,
  selectedClips,
  together,
} from '../../arrange/actions/targets.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { parseValue } from '../../controls/format.ts';
import { askText, dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import type { Command, Section } from '../table.ts';

type Act = (clips: Clip[], session: Session) => unknown;

/** A command on the selected clips. */
function onClips(
  id: string,
  label: string,
  keys: readonly string[],
  act: Act,
  more: { repeats?: boolean; checked?(session: Session): boolean } = {},
): Command {
  return {
    id: `clip.${id}`,
    label,
    keys,
    enabled: hasClips,
    run: (session) => act(selectedClips(session), session),
    ...more,
  };
}

const REPEATS = { repeats: true };
const apply = (edit: Edit | null): unknown => edit && host.edit(edit);
const change = (clips: readonly Clip[], changes: ClipChanges): Edit => ({
  type: 'setClips',
  clips: idsOf(clips),
  changes,
});
const liesAcross =
  (frame: number) =>
  (clip: Clip): boolean =>
    clip.start < frame && frame < clipEnd(clip);

const allHave = (test: (clip: Clip) => boolean) => ({
  checked: (session: Session) => hasClips() && selectedClips(session).every(test),
});

/** At the range's edges, or else at the playhead: the selected clips, or those of the selected tracks. */
async function split(session: Session): Promise<unknown> {
  const { range } = selection;
  const onTracks = selectedTracks(session).flatMap(({ clips }) => clips);
  const splitAt = (clips: Clip[], at: number): Edit => ({
    type: 'splitClips',
    clips: idsOf(clips.filter(liesAcross(at))),
    at,
  });
  if (range) {
    // The end comes first, because the part before a cut keeps the id.
    const edits = [splitAt(onTracks, range.end), splitAt(onTracks, range.start)];
    if (!(await host.edit({ type: 'batch', label: 'Split at the range', edits })) || !host.session) return;
    const clips = selectedTracks(host.session).flatMap((track) => track.clips);
    return selection.selectClips(
      idsOf(clips.filter((clip) => clip.start >= range.start && clipEnd(clip) <= range.end)),
    );
  }
  const clips = [selectedClips(session), onTracks].find((some) => some.some(liesAcross(playhead.frame)));
  if (clips) return editAndSelectNew(session, splitAt(clips, playhead.frame));
  host.notify({ level: 'info', text: 'To split a clip, click in it where the cut should be.' });
}

const consolidate: Act = (clips) =>
  host.send('runTask', { task: { type: 'consolidate', clips: idsOf(clips) } });

/** Pieces of one recording are healed, and any others are rendered into one clip. */
const join: Act = (clips, session) => {
  const placed = findClips(session, idsOf(clips));
  const heals = placed.every(({ track, clip }, index) => {
    const before = placed[index - 1];
    return before?.track !== track || (areInStep(before.clip, clip) && before.clip.gainDb === clip.gainDb);
  });
  if (new Set(placed.map(({ track }) => track)).size === placed.length) {
    return host.notify({ level: 'info', text: 'To join clips, select two or more on one track.' });
  }
  return heals ? host.edit({ type: 'joinClips', clips: idsOf(clips) }) : consolidate(clips, session);
};

function move(clips: Clip[], byFrames: number, byTracks = 0): Promise<boolean> {
  const withAutomation = preferences.automationFollowsClips.value;
  return host.edit({ type: 'moveClips', clips: idsOf(clips), byFrames, byTracks, withAutomation });
}

const onePixel = (): number => Math.max(1, Math.round(viewport.framesPerPixel));

const moveAcross =
  (direction: Direction): Act =>
  async (clips) => {
    const [moved] =
      (await move(clips, 0, direction)) && host.session ? findClips(host.session, idsOf(clips)) : [];
    if (moved) goToStrip(moved.track.id);
  };

/** One edit for each clip that the playhead lies in. */
const toPlayhead =
  (label: string, editOf: (clip: Clip, frame: number) => Edit | null): Act =>
  (clips) => {
    const edits = clips.flatMap((clip) => editOf(clip, playhead.frame) ?? []);
    return edits.length > 0 && host.edit(together(label, edits));
  };

const toggleLoop: Act = (clips) => {
  const isLooped = clips.every(({ loop }) => loop);
  const edits = clips.map((clip) => {
    const firstTurn = Math.min(clip.length, (clip.loop?.end ?? Infinity) - clip.offset);
    if (isLooped) return change([clip], { loop: null, length: Math.max(1, firstTurn) });
    const start = sourceFrameAt(clip, 0);
    return change(
      [clip],
      clip.loop ? {} : { loop: { start, end: start + clip.length }, length: 2 * clip.length },
    );
  });
  return host.edit({ type: 'batch', label: isLooped ? 'Stop looping' : 'Loop clips', edits });
};

const reverse: Act = (clips) => {
  const edits = clips.map((clip): Edit => {
    const source = host.lookupSource(clip);
    if (!source) throw new WavedeskError(`${clipName(clip)} cannot be reversed until its audio is ready.`);
    return { type: 'reverseClip', clip: clip.id, sourceFrames: source.frames };
  });
  return host.edit(together('Reverse clips', edits));
};

/** Null if it was cancelled. */
async function askNumber(
  title: string,
  label: string,
  value: number,
  [min, max]: readonly [number, number],
): Promise<number | null> {
  const text = await askText({ title, label, value: String(Number(value.toFixed(4))), action: 'Apply' });
  if (text === null) return null;
  const number = parseValue(text, 'dB');
  if (number !== null && number >= min && number <= max) return number;
  throw new WavedeskError(`${title} takes a number from ${min} to ${max}, not "${text}".`);
}

const SHAPE_LABELS = {
  linear: 'linear',
  'equal-power': 'equal power',
  fast: 'fast',
  slow: 'slow',
  's-curve': 'S-curve',
};

export const clipCommands: Section[] = [
  {
    menu: 'Clip',
    commands: [
      { id: 'clip.split', label: 'Split', keys: ['S'], run: split },
      onClips('join', 'Join', ['J'], join),
      onClips('consolidate', 'Consolidate', ['Shift+J'], consolidate),
      {
        id: 'clip.bounce',
        label: 'Bounce to a new track',
        keys: ['Mod+B'],
        enabled: hasSelection,
        run(session) {
          const area = selectedArea(session);
          return area && host.send('runTask', { task: { type: 'bounce', ...area } });
        },
      },
    ],
  },
  {
    menu: 'Clip',
    submenu: 'Move',
    commands: [
      onClips(
        'nudgeEarlier',
        'Nudge earlier',
        [','],
        (clips) => move(clips, gridStep(clips[0].start, -1)),
        REPEATS,
      ),
      onClips(
        'nudgeLater',
        'Nudge later',
        ['.'],
        (clips) => move(clips, gridStep(clips[0].start, 1)),
        REPEATS,
      ),
      onClips('fineEarlier', 'Nudge a pixel earlier', ['<'], (clips) => move(clips, -onePixel()), REPEATS),
      onClips('fineLater', 'Nudge a pixel later', ['>'], (clips) => move(clips, onePixel()), REPEATS),
      onClips('moveUp', 'Move to the track above', ['Alt+Up'], moveAcross(-1), REPEATS),
      onClips('moveDown', 'Move to the track below', ['Alt+Down'], moveAcross(1), REPEATS),
      onClips('moveToPlayhead', 'Move to the playhead', [], (clips, session) =>
        move(clips, playhead.frame - (selectedArea(session)?.start ?? 0)),
      ),
      onClips(
        'slipEarlier',
        'Slip audio earlier',
        ['Mod+Alt+Left'],
        (clips) => apply(slipEdit(clips, -gridStep(0, 1))),
        REPEATS,
      ),
      onClips(
        'slipLater',
        'Slip audio later',
        ['Mod+Alt+Right'],
        (clips) => apply(slipEdit(clips, gridStep(0, 1))),
        REPEATS,
      ),
    ],
  },
  {
    menu: 'Clip',
    submenu: 'Trim and fade',
    commands: [
      onClips(
        'trimStart',
        'Trim start to the playhead',
        ['['],
        toPlayhead('Trim clips', (clip, frame) =>
          frame < clipEnd(clip) ? trimEdit([clip], 'start', frame - clip.start) : null,
        ),
      ),
      onClips(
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
  {
    menu: 'Clip',
    submenu: 'Process',
    commands: [
      onClips(
        'reverse',
        'Reverse',
        [],
        reverse,
        allHave((clip) => clip.reverse),
      ),
      onClips(
        'loop',
        'Loop clip',
        [],
        toggleLoop,
        allHave((clip) => clip.loop !== null),
      ),
      onClips('varispeed', 'Varispeed…', [], async (clips) => {
        const speed = await askNumber(
          'Varispeed',
          'Speed (2 is twice as fast and an octave up)',
          clips[0].speed,
          [1 / 16, 16],
        );
        return speed !== null && host.edit({ type: 'retimeClips', clips: idsOf(clips), speed });
      }),
      onClips('stretch', 'Time stretch…', [], async (clips) => {
        const stretch = await askNumber(
          'Time stretch',
          'Length (2 is twice as long, at the same pitch)',
          clips[0].stretch,
          [1 / 16, 100],
        );
        return stretch !== null && host.edit({ type: 'retimeClips', clips: idsOf(clips), stretch });
      }),
      onClips('normalise', 'Normalise…', [], async (clips) => {
        const peakDb = await askNumber('Normalise', 'Peak level in dBFS', -1, [-60, 0]);
        return (
          peakDb !== null &&
          host.send('runTask', { task: { type: 'normalise', clips: idsOf(clips), peakDb } })
        );
      }),
      onClips('trimSilence', 'Trim silence…', [], async (clips) => {
        const thresholdDb = await askNumber('Trim silence', 'Silence is below, in dBFS', -60, [-120, 0]);
        return (
          thresholdDb !== null &&
          host.send('runTask', { task: { type: 'trimSilence', clips: idsOf(clips), thresholdDb } })
        );
      }),
    ],
  },
  {
    menu: 'Clip',
    commands: [
      onClips(
        'mute',
        'Mute clip',
        ['U'],
        (clips) => apply(change(clips, { mute: !clips.every(({ mute }) => mute) })),
        allHave(({ mute }) => mute),
      ),
      onClips(
        'crossfade',
        'Crossfade overlaps',
        [],
        (clips) => apply(change(clips, { crossfade: !clips.every(({ crossfade }) => crossfade) })),
        allHave(({ crossfade }) => crossfade),
      ),
      onClips('properties', 'Clip properties…', ['Alt+Enter'], (clips) =>
        dialogs.open({ kind: 'clip', clips: idsOf(clips) }),
      ),
    ],
  },
  {
    menu: 'Clip',
    commands: [
      {
        id: 'clip.generate',
        label: 'Generate…',
        keys: ['Mod+G'],
        run: () => dialogs.open({ kind: 'generate' }),
      },
    ],
  },
];
