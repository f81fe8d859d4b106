import { clipEnd } from '../../../engine/session/clips.ts';
import type { Session } from '../../../engine/session/types.ts';
import { clipboard, excerptOfSelection, paste } from '../../arrange/actions/clipboard.svelte.ts';
import { goToNeighbourClip, type Direction } from '../../arrange/actions/navigate.ts';
import { goToStrip } from '../../arrange/actions/strips.ts';
import { hasSelection, idsOf, selectedSpan } from '../../arrange/actions/targets.ts';
import { layout } from '../../arrange/layout.svelte.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import { switchFor } from '../switches.ts';
import type { Section } from '../table.ts';

async function removeSelection(ripple: boolean): Promise<void> {
  const { range, tracks, clips } = selection;
  const options = { ripple, withAutomation: preferences.automationFollowsClips.value };
  if (!range) return void host.edit({ type: 'removeClips', clips: [...clips], ...options });
  if ((await host.edit({ type: 'removeRange', tracks: [...tracks], ...range, ...options })) && ripple)
    selection.clear();
}

async function pasteAtPlayhead(session: Session, pushesLater: boolean): Promise<void> {
  const { excerpt } = clipboard;
  if (!excerpt) return;
  const chosen = session.tracks.findIndex(({ id }) => selection.tracks.includes(id));
  // A slice through the whole song goes back on the same tracks, whichever is selected.
  const firstTrack =
    excerpt.parts.length === session.tracks.length || chosen < 0 ? excerpt.firstTrack : chosen;
  const at = playhead.frame;
  await paste(session, excerpt, { label: 'Paste', at, firstTrack, pushesLater });
  if (host.state.transport.state === 'stopped') playhead.locate(at + excerpt.frames);
}

function duplicate(session: Session): Promise<void> | undefined {
  const excerpt = excerptOfSelection(session);
  if (!excerpt) return;
  return paste(session, excerpt, {
    label: 'Duplicate',
    at: excerpt.start + excerpt.frames,
    firstTrack: excerpt.firstTrack,
  });
}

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
  if (!isAdding) return goToStrip(row.fader.id);
  selection.tracks = [...new Set([...selection.tracks, row.fader.id])];
  selection.strip = row.fader.id;
  viewport.revealRow(row);
}

const hasTracks = ({ tracks }: Session): boolean => tracks.length > 0;
const canPaste = (): boolean => clipboard.excerpt !== null;

export const editCommands: Section[] = [
  {
    menu: 'Edit',
    commands: [
      {
        id: 'edit.undo',
        label: 'Undo',
        keys: ['Mod+Z'],
        repeats: true,
        enabled: () => host.state.history.position > 0,
        run: () => host.send('undo', {}),
      },
      {
        id: 'edit.redo',
        label: 'Redo',
        keys: ['Mod+Shift+Z', 'Mod+Y'],
        repeats: true,
        enabled: () => host.state.history.position < host.state.history.labels.length,
        run: () => host.send('redo', {}),
      },
      switchFor(preferences.showHistory, 'view.history', 'Undo history', ['H']),
    ],
  },
  {
    menu: 'Edit',
    commands: [
      {
        id: 'edit.cut',
        label: 'Cut',
        keys: ['Mod+X'],
        enabled: hasSelection,
        run(session) {
          clipboard.copy(session);
          return removeSelection(false);
        },
      },
      {
        id: 'edit.copy',
        label: 'Copy',
        keys: ['Mod+C'],
        enabled: hasSelection,
        run: (session) => clipboard.copy(session),
      },
      {
        id: 'edit.paste',
        label: 'Paste',
        keys: ['Mod+V'],
        enabled: canPaste,
        run: (session) => pasteAtPlayhead(session, false),
      },
      {
        id: 'edit.insert',
        label: 'Paste and push later clips',
        keys: ['Mod+Shift+V'],
        enabled: canPaste,
        run: (session) => pasteAtPlayhead(session, true),
      },
      { id: 'edit.duplicate', label: 'Duplicate', keys: ['Mod+D'], enabled: hasSelection, run: duplicate },
      {
        id: 'edit.delete',
        label: 'Delete',
        keys: ['Delete', 'Backspace'],
        enabled: hasSelection,
        run: () => removeSelection(false),
      },
      {
        id: 'edit.rippleDelete',
        label: 'Ripple delete',
        keys: ['Shift+Delete', 'Shift+Backspace'],
        enabled: hasSelection,
        run: () => removeSelection(true),
      },
    ],
  },
  {
    menu: 'Edit',
    submenu: 'Select',
    commands: [
      {
        id: 'select.all',
        label: 'Select all clips',
        keys: ['Mod+A'],
        run: ({ tracks }) => selection.selectClips(tracks.flatMap(({ clips }) => idsOf(clips))),
      },
      {
        id: 'select.none',
        label: 'Select nothing',
        keys: ['Escape'],
        enabled: hasSelection,
        run: () => selection.clear(),
      },
      {
        id: 'select.following',
        label: 'Select clips after the playhead',
        keys: ['Shift+End'],
        enabled: hasTracks,
        run(session) {
          const clips = selectedTracks(session).flatMap((track) => track.clips);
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
        run(session) {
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
        ['pencil', 'Automation pencil', '3'],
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
  {
    menu: 'Edit',
    commands: [
      switchFor(preferences.automationFollowsClips, 'edit.automationFollows', 'Automation moves with clips'),
    ],
  },
];
