import { mixerCommands } from '../../mixer/commands.ts';
import { monitorCommands } from '../../mixer/monitor.ts';
import { rollCommands } from '../../roll/commands.ts';
import type { Section } from '../table.ts';
import { bendCommands } from './bends.ts';
import { clipProcessCommands } from './clip-process.ts';
import { clipShapeCommands } from './clip-shape.ts';
import { clipCommands } from './clip.ts';
import { editCommands } from './edit.ts';
import { fileCommands } from './file.ts';
import { folderCommands } from './folders.ts';
import { generateCommands } from './generate.ts';
import { noteCommands } from './notes.ts';
import { reviewCommands } from './review.ts';
import { rhythmCommands } from './rhythm.ts';
import { selectCommands } from './select.ts';
import { tempoCommands } from './tempo.ts';
import { trackViewCommands } from './track-view.ts';
import { trackCommands } from './track.ts';
import { transportCommands } from './transport.ts';
import { viewCommands } from './view.ts';

/** In the order in which the menus show them. */
export const ALL_SECTIONS: readonly Section[] = [
  ...fileCommands,
  ...editCommands,
  ...selectCommands,
  ...clipCommands,
  ...clipShapeCommands,
  ...clipProcessCommands,
  ...generateCommands,
  ...trackCommands,
  ...noteCommands,
  ...folderCommands,
  ...trackViewCommands,
  ...mixerCommands,
  ...monitorCommands,
  ...transportCommands,
  ...reviewCommands,
  ...tempoCommands,
  ...rhythmCommands,
  ...bendCommands,
  ...viewCommands,
  ...rollCommands,
];
