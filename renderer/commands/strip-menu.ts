import type { StripChanges } from '../../engine/session/edits/types.ts';
import { paramsOf } from '../../engine/session/params.ts';
import { isStrip, isTrack } from '../../engine/session/queries.ts';
import { trackSubDevicesOf } from '../../engine/session/sub-devices.ts';
import { AUTOMATION_MODES } from '../../engine/session/types.ts';
import type { AutomationMode, Fader, Session, Track } from '../../engine/session/types.ts';
import { entryOf } from '../arrange/actions/folders.ts';
import { showAutomation } from '../arrange/actions/strips.ts';
import { layout } from '../arrange/layout.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { notePortMenu } from '../notes/port-menus.ts';
import { askSubDevice, portName } from '../server/names.ts';
import { preferences } from '../state/preferences.svelte.ts';
import { selection } from '../state/selection.svelte.ts';
import { selectStrip } from '../state/strips.ts';
import { groupedByOwner } from './param-menu.ts';
import { SEPARATOR, type MenuItem } from './menu-items.ts';
import { idsOfSubmenu } from './menus.ts';

export const MODE_LABELS: Readonly<Record<AutomationMode, string>> = {
  off: 'Off',
  read: 'Read',
  touch: 'Touch',
  latch: 'Latch',
  write: 'Write',
};

const setOn =
  ({ id }: Fader, changes: StripChanges) =>
  (): Promise<boolean> =>
    host.edit({ type: 'setStrip', strip: id, changes });

export const inputsText = (inputs: readonly number[]): string => inputs.map((input) => input + 1).join('+');

/** A sub-device does nothing while the server is off, so its panel is then shown. */
async function listenToProgram(track: Track, subDevice: string | null): Promise<void> {
  if (subDevice === null || !(await setOn(track, { subDevice, inputs: [0, 1] })())) return;
  if (!host.state.server.isListening) preferences.showServer.value = true;
}

function programChoices(session: Session, track: Track): MenuItem[] {
  const named = trackSubDevicesOf(session).map((name) => ({
    label: portName(`snd/${name}`),
    checked: track.subDevice === name,
    run: () => listenToProgram(track, name),
  }));
  return [
    ...named,
    {
      label: 'Another program…',
      run: async () => listenToProgram(track, await askSubDevice(session, track)),
    },
  ];
}

export function inputMenu(track: Track): MenuItem[] {
  takeIntoSelection(track);
  if (track.instrument) return notePortMenu(track);
  const count = Math.max(2, host.state.device.offeredInputs);
  const monos = Array.from({ length: count }, (_, input) => [input]);
  const pairs = Array.from({ length: count >> 1 }, (_, pair) => [2 * pair, 2 * pair + 1]);
  const choice = (inputs: number[]): MenuItem => ({
    label: `${inputs.length === 1 ? 'Mono' : 'Stereo'} input ${inputsText(inputs)}`,
    checked: track.subDevice === null && inputsText(inputs) === inputsText(track.inputs),
    run: setOn(track, { inputs, subDevice: null }),
  });
  return [
    ...idsOfSubmenu('Monitoring'),
    SEPARATOR,
    ...monos.map(choice),
    SEPARATOR,
    ...pairs.map(choice),
    SEPARATOR,
    ...(host.session ? programChoices(host.session, track) : []),
  ];
}

function laneChoices(session: Session, fader: Fader): MenuItem[] {
  return groupedByOwner(session, fader, paramsOf(session, fader), ({ param }) => ({
    checked: fader.automation.some((lane) => lane.param === param),
    run: () => showAutomation(fader, param),
  }));
}

export function automationMenu(session: Session, fader: Fader): MenuItem[] {
  const isShown = layout.showsAutomation(fader.id);
  const hasLanes = fader.automation.length > 0;
  const modes = AUTOMATION_MODES.map((automationMode) => ({
    label: MODE_LABELS[automationMode],
    checked: fader.automationMode === automationMode,
    run: setOn(fader, { automationMode }),
  }));
  return [
    {
      label: 'Show lanes',
      enabled: hasLanes,
      checked: hasLanes && isShown,
      run: () => layout.setAutomationShown(fader.id, !isShown),
    },
    { label: `Mode: ${MODE_LABELS[fader.automationMode]}`, entries: modes },
    SEPARATOR,
    ...laneChoices(session, fader),
  ];
}

/** Commands act on the selection, so a menu of them for one strip selects it, unless it is among the selected. */
function takeIntoSelection({ id }: Fader): void {
  if (selection.tracks.includes(id)) selection.strip = id;
  else selectStrip(id);
}

export function stripMenu(session: Session, fader: Fader): MenuItem[] {
  takeIntoSelection(fader);
  const forTracks: MenuItem[] = isTrack(fader)
    ? [
        ...(fader.instrument
          ? [SEPARATOR, ...inputMenu(fader), SEPARATOR]
          : [{ label: 'Input', entries: inputMenu(fader) }]),
        'track.takes',
        'track.spectrogram',
        'track.freeze',
        SEPARATOR,
        'track.duplicate',
        'track.group',
        'track.editGroup',
        'track.addVca',
      ]
    : session.buses.some(({ id }) => id === fader.id)
      ? ['track.freeze', 'track.bounceBus']
      : [];
  return [
    'track.rename',
    { label: 'Colour', entries: idsOfSubmenu('Colour') },
    { label: 'Automation', entries: automationMenu(session, fader) },
    ...(isStrip(fader) ? ['track.keepBeats'] : []),
    ...forTracks,
    ...(entryOf(session, fader.id)?.tracks.length
      ? [{ label: 'Folder', entries: idsOfSubmenu('Folder') }]
      : []),
    SEPARATOR,
    'track.moveUp',
    'track.moveDown',
    'track.remove',
  ];
}
