// The context menus of the timeline.
import { countPointsUpTo } from '../../engine/session/automation.ts';
import { isAudioClip, type AnyClip } from '../../engine/session/notes/placed.ts';
import { withGroupedClips } from '../../engine/session/edit-groups.ts';
import type { Edit } from '../../engine/session/edits/types.ts';
import type { FrameRange, Session } from '../../engine/session/types.ts';
import { SEPARATOR, type MenuItem } from '../commands/menu-items.ts';
import { menuItemsOf } from '../commands/menus.ts';
import { askValue, dialogs } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { addNoteClip, freeBarAt } from '../notes/clip-actions.ts';
import { selection } from '../state/selection.svelte.ts';
import { selectStrip } from '../state/strips.ts';
import {
  addPointAt,
  changePoint,
  laneEdit,
  removePoint,
  selectedRangeOf,
  targetOf,
} from './actions/points.ts';
import { LaneScale } from './lane-scale.ts';
import type { RowOf } from './rows.ts';
import { groupCompEdit } from './takes.ts';

export const ADD_MENU: MenuItem[] = [
  'track.add',
  'track.addMono',
  'track.addNotes',
  'track.addBus',
  'track.addVca',
  SEPARATOR,
  'file.import',
  'clip.generate',
];

const CLIPBOARD = [
  'edit.cut',
  'edit.copy',
  'edit.paste',
  'edit.duplicate',
  'edit.delete',
  'edit.rippleDelete',
];

export const EMPTY_MENU: MenuItem[] = ['edit.paste', 'edit.insert', 'select.all', SEPARATOR, ...ADD_MENU];

const NOTE_CLIP_MENU: MenuItem[] = [
  'notes.edit',
  SEPARATOR,
  ...CLIPBOARD,
  SEPARATOR,
  'clip.split',
  'clip.join',
  'clip.loop',
  'clip.transpose',
  'clip.mute',
  'clip.bounce',
  'clip.properties',
];

export const RANGE_MENU: MenuItem[] = [
  ...CLIPBOARD,
  SEPARATOR,
  'clip.split',
  'clip.bounce',
  'select.allTracks',
  SEPARATOR,
  'transport.playSelection',
  'transport.loopSelection',
  'transport.punchSelection',
  'marker.addRegion',
  'view.fitSelection',
];

/** It selects the clip too, unless it is selected already. */
export function clipMenu(trackId: string, clip: AnyClip): MenuItem[] {
  if (!selection.clips.includes(clip.id)) {
    selection.selectClips(host.session ? withGroupedClips(host.session, [clip.id]) : []);
    selectStrip(trackId);
  }
  return isAudioClip(clip) ? [...CLIPBOARD, SEPARATOR, ...menuItemsOf('Clip')] : NOTE_CLIP_MENU;
}

export function noteGroundMenu(session: Session, { fader }: RowOf<'track'>, frame: number): MenuItem[] {
  const run = (): unknown => addNoteClip(session, fader, freeBarAt(session, fader, frame));
  return [{ label: 'Add note clip here', run }, SEPARATOR, ...EMPTY_MENU];
}

export async function typePointValue(row: RowOf<'automation'>, index: number): Promise<void> {
  const value = await askValue({
    title: 'Automation point',
    label: row.info.label,
    value: row.lane.points[index].value,
    notation: new LaneScale(row).scale,
    action: 'Set',
  });
  if (value !== null) await host.edit(laneEdit(row, changePoint(row.lane.points, index, { value })));
}

/** `index` is the point under the pointer, or -1. */
export function laneMenu(row: RowOf<'automation'>, frame: number, index: number): MenuItem[] {
  const { points } = row.lane;
  const range = selectedRangeOf(row) ?? selection.range;
  const segment = countPointsUpTo(points, frame) - 1;
  const outside = points.filter(({ at }) => !range || at < range.start || at > range.end);
  return [
    { label: 'Add point', run: () => addPointAt(row, frame) },
    { label: 'Set value…', enabled: index >= 0, run: () => typePointValue(row, index) },
    { label: 'Delete point', enabled: index >= 0, run: () => removePoint(row, index) },
    {
      label: 'Straighten segment',
      enabled: Boolean(points[segment]?.curve),
      run: () => host.edit(laneEdit(row, changePoint(points, segment, { curve: 0 }))),
    },
    SEPARATOR,
    {
      label: 'Insert a shape in the range…',
      enabled: range !== null,
      run: () => range && dialogs.open({ kind: 'shape', row, range }),
    },
    {
      label: 'Delete points in the range',
      enabled: outside.length < points.length,
      run: () => host.edit(laneEdit(row, outside)),
    },
    { label: 'Delete all points', enabled: points.length > 0, run: () => host.edit(laneEdit(row, [])) },
    { label: 'Remove lane', run: () => host.edit({ type: 'removeAutomation', ...targetOf(row) }) },
  ];
}

export function takeMenu(row: RowOf<'take'>): MenuItem[] {
  const { fader, takes } = row;
  const comp = (range?: FrameRange): Edit | null => host.session && groupCompEdit(host.session, row, range);
  const [whole, inRange] = [comp(), selection.range && comp(selection.range)];
  const removals = takes.map(({ id }) => ({ type: 'removeTake', track: fader.id, take: id }) as const);
  return [
    { label: 'Use the whole take', run: () => whole && host.edit(whole) },
    { label: 'Use it in the range', enabled: inRange !== null, run: () => inRange && host.edit(inRange) },
    SEPARATOR,
    { label: 'Remove take', run: () => host.edit({ type: 'batch', label: 'Delete take', edits: removals }) },
  ];
}
