import { outlineOf } from '../../../engine/session/folders.ts';
import { isStrip } from '../../../engine/session/queries.ts';
import type { Fader, Session } from '../../../engine/session/types.ts';
import { entryOf, fold, selectedFolder } from '../../arrange/actions/folders.ts';
import { addStrip } from '../../arrange/actions/strips.ts';
import { idsOf } from '../../arrange/actions/targets.ts';
import { interaction } from '../../arrange/interaction.svelte.ts';
import { host } from '../../host/host.svelte.ts';
import { selection } from '../../state/selection.svelte.ts';
import { selectedFaders } from '../../state/strips.ts';
import type { Section } from '../table.ts';

const holdsTracks = (session: Session): boolean => Boolean(entryOf(session, selection.strip)?.tracks.length);
const hasFolder = (session: Session): boolean => selectedFolder(session) !== undefined;
const allFolders = (session: Session): Fader[] =>
  outlineOf(session).flatMap(({ fader, isFolder }) => (isFolder ? fader : []));

async function addFolder(session: Session, bus: boolean): Promise<void> {
  const members = idsOf(selectedFaders(session));
  if (await addStrip(session, { type: 'addFolder', name: 'Folder', members, bus }))
    interaction.renaming = selection.strip;
}

export const folderCommands: Section[] = [
  {
    menu: 'Track',
    submenu: 'Folder',
    commands: [
      {
        id: 'folder.add',
        label: 'Put in a new folder',
        keywords: 'group stack tracks',
        keys: ['Alt+Shift+G'],
        enabled: holdsTracks,
        run: (session) => addFolder(session, false),
      },
      {
        id: 'folder.addBus',
        label: 'Put in a new folder with a bus',
        keywords: 'group submix sum tracks',
        keys: ['Mod+Alt+G'],
        enabled: holdsTracks,
        run: (session) => addFolder(session, true),
      },
      {
        id: 'folder.leave',
        label: 'Take out of the folder',
        enabled: (session) => selectedFaders(session).some(({ folder }) => folder !== null),
        run(session: Session): unknown {
          const held = selectedFaders(session).filter(({ folder }) => folder !== null);
          const folder = entryOf(session, held[0].folder)?.fader.folder ?? null;
          return host.edit({ type: 'placeStrips', strips: idsOf(held), folder });
        },
      },
      {
        id: 'folder.bus',
        label: 'Folder is a bus',
        enabled: hasFolder,
        checked: (session) => [selectedFolder(session)].some((folder) => folder && isStrip(folder)),
        run(session: Session): unknown {
          const folder = selectedFolder(session);
          return folder && host.edit({ type: 'setFolderBus', folder: folder.id, bus: !isStrip(folder) });
        },
      },
      {
        id: 'folder.fold',
        label: 'Fold the folder',
        keywords: 'collapse expand unfold',
        keys: ['Alt+O'],
        enabled: hasFolder,
        checked: (session) => selectedFolder(session)?.folded ?? false,
        run(session: Session): unknown {
          const folder = selectedFolder(session);
          return folder && fold(session, [folder.id], !folder.folded);
        },
      },
      {
        id: 'folder.foldAll',
        label: 'Fold or unfold all folders',
        keys: ['Alt+Shift+O'],
        enabled: (session) => allFolders(session).length > 0,
        run(session: Session): unknown {
          const folders = allFolders(session);
          return fold(session, idsOf(folders), !folders.every(({ folded }) => folded));
        },
      },
      {
        id: 'folder.select',
        label: 'Select the tracks of the folder',
        enabled: hasFolder,
        run(session: Session): void {
          selection.tracks = idsOf(entryOf(session, selectedFolder(session)?.id ?? null)?.tracks ?? []);
          selection.strip = selection.tracks[0] ?? null;
        },
      },
    ],
  },
];
