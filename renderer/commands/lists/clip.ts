import { areInStep, clipEnd } from '../../../engine/session/clips.ts';
import { withGroupedTracks } from '../../../engine/session/edit-groups.ts';
import type { Edit } from '../../../engine/session/edits/types.ts';
import { allClipsOf, findAllClips, isAudioClip, type AnyClip } from '../../../engine/session/notes/placed.ts';
import { findClips } from '../../../engine/session/queries.ts';
import { type Session } from '../../../engine/session/types.ts';
import { slipEdit } from '../../arrange/actions/clip-edits.ts';
import { crossfadeJoins } from '../../arrange/actions/crossfade.ts';
import { gridStep, type Direction } from '../../arrange/actions/navigate.ts';
import { goToStrip } from '../../arrange/actions/strips.ts';
import {
  allSelectedClips,
  editAndSelectNew,
  hasSelection,
  idsOf,
  selectedArea,
} from '../../arrange/actions/targets.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import type { Section } from '../table.ts';
import { apply, liesAcross, onAllClips, REPEATS, type Act } from './on-clips.ts';

/** At the range's edges, or else at the playhead: the selected clips, or those of the selected tracks. */
async function split(session: Session): Promise<unknown> {
  const { range } = selection;
  const onTracks = withGroupedTracks(session, selection.tracks).flatMap((track) =>
    allClipsOf(session, track),
  );
  const splitAt = (clips: AnyClip[], at: number): Edit => ({
    type: 'splitClips',
    clips: idsOf(clips.filter(liesAcross(at))),
    at,
  });
  if (range) {
    // The end comes first, because the part before a cut keeps the id.
    const edits = [splitAt(onTracks, range.end), splitAt(onTracks, range.start)];
    if (!(await host.edit({ type: 'batch', label: 'Split at the range', edits })) || !host.session) return;
    const clips = withGroupedTracks(host.session, selection.tracks).flatMap((track) =>
      allClipsOf(session, track),
    );
    return selection.selectClips(
      idsOf(clips.filter((clip) => clip.start >= range.start && clipEnd(clip) <= range.end)),
    );
  }
  const clips = [allSelectedClips(session), onTracks].find((some) => some.some(liesAcross(playhead.frame)));
  if (clips) return editAndSelectNew(session, splitAt(clips, playhead.frame));
  host.notify({ level: 'info', text: 'To split a clip, click in it where the cut should be.' });
}

/** Notes need no rendering: their clips become one, with any loops written out. */
const consolidate: Act<AnyClip> = async (clips) => {
  const [audio, notes] = [
    clips.filter(isAudioClip),
    clips.filter((clip) => !isAudioClip(clip) && !clip.mute),
  ];
  if (notes.length > 0) await host.edit({ type: 'joinClips', clips: idsOf(notes) });
  if (audio.length > 0) await host.send('runTask', { task: { type: 'consolidate', clips: idsOf(audio) } });
};

/** Pieces of one recording are healed, and any others are rendered into one clip. */
const join: Act<AnyClip> = (clips, session) => {
  const placed = findClips(session, idsOf(clips));
  const heals = placed.every(({ track, clip }, index) => {
    const before = placed[index - 1];
    return before?.track !== track || (areInStep(before.clip, clip) && before.clip.gainDb === clip.gainDb);
  });
  if (new Set(findAllClips(session, idsOf(clips)).map(({ track }) => track)).size === clips.length) {
    return host.notify({ level: 'info', text: 'To join clips, select two or more on one track.' });
  }
  return heals ? host.edit({ type: 'joinClips', clips: idsOf(clips) }) : consolidate(clips, session);
};

function move(clips: AnyClip[], byFrames: number, byTracks = 0): Promise<boolean> {
  const withAutomation = preferences.automationFollowsClips.value;
  return host.edit({ type: 'moveClips', clips: idsOf(clips), byFrames, byTracks, withAutomation });
}

const onePixel = (): number => Math.max(1, Math.round(viewport.framesPerPixel));

const moveAcross =
  (direction: Direction): Act<AnyClip> =>
  async (clips) => {
    const [moved] =
      (await move(clips, 0, direction)) && host.session ? findAllClips(host.session, idsOf(clips)) : [];
    if (moved) goToStrip(moved.track.id);
  };

export const clipCommands: Section[] = [
  {
    menu: 'Clip',
    commands: [
      { id: 'clip.split', label: 'Split', keys: ['S'], run: split },
      onAllClips('join', 'Join', ['J'], join),
      { id: 'clip.crossfadeJoin', label: 'Crossfade the join', keys: ['Shift+X'], run: crossfadeJoins },
      onAllClips('consolidate', 'Consolidate', ['Shift+J'], consolidate),
      {
        id: 'clip.stripSilence',
        label: 'Strip silence…',
        enabled: hasSelection,
        run: () => dialogs.open({ kind: 'pauses', shortens: false }),
      },
      {
        id: 'clip.shortenPauses',
        label: 'Shorten pauses…',
        enabled: hasSelection,
        run: () => dialogs.open({ kind: 'pauses', shortens: true }),
      },
      {
        id: 'clip.bounce',
        label: 'Bounce to a new track',
        keys: ['Mod+B'],
        enabled: hasSelection,
        run(session: Session): unknown {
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
      onAllClips(
        'nudgeEarlier',
        'Nudge earlier',
        [','],
        (clips) => move(clips, gridStep(clips[0].start, -1)),
        REPEATS,
      ),
      onAllClips(
        'nudgeLater',
        'Nudge later',
        ['.'],
        (clips) => move(clips, gridStep(clips[0].start, 1)),
        REPEATS,
      ),
      onAllClips('fineEarlier', 'Nudge a pixel earlier', ['<'], (clips) => move(clips, -onePixel()), REPEATS),
      onAllClips('fineLater', 'Nudge a pixel later', ['>'], (clips) => move(clips, onePixel()), REPEATS),
      onAllClips('moveUp', 'Move to the track above', ['Alt+Up'], moveAcross(-1), REPEATS),
      onAllClips('moveDown', 'Move to the track below', ['Alt+Down'], moveAcross(1), REPEATS),
      onAllClips('moveToPlayhead', 'Move to the playhead', [], (clips, session) =>
        move(clips, playhead.frame - (selectedArea(session)?.start ?? 0)),
      ),
      onAllClips(
        'slipEarlier',
        'Slip contents earlier',
        ['Mod+Alt+Left'],
        (clips) => apply(slipEdit(clips, -gridStep(0, 1))),
        REPEATS,
      ),
      onAllClips(
        'slipLater',
        'Slip contents later',
        ['Mod+Alt+Right'],
        (clips) => apply(slipEdit(clips, gridStep(0, 1))),
        REPEATS,
      ),
    ],
  },
];
