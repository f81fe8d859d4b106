import { withGroupedTracks } from '../../../engine/session/edit-groups.ts';
import { isTrack, unusedName } from '../../../engine/session/queries.ts';
import type { Session } from '../../../engine/session/types.ts';
import { stripsEdit } from '../../arrange/actions/strips.ts';
import { idsOf } from '../../arrange/actions/targets.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import type { Command } from '../table.ts';
import { allSelected, hasTrack, set } from './on-strips.ts';

function isOneGroup(session: Session): boolean {
  const group = selectedTracks(session)[0]?.editGroup ?? null;
  return group !== null && allSelected((fader) => isTrack(fader) && fader.editGroup === group)(session);
}

/** Tracks that are selected with a member of a group join it. */
function toggleGroup(session: Session): unknown {
  if (isOneGroup(session)) return set(session, 'Ungroup tracks', { editGroup: null });
  const tracks = withGroupedTracks(session, selection.tracks);
  if (tracks.length < 2)
    return host.notify({ level: 'info', text: 'To edit tracks as a group, select two or more.' });
  const editGroup =
    tracks.find((track) => track.editGroup !== null)?.editGroup ??
    unusedName('Group 1', (name) => session.tracks.some((track) => track.editGroup === name));
  return host.edit(stripsEdit('Group tracks for editing', idsOf(tracks), { editGroup }));
}

export const editGroupCommand: Command = {
  id: 'track.editGroup',
  label: 'Edit selected tracks as a group',
  keys: ['Alt+G'],
  enabled: hasTrack,
  checked: isOneGroup,
  run: toggleGroup,
};
