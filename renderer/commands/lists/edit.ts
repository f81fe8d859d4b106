import type { Edit } from '../../../engine/session/edits/types.ts';
import type { Session } from '../../../engine/session/types.ts';
import { clipboard } from '../../arrange/actions/clipboard.svelte.ts';
import { removePointsIn } from '../../arrange/actions/points.ts';
import { hasSelection } from '../../arrange/actions/targets.ts';
import { host } from '../../host/host.svelte.ts';
import { isRecording, playhead } from '../../state/playhead.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { switchFor } from '../switches.ts';
import type { Section } from '../table.ts';

async function removeSelection(session: Session, ripple: boolean): Promise<void> {
  const { range, tracks, clips } = selection;
  const options = { ripple, withAutomation: preferences.automationFollowsClips.value };
  if (!range) return void host.edit({ type: 'removeClips', clips: [...clips], ...options });
  const edit: Edit =
    ripple && tracks.length === session.tracks.length
      ? { type: 'removeRanges', ranges: [range], ripple: true }
      : { type: 'removeRange', tracks: [...tracks], ...range, ...options };
  if (!(await host.edit(edit)) || !ripple) return;
  selection.clear();
  if (host.state.transport.state === 'stopped') playhead.locate(range.start);
}

const canPaste = (): boolean => clipboard.isFull;

export const editCommands: Section[] = [
  {
    menu: 'Edit',
    commands: [
      {
        id: 'edit.undo',
        label: 'Undo',
        keys: ['Mod+Z'],
        repeats: true,
        enabled: () => !isRecording() && host.state.history.position > 0,
        run: () => host.send('undo', {}),
      },
      {
        id: 'edit.redo',
        label: 'Redo',
        keys: ['Mod+Shift+Z', 'Mod+Y'],
        repeats: true,
        enabled: () => !isRecording() && host.state.history.position < host.state.history.labels.length,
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
        run(session: Session): unknown {
          clipboard.copy(session);
          return removeSelection(session, false);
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
        run: () => clipboard.paste(false),
      },
      {
        id: 'edit.insert',
        label: 'Paste and push later clips',
        keys: ['Mod+Shift+V'],
        enabled: canPaste,
        run: () => clipboard.paste(true),
      },
      {
        id: 'edit.duplicate',
        label: 'Duplicate',
        keys: ['Mod+D'],
        enabled: hasSelection,
        run: () => clipboard.duplicate(),
      },
      {
        id: 'edit.delete',
        label: 'Delete',
        keys: ['Delete', 'Backspace'],
        enabled: () => hasSelection() || selection.laneRange !== null,
        run: (session) =>
          selection.laneRange
            ? removePointsIn(session, selection.laneRange)
            : removeSelection(session, false),
      },
      {
        id: 'edit.rippleDelete',
        label: 'Ripple delete',
        keys: ['Shift+Delete', 'Shift+Backspace'],
        enabled: hasSelection,
        run: (session) => removeSelection(session, true),
      },
    ],
  },
];
