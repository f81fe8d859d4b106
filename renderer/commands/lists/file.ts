import { unusedName } from '../../../engine/session/queries.ts';
import { clipboard } from '../../arrange/actions/clipboard.svelte.ts';
import { browsePaths, choosePaths } from '../../dialogs/choose-paths.ts';
import { askText, dialogs } from '../../dialogs/dialogs.svelte.ts';
import { fileFlaws } from '../../dialogs/file-flaws.svelte.ts';
import { takeSnapshot } from '../../dialogs/snapshots.ts';
import { desktop } from '../../host/connection.ts';
import { host } from '../../host/host.svelte.ts';
import { carry } from '../../shell/exchange.ts';
import { ARCHIVE_EXTENSION, freePath, reveal, suggestedPath, unpack } from '../../shell/files.ts';
import { importFiles } from '../../shell/import-audio.ts';
import { playhead } from '../../state/playhead.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedTracks } from '../../state/strips.ts';
import type { Section } from '../table.ts';

const sessionName = (): string => host.state.document?.name ?? 'Session';
const announce = (text: string): void => host.notify({ level: 'info', text });

async function open(): Promise<void> {
  const [path] = await choosePaths({ kind: 'session', title: 'Open a session' });
  if (path) await host.send('openSession', { path });
}

async function saveAs(): Promise<void> {
  const [path] = await choosePaths({
    kind: 'save',
    title: 'Save the session as',
    defaultPath: await freePath(sessionName()),
  });
  if (!path) return;
  // The chooser has asked about replacing.
  await clipboard.keepThrough(() => host.send('saveSessionAs', { path, replace: true }));
}

async function save(): Promise<void> {
  if (host.state.document?.isUntitled) return saveAs();
  if (await host.send('saveSession', {})) announce('Saved. Wavedesk also saves every edit as you make it.');
}

/** The selected track, unless it is for notes, or nobody chose it and it has audio that an import would lie over. */
function importTarget(): string | undefined {
  const [track, another] = host.session ? selectedTracks(host.session) : [];
  return another || track?.instrument || (track?.id === selection.unaskedTrack && track.clips.length > 0)
    ? undefined
    : track?.id;
}

/** One file goes onto the selected track, at the playhead. Several are taken for stems, and get new tracks. */
async function importAudio(hasOptions: boolean, choose = choosePaths): Promise<unknown> {
  const files = await choose({ kind: 'audio-files', title: 'Import audio' });
  if (files.length === 0) return;
  const at = Math.max(0, Math.round(playhead.frame));
  const track = files.length === 1 ? importTarget() : undefined;
  if (hasOptions) return dialogs.open({ kind: 'import', files, at, track });
  return importFiles({ files, ...(track !== undefined && { at, track }) });
}

/** A MIDI file is mostly a whole song, so it starts where the session does. */
async function importMidi(): Promise<unknown> {
  const files = await choosePaths({ kind: 'audio-files', title: 'Import MIDI' });
  return files.length > 0 && importFiles({ files });
}

/** The system's dialog can neither play a file nor tell its length. A browser has our chooser anyway. */
const browseCommand = {
  id: 'file.browse',
  label: 'Find and listen to audio…',
  always: true,
  run: () => importAudio(false, browsePaths),
} as const;

async function compareWithFile(): Promise<void> {
  const [file] = await choosePaths({ kind: 'audio-file', title: 'Compare the mix with' });
  if (file !== undefined) await host.send('compareWith', { file });
}

async function saveSnapshot(): Promise<void> {
  const { snapshots } = host.state;
  const value = unusedName(`Snapshot ${snapshots.length + 1}`, (name) =>
    snapshots.some((other) => other.name === name),
  );
  const name = await askText({ title: 'Take a snapshot', label: 'Name', value, action: 'Save' });
  if (name && (await takeSnapshot(name))) announce(`Saved the snapshot "${name}".`);
}

/** Null if it was cancelled. */
async function chooseOutput(
  title: string,
  extension: string,
): Promise<{ path: string; overwrite: boolean } | null> {
  const [chosen] = await choosePaths({
    kind: 'save',
    title,
    defaultPath: suggestedPath(sessionName() + extension),
  });
  if (!chosen) return null;
  const path = chosen.endsWith(extension) ? chosen : chosen + extension;
  // The chooser has asked about replacing the name that it returned, and no other.
  return { path, overwrite: path === chosen };
}

async function pack(title: string, extension: string): Promise<void> {
  const output = await chooseOutput(title, extension);
  if (output) await carry('packSession', output);
}

async function exportMidi(type: 0 | 1): Promise<void> {
  const output = await chooseOutput('Export as MIDI', '.mid');
  if (output) await carry('exportMidi', { ...output, type });
}

async function choosePackage(kind: 'archive' | 'project', title: string): Promise<void> {
  const [archive] = await choosePaths({ kind, title });
  if (archive) await unpack(archive);
}

export const hasLostFiles = (): boolean =>
  Object.values(host.state.sources).some((source) => 'problem' in source);

export const fileCommands: Section[] = [
  {
    menu: 'File',
    commands: [
      {
        id: 'file.new',
        label: 'New session',
        keys: ['Mod+N'],
        always: true,
        run: () => host.send('newSession', {}),
      },
      { id: 'file.open', label: 'Open…', keys: ['Mod+O'], always: true, run: open },
      {
        id: 'file.close',
        label: 'Close and go to the start screen',
        keys: ['Mod+W'],
        run: () => host.send('closeSession', {}),
      },
    ],
  },
  {
    menu: 'File',
    commands: [
      { id: 'file.save', label: 'Save', keys: ['Mod+S'], run: save },
      { id: 'file.saveAs', label: 'Save as…', keys: ['Mod+Shift+S'], run: saveAs },
      { id: 'file.snapshot', label: 'Take a snapshot…', keys: ['Mod+Alt+S'], run: saveSnapshot },
      {
        id: 'file.snapshots',
        label: 'Snapshots…',
        keywords: 'compare diff changes version export',
        run: () => dialogs.open({ kind: 'snapshots' }),
      },
      {
        id: 'file.compare',
        label: 'Compare with an audio file…',
        keywords: 'diff changes export',
        run: compareWithFile,
      },
    ],
  },
  {
    menu: 'File',
    commands: [
      {
        id: 'file.import',
        label: 'Import audio…',
        keys: ['Mod+I'],
        always: true,
        run: () => importAudio(false),
      },
      ...(desktop ? [browseCommand] : []),
      { id: 'file.importWithOptions', label: 'Import audio with options…', run: () => importAudio(true) },
      { id: 'file.importMidi', label: 'Import MIDI…', always: true, run: importMidi },
      { id: 'file.export', label: 'Export…', keys: ['Mod+E'], run: () => dialogs.open({ kind: 'export' }) },
    ],
  },
  {
    menu: 'File',
    submenu: 'Export as MIDI',
    commands: [
      {
        id: 'file.exportMidi',
        label: 'MIDI file with separate tracks (type 1)…',
        keywords: 'export notes',
        run: () => exportMidi(1),
      },
      {
        id: 'file.exportMidiType0',
        label: 'MIDI file with one track (type 0)…',
        keywords: 'export notes',
        run: () => exportMidi(0),
      },
    ],
  },
  {
    menu: 'File',
    commands: [
      {
        id: 'file.pack',
        label: 'Pack into an archive…',
        run: () => pack('Pack the session into an archive', ARCHIVE_EXTENSION),
      },
      {
        id: 'file.unpack',
        label: 'Unpack an archive…',
        always: true,
        run: () => choosePackage('archive', 'Unpack an archive'),
      },
      {
        id: 'file.exportProject',
        label: 'Export as DAWproject…',
        run: () => pack('Export as DAWproject', '.dawproject'),
      },
      {
        id: 'file.openProject',
        label: 'Open a DAWproject or REAPER project…',
        always: true,
        run: () => choosePackage('project', 'Open a DAWproject or REAPER project'),
      },
      {
        id: 'file.relink',
        label: 'Relink missing files…',
        enabled: hasLostFiles,
        run: () => dialogs.open({ kind: 'relink' }),
      },
      {
        id: 'file.warnings',
        label: 'Warnings about audio files…',
        enabled: () => fileFlaws.byFile.size > 0,
        run: () => dialogs.open({ kind: 'flaws' }),
      },
      {
        id: 'file.reveal',
        label: 'Show the session’s folder',
        run: () => host.state.document && reveal(host.state.document.folder),
      },
    ],
  },
  {
    menu: 'File',
    commands: [
      {
        id: 'file.settings',
        label: 'Settings…',
        keywords:
          'audio device sound card output input block buffer size latency sample rate round trip calibrate offset',
        keys: ['Mod+,'],
        always: true,
        run: () => dialogs.open({ kind: 'settings' }),
      },
      {
        id: 'file.midiSettings',
        label: 'MIDI settings…',
        keywords: 'ports controller surface time code timecode',
        always: true,
        run: () => dialogs.open({ kind: 'settings', page: 'midi' }),
      },
      {
        id: 'file.pluginSettings',
        label: 'Plug-ins…',
        keywords: 'plugins scan rescan clap vst3 lv2',
        always: true,
        run: () => dialogs.open({ kind: 'settings', page: 'plugins' }),
      },
    ],
  },
];
