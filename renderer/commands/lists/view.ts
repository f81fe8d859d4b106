import { clamp } from '../../../engine/dsp/units.ts';
import type { Session } from '../../../engine/session/types.ts';
import { fitSession, fitTracks, zoomAtPlayhead } from '../../arrange/actions/navigate.ts';
import { hasSelection, selectedSpan } from '../../arrange/actions/targets.ts';
import { viewport } from '../../arrange/viewport.svelte.ts';
import { dialogs } from '../../dialogs/dialogs.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { openRoll } from '../../roll/roll.svelte.ts';
import { reveal } from '../../shell/files.ts';
import { overlay } from '../../state/overlay.svelte.ts';
import { panel } from '../../state/panel.svelte.ts';
import { preferences } from '../../state/preferences.svelte.ts';
import { TIME_UNITS, UNIT_LABELS } from '../../state/time-units.ts';
import { switchFor } from '../switches.ts';
import type { Section } from '../table.ts';

const ZOOM_STEP = 1.6;
const HEIGHT_STEP = 1.35;
const MAX_WAVEFORM_ZOOM = 64;
const THEME_LABELS = { dark: 'Dark theme', light: 'Light theme', system: 'Theme of the system' } as const;

const hasTracks = ({ tracks }: Session): boolean => tracks.length > 0;

function zoomWaveforms(factor: number): void {
  preferences.waveformZoom.value = clamp(preferences.waveformZoom.value * factor, 1, MAX_WAVEFORM_ZOOM);
}

export const viewCommands: Section[] = [
  {
    menu: 'View',
    commands: [
      {
        id: 'view.mixer',
        label: 'Mixer',
        keys: ['X'],
        checked: () => panel.isShowing('mixer'),
        run: () => panel.toggle('mixer'),
      },
      {
        id: 'view.effects',
        label: 'Effects',
        keys: ['E'],
        checked: () => panel.isShowing('effects'),
        run: () => panel.toggle('effects'),
      },
      {
        id: 'view.notes',
        label: 'Notes',
        keywords: 'piano roll step sequencer MIDI',
        keys: ['Alt+P'],
        checked: () => panel.isShowing('notes'),
        run(): void {
          panel.toggle('notes');
          openRoll.wantsFocus = panel.isShowing('notes');
        },
      },
      switchFor(panel.isOpen, 'view.panel', 'Bottom panel', ['B']),
      switchFor(preferences.showChecks, 'view.checks', 'Checks (delivery rules)'),
      switchFor(preferences.showServer, 'view.server', 'Other programs (audio server)'),
    ],
  },
  {
    menu: 'View',
    commands: [
      {
        id: 'view.zoomIn',
        label: 'Zoom in',
        keys: ['=', 'Plus'],
        repeats: true,
        run: () => zoomAtPlayhead(ZOOM_STEP),
      },
      {
        id: 'view.zoomOut',
        label: 'Zoom out',
        keys: ['-'],
        repeats: true,
        run: () => zoomAtPlayhead(1 / ZOOM_STEP),
      },
      { id: 'view.fit', label: 'Zoom to the whole song', keys: ['F'], run: fitSession },
      {
        id: 'view.fitSelection',
        label: 'Zoom to the selection',
        keys: ['Z'],
        enabled: hasSelection,
        run(session: Session): void {
          const span = selectedSpan(session);
          if (span) viewport.fit(span);
        },
      },
      {
        id: 'view.taller',
        label: 'Taller tracks',
        keys: ['PageUp'],
        enabled: hasTracks,
        run: () => viewport.zoomHeights(HEIGHT_STEP),
      },
      {
        id: 'view.shorter',
        label: 'Shorter tracks',
        keys: ['PageDown'],
        enabled: hasTracks,
        run: () => viewport.zoomHeights(1 / HEIGHT_STEP),
      },
      {
        id: 'view.fitTracks',
        label: 'Fit tracks to the window',
        keys: ['Shift+F'],
        enabled: hasTracks,
        run: (session) => fitTracks(session),
      },
      {
        id: 'view.largerWaveforms',
        label: 'Larger waveforms',
        keys: ['Alt+=', 'Alt+Plus'],
        run: () => zoomWaveforms(2),
      },
      {
        id: 'view.smallerWaveforms',
        label: 'Smaller waveforms',
        keys: ['Alt+-'],
        run: () => zoomWaveforms(1 / 2),
      },
      switchFor(preferences.followPlayhead, 'view.follow', 'Follow the playhead', ['Mod+F']),
    ],
  },
  {
    menu: 'View',
    submenu: 'Ruler and clock',
    commands: TIME_UNITS.map((unit) => ({
      id: `unit.${unit}`,
      label: UNIT_LABELS[unit],
      checked: () => preferences.unit.value === unit,
      run: () => (preferences.unit.value = unit),
    })),
  },
  {
    menu: 'View',
    submenu: 'Theme',
    commands: (['dark', 'light', 'system'] as const).map((theme) => ({
      id: `theme.${theme}`,
      label: THEME_LABELS[theme],
      always: true,
      checked: () => host.state.settings.theme === theme,
      run: () => host.send('changeSettings', { theme }),
    })),
  },
  {
    menu: 'Help',
    commands: [
      {
        id: 'help.palette',
        label: 'Find a command…',
        keys: ['Mod+K', 'Mod+Shift+P'],
        always: true,
        run: () => (overlay.open = 'palette'),
      },
      {
        id: 'help.shortcuts',
        label: 'Keyboard shortcuts…',
        keys: ['?', 'F1'],
        always: true,
        run: () => (overlay.open = 'shortcuts'),
      },
      { id: 'help.log', label: 'Show the log file', always: true, run: () => reveal(host.facts.logFile) },
      { id: 'help.about', label: 'About Wavedesk', always: true, run: () => dialogs.open({ kind: 'about' }) },
    ],
  },
];
