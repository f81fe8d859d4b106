import { clipEnd } from '../../../engine/session/clips.ts';
import { allClipsOf } from '../../../engine/session/notes/placed.ts';
import type { Session } from '../../../engine/session/types.ts';
import { goToNeighbourClip, type Direction } from '../../arrange/actions/navigate.ts';
import { goToStrip } from '../../arrange/actions/strips.ts';
import { hasSelection, idsOf, selectedSpan } from '../../arrange/actions/targets.ts';
import { layout } from '../../arrange/layout.svelte.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import { GRID_DIVISIONS, type GridDivision } from '../../state/time-units.ts';
import { switchFor } from '../switches.ts';
import type { Command, Section } from '../table.ts';

/** The other end stays, or goes to that end of the song if it would be on the wrong side. */
function markRange(session: Session, edge: 'start' | 'end'): void {
  const { frame } = playhead;
  const { start = 0, end = layout.endFrame } = selection.range ?? {};
  const range =
    edge === 'start'
      ? { start: frame, end: end > frame ? end : layout.endFrame }
      : { start: start < frame ? start : 0, end: frame };
  if (range.end > range.start)
    selection.selectRange(range, selection.tracks.length > 0 ? selection.tracks : idsOf(session.tracks));
}

function selectNeighbourStrip(direction: Direction, isAdding: boolean): void {
  const rows = layout.rows.filter(({ kind }) => kind === 'track' || (kind === 'fader' && !isAdding));
  const row = rows[rows.findIndex(({ fader }) => fader.id === selection.strip) + direction];
  if (!row) return;
  // Commands act on selected clips first, and those lie on the track that is being left.
  if (!selection.range) selection.clear();
  if (!isAdding) return goToStrip(row.fader.id);
  selection.tracks = [...new Set([...selection.tracks, row.fader.id])];
  selection.strip = row.fader.id;
  viewport.revealRow(row);
}

const hasTracks = ({ tracks }: Session): boolean => tracks.length > 0;

const DIVISION_LABELS: Readonly<Partial<Record<GridDivision, string>>> = {
  auto: 'Grid follows the zoom',
  bar: 'Grid of bars',
  '1/6': 'Grid of 1/4 triplets',
  '1/12': 'Grid of 1/8 triplets',
  '1/24': 'Grid of 1/16 triplets',
};

const divisionCommands = GRID_DIVISIONS.map((division): Command => ({
  id: `grid.${division}`,
  label: DIVISION_LABELS[division] ?? `Grid of ${division} notes`,
  checked: () => (preferences.unit.value === 'beats' ? preferences.division.value : 'auto') === division,
  run() {
    preferences.division.value = division;
    if (division !== 'auto') preferences.unit.value = 'beats';
  },
}));

export const selectCommands: Section[] = [
  {
    menu: 'Edit',
    submenu: 'Select',
    commands: [
      {
        id: 'select.all',
        label: 'Select all clips',
        keys: ['Mod+A'],
        run: ({ tracks }) =>
          selection.selectClips(tracks.flatMap(({ clips, noteClips }) => idsOf([...clips, ...noteClips]))),
      },
      {
        id: 'select.none',
        label: 'Select nothing',
        keys: ['Escape'],
        enabled: () => hasSelection() || selection.laneRange !== null,
        run: () => selection.clear(),
      },
      {
        id: 'select.following',
        label: 'Select clips after the playhead',
        keys: ['Shift+End'],
        enabled: hasTracks,
        run(session: Session): void {
          const clips = selectedTracks(session).flatMap((track) => allClipsOf(session, track));
          selection.selectClips(idsOf(clips.filter((clip) => clipEnd(clip) > playhead.frame)));
        },
      },
      {
        id: 'select.previousClip',
        label: 'Select previous clip',
        keys: ['Alt+Left'],
        repeats: true,
        run: (session) => goToNeighbourClip(session, -1),
      },
      {
        id: 'select.nextClip',
        label: 'Select next clip',
        keys: ['Alt+Right'],
        repeats: true,
        run: (session) => goToNeighbourClip(session, 1),
      },
      {
        id: 'select.previousTrack',
        label: 'Select track above',
        keys: ['Up'],
        repeats: true,
        run: () => selectNeighbourStrip(-1, false),
      },
      {
        id: 'select.nextTrack',
        label: 'Select track below',
        keys: ['Down'],
        repeats: true,
        run: () => selectNeighbourStrip(1, false),
      },
      {
        id: 'select.addPreviousTrack',
        label: 'Select track above too',
        keys: ['Shift+Up'],
        repeats: true,
        run: () => selectNeighbourStrip(-1, true),
      },
      {
        id: 'select.addNextTrack',
        label: 'Select track below too',
        keys: ['Shift+Down'],
        repeats: true,
        run: () => selectNeighbourStrip(1, true),
      },
      {
        id: 'select.rangeStart',
        label: 'Start range at the playhead',
        keys: ['I'],
        enabled: hasTracks,
        run: (session) => markRange(session, 'start'),
      },
      {
        id: 'select.rangeEnd',
        label: 'End range at the playhead',
        keys: ['O'],
        enabled: hasTracks,
        run: (session) => markRange(session, 'end'),
      },
      {
        id: 'select.allTracks',
        label: 'Extend selection to all tracks',
        keys: ['Mod+Shift+A'],
        enabled: hasTracks,
        run(session: Session): void {
          const span = selectedSpan(session);
          if (span) selection.selectRange(span, idsOf(session.tracks));
          else selection.tracks = idsOf(session.tracks);
        },
      },
    ],
  },
  {
    menu: 'Edit',
    submenu: 'Tool',
    commands: (
      [
        ['pointer', 'Pointer tool', '1'],
        ['range', 'Range tool', '2'],
        ['pencil', 'Pencil', '3'],
        ['patch', 'Spectral repair tool', '4'],
      ] as const
    ).map(([tool, label, key]) => ({
      id: `tool.${tool}`,
      label,
      keys: [key],
      checked: () => preferences.tool === tool,
      run: () => (preferences.tool = tool),
    })),
  },
  {
    menu: 'Edit',
    submenu: 'Snap',
    commands: [
      switchFor(preferences.snap, 'snap.on', 'Snap', ['N']),
      switchFor(preferences.snapToGrid, 'snap.grid', 'Snap to the grid'),
      switchFor(preferences.snapToEdges, 'snap.edges', 'Snap to clip edges'),
      switchFor(preferences.snapToMarkers, 'snap.markers', 'Snap to markers and the playhead'),
    ],
  },
  { menu: 'Edit', submenu: 'Grid', commands: divisionCommands },
  {
    menu: 'Edit',
    commands: [
      switchFor(preferences.automationFollowsClips, 'edit.automationFollows', 'Automation moves with clips'),
      switchFor(preferences.fadeCuts, 'edit.fadeCuts', 'Fade the edges of cuts'),
    ],
  },
];
