// The piano roll's commands. Their keys work while it has the focus, in place of the timeline's.
import type { Command, Section } from '../commands/table.ts';
import { dialogs } from '../dialogs/dialogs.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { loopEdit } from '../notes/clip-actions.ts';
import { playhead } from '../state/playhead.svelte.ts';
import * as actions from './actions.ts';
import { changeNotes, inTurn, removeNotes } from './edits.ts';
import { fit, fitRows } from './framing.ts';
import { GRID_NAMES } from './grid.ts';
import { legato, quantised } from './reshape.ts';
import { openRoll, type Roll } from './roll.svelte.ts';
import { rollSettings } from './settings.ts';

const VELOCITY_STEP = 8;
const ZOOM_STEP = 1.6;
const OCTAVE = 12;

interface Traits {
  /** It is asked when the command's turn comes, since the keys before it may yet change the answer. */
  readonly needs?: (roll: Roll) => boolean;
  readonly repeats?: boolean;
  readonly checked?: (roll: Roll) => boolean;
}

const REPEATS: Traits = { repeats: true };
const ON_SELECTION: Traits = { needs: (roll) => roll.selectedNotes.length > 0 };
const NUDGES: Traits = { ...ON_SELECTION, ...REPEATS };
const ON_NOTES: Traits = { needs: (roll) => roll.clip.notes.length > 0 };

function command(
  id: string,
  label: string,
  keys: string[],
  act: (roll: Roll) => unknown,
  traits: Traits = {},
): Command {
  const { needs, repeats, checked } = traits;
  return {
    id: `roll.${id}`,
    label,
    keys,
    repeats,
    scope: 'roll',
    keywords: 'piano roll MIDI',
    enabled: () => openRoll.current !== null,
    checked: checked && (() => openRoll.current !== null && checked(openRoll.current)),
    run: () =>
      inTurn(() => {
        const roll = openRoll.current;
        // Otherwise the next key would go to the timeline.
        if (roll && document.activeElement === document.body) openRoll.wantsFocus = true;
        return roll && (needs?.(roll) === false ? roll.say('No notes are selected') : act(roll));
      }),
  };
}

function toggle(id: string, label: string, keys: string[], setting: { value: boolean }): Command {
  const flip = (roll: Roll): void => {
    setting.value = !setting.value;
    roll.say(`${label}: ${setting.value ? 'on' : 'off'}`);
  };
  return command(id, label, keys, flip, { checked: () => setting.value });
}

function look(name: 'showsSteps' | 'isFolded', id: string, label: string, key: string): Command {
  const flip = (roll: Roll): void => {
    roll.changeLook({ [name]: !roll[name] });
    fitRows(roll);
    roll.say(`${label}: ${roll[name] ? 'on' : 'off'}`);
  };
  return command(id, label, [key], flip, { checked: (roll) => roll[name] });
}

function quantise(roll: Roll): Promise<void> {
  const { strength, swing, movesEnds } = rollSettings;
  const settings = { strength: strength.value, swing: swing.value, movesEnds: movesEnds.value };
  return changeNotes(
    roll,
    'Quantise',
    roll.targets,
    quantised(roll.targets, roll.grid, roll.heard, settings),
  );
}

function changeGrid(roll: Roll, by: number): void {
  const { grid } = rollSettings;
  grid.value = GRID_NAMES[GRID_NAMES.indexOf(grid.value) + by] ?? grid.value;
  roll.say(`Grid ${grid.value}`);
}

async function askVelocity(roll: Roll): Promise<void> {
  const velocity = await actions.askWhole('Velocity', roll.selectedNotes[0].velocity, 1, 127);
  if (velocity !== null) await actions.changeVelocity(roll, () => velocity);
}

async function askInterval(roll: Roll): Promise<void> {
  const semitones = await actions.askWhole('Transpose by semitones', 0, -127, 127);
  if (semitones !== null) await actions.transpose(roll, semitones);
}

const zoom =
  (factor: number) =>
  ({ view, cursor }: Roll): void =>
    view.zoom(factor, Math.min(view.width, Math.max(0, view.xOf(cursor.beat))));

const WAYS = [
  ['Left', 'back', -1, 0],
  ['Right', 'on', 1, 0],
  ['Up', 'up', 0, 1],
  ['Down', 'down', 0, -1],
] as const;

const editing: Command[] = [
  command('toggle', 'Add or delete a note at the cursor', ['Enter'], actions.toggleNote),
  command('enter', 'Add a note and move on', ['Shift+Enter'], actions.enterNote, REPEATS),
  command(
    'cut',
    'Cut notes',
    ['Mod+X'],
    (roll) => {
      actions.copy(roll);
      return removeNotes(roll, roll.selectedNotes);
    },
    ON_SELECTION,
  ),
  command('copy', 'Copy notes', ['Mod+C'], actions.copy, ON_SELECTION),
  command('paste', 'Paste notes at the cursor', ['Mod+V'], actions.paste),
  command('duplicate', 'Duplicate notes', ['Mod+D'], actions.duplicate, ON_SELECTION),
  command(
    'delete',
    'Delete notes',
    ['Delete', 'Backspace', 'Shift+Delete', 'Shift+Backspace'],
    (roll) => removeNotes(roll, roll.selectedNotes),
    ON_SELECTION,
  ),
  command('quantise', 'Quantise notes', ['Q'], quantise, ON_NOTES),
  command(
    'quantiseWith',
    'Quantise notes with strength and swing…',
    ['Shift+Q'],
    (roll) => dialogs.open({ kind: 'feel', roll, humanises: false }),
    ON_NOTES,
  ),
  command(
    'humanise',
    'Humanise notes…',
    ['Shift+H'],
    (roll) => dialogs.open({ kind: 'feel', roll, humanises: true }),
    ON_NOTES,
  ),
  command(
    'legato',
    'Make notes legato',
    ['Shift+L'],
    (roll) => changeNotes(roll, 'Join up', roll.targets, legato(roll.targets)),
    ON_NOTES,
  ),
  command('velocity', 'Set the velocity of notes…', ['V'], askVelocity, ON_SELECTION),
  command('transpose', 'Transpose notes…', ['Alt+T'], askInterval, ON_SELECTION),
  command('loop', 'Loop the notes', [], ({ clip }) => host.edit(loopEdit(clip, !clip.loop)), {
    checked: ({ clip }) => clip.loop !== null,
  }),
  command('end', 'End the clip after the cursor', ['Shift+End'], (roll) =>
    actions.moveEnd(roll, roll.grid.beside(roll.cursor.beat, 1)),
  ),
];

const nudging: Command[] = [
  command('earlier', 'Move notes earlier', ['Alt+Left', ','], (roll) => actions.nudge(roll, -1), NUDGES),
  command('later', 'Move notes later', ['Alt+Right', '.'], (roll) => actions.nudge(roll, 1), NUDGES),
  command('higher', 'Move notes up a row', ['Alt+Up'], (roll) => actions.moveByRow(roll, 1), NUDGES),
  command('lower', 'Move notes down a row', ['Alt+Down'], (roll) => actions.moveByRow(roll, -1), NUDGES),
  command(
    'octaveUp',
    'Move notes up an octave',
    ['Alt+Shift+Up'],
    (roll) => actions.transpose(roll, OCTAVE),
    NUDGES,
  ),
  command(
    'octaveDown',
    'Move notes down an octave',
    ['Alt+Shift+Down'],
    (roll) => actions.transpose(roll, -OCTAVE),
    NUDGES,
  ),
  command('shorten', 'Shorten notes', ['Alt+Shift+Left'], (roll) => actions.resize(roll, 'end', -1), NUDGES),
  command(
    'lengthen',
    'Lengthen notes',
    ['Alt+Shift+Right'],
    (roll) => actions.resize(roll, 'end', 1),
    NUDGES,
  ),
  command('startEarlier', 'Start notes earlier', ['<'], (roll) => actions.resize(roll, 'start', -1), NUDGES),
  command('startLater', 'Start notes later', ['>'], (roll) => actions.resize(roll, 'start', 1), NUDGES),
  command(
    'softer',
    'Make notes softer',
    ['['],
    (roll) => actions.changeVelocity(roll, (old) => old - VELOCITY_STEP),
    NUDGES,
  ),
  command(
    'harder',
    'Make notes harder',
    [']'],
    (roll) => actions.changeVelocity(roll, (old) => old + VELOCITY_STEP),
    NUDGES,
  ),
];

const walking: Command[] = [
  ...WAYS.flatMap(([key, way, across, up]) => [
    command(
      `cursor${key}`,
      `Move the note cursor ${way}`,
      [key],
      (roll) => actions.stepCursor(roll, across, up),
      REPEATS,
    ),
    command(
      `extend${key}`,
      `Extend the selection of notes ${way}`,
      [`Shift+${key}`],
      (roll) => actions.stepCursor(roll, across, up, true),
      REPEATS,
    ),
  ]),
  command(
    'cursorOctaveUp',
    'Move the note cursor up twelve rows',
    ['PageUp'],
    (roll) => actions.stepCursor(roll, 0, OCTAVE),
    REPEATS,
  ),
  command(
    'cursorOctaveDown',
    'Move the note cursor down twelve rows',
    ['PageDown'],
    (roll) => actions.stepCursor(roll, 0, -OCTAVE),
    REPEATS,
  ),
  command('previous', 'Go to the previous note', ['Mod+Left'], (roll) => actions.goToNote(roll, -1), REPEATS),
  command('next', 'Go to the next note', ['Mod+Right'], (roll) => actions.goToNote(roll, 1), REPEATS),
  command('start', 'Go to the first step of the clip', ['Home'], (roll) =>
    actions.goTo(roll, { ...roll.cursor, beat: roll.heard.start }),
  ),
  command('last', 'Go to the last step of the clip', ['End'], (roll) =>
    actions.goTo(roll, { ...roll.cursor, beat: roll.grid.beside(roll.heard.end, -1) }),
  ),
  command('all', 'Select all notes', ['Mod+A'], (roll) => actions.selectNotes(roll, roll.clip.notes)),
  command('row', 'Select the notes of the cursor’s row', ['Shift+A'], (roll) =>
    actions.selectNotes(
      roll,
      roll.clip.notes.filter(({ key }) => key === roll.cursor.key),
    ),
  ),
  command('none', 'Select no notes', ['Escape'], (roll) => actions.selectNotes(roll, [])),
  command('chord', 'Play the notes at the cursor', ['C'], actions.playChord),
  command('locate', 'Put the playhead at the note cursor', ['Mod+Enter'], ({ grid, cursor }) =>
    playhead.locate(grid.map.frameAt(cursor.beat + grid.shift)),
  ),
];

const viewing: Command[] = [
  toggle('draw', 'Draw notes', ['3'], rollSettings.draws),
  look('showsSteps', 'steps', 'Step view', 'S'),
  look('isFolded', 'fold', 'Fold unused rows', 'D'),
  toggle('ghosts', 'Ghosts of other clips', ['G'], rollSettings.showsGhosts),
  toggle('audition', 'Audition notes', ['A'], rollSettings.auditions),
  toggle('lane', 'Velocity and controller lane', ['Shift+V'], rollSettings.showsLane),
  command('coarser', 'Previous grid for notes', ['1'], (roll) => changeGrid(roll, -1)),
  command('finer', 'Next grid for notes', ['2'], (roll) => changeGrid(roll, 1)),
  command('zoomIn', 'Zoom in on the notes', ['=', 'Plus'], zoom(ZOOM_STEP), REPEATS),
  command('zoomOut', 'Zoom out of the notes', ['-'], zoom(1 / ZOOM_STEP), REPEATS),
  command(
    'taller',
    'Taller rows of notes',
    ['Alt+=', 'Alt+Plus'],
    ({ view }) => view.zoomRows(2, view.height / 2),
    REPEATS,
  ),
  command(
    'flatter',
    'Flatter rows of notes',
    ['Alt+-'],
    ({ view }) => view.zoomRows(-2, view.height / 2),
    REPEATS,
  ),
  command('fit', 'Fit the notes', ['F'], fit),
];

export const rollCommands: Section[] = [
  { menu: 'Edit', submenu: 'Edit notes', commands: editing },
  { menu: 'Edit', submenu: 'Nudge notes', commands: nudging },
  { menu: 'Edit', submenu: 'Go among notes', commands: walking },
  { menu: 'View', submenu: 'Piano roll', commands: viewing },
];
