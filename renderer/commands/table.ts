// Every action of the window is one entry here. Menus, shortcuts, tooltips and the palette are built from it.
import { describeError } from '../../engine/errors.ts';
import type { Session } from '../../engine/session/types.ts';
import { host } from '../host/host.svelte.ts';
import { describeShortcut } from './shortcuts.ts';

export const MENUS = [
  'File',
  'Edit',
  'Clip',
  'Generate',
  'Track',
  'Mix',
  'Transport',
  'View',
  'Help',
] as const;
export type MenuName = (typeof MENUS)[number];

interface CommandBase {
  /** Settings name a command by this, so it never changes. */
  readonly id: string;
  readonly label: string;
  /** More words by which the palette finds it. */
  readonly keywords?: string;
  /** A swatch for menus to show before the label. */
  readonly color?: string;
  /** The default shortcuts. */
  readonly keys?: readonly string[];
  /** Whether holding its key down runs it again and again. */
  readonly repeats?: boolean;
  /** Its shortcuts work only while the focus is in the element with this `data-scope`, and there come before others. */
  readonly scope?: string;
}

/** It is disabled while no session is open. */
interface SessionCommand extends CommandBase {
  readonly always?: false;
  run(session: Session): unknown;
  enabled?(session: Session): boolean;
  checked?(session: Session): boolean;
}

interface AppCommand extends CommandBase {
  readonly always: true;
  run(): unknown;
  enabled?(): boolean;
  checked?(): boolean;
}

export type Command = SessionCommand | AppCommand;

/** Commands that stand together in a menu, or in a submenu of it. */
export interface Section {
  readonly menu: MenuName;
  readonly submenu?: string;
  readonly commands: readonly Command[];
}

const commands = new Map<string, Command>();
export const sections: Section[] = [];

/** Call it before the window is mounted. Sections appear in their menu in the order of the calls. */
export function addCommands(...added: readonly Section[]): void {
  for (const section of added) {
    sections.push(section);
    for (const command of section.commands) commands.set(command.id, command);
  }
}

export function commandById(id: string): Command {
  const command = commands.get(id);
  if (!command) throw new Error(`There is no command "${id}".`);
  return command;
}

export function isEnabled(command: Command): boolean {
  if (command.always) return command.enabled?.() ?? true;
  return host.session !== null && (command.enabled?.(host.session) ?? true);
}

/** Undefined for a command that is not a switch. */
export function isChecked(command: Command): boolean | undefined {
  if (command.always) return command.checked?.();
  return command.checked && host.session !== null && command.checked(host.session);
}

/** Runs an action of the user's, and shows a failure as a notice. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action();
  } catch (error) {
    host.notify({ level: 'error', text: describeError(error) });
  }
}

/** One that is in no menu is given whole. */
const resolved = (command: string | Command): Command =>
  typeof command === 'string' ? commandById(command) : command;

export function runCommand(wanted: string | Command): void {
  const command = resolved(wanted);
  if (!isEnabled(command)) return;
  void attempt(() => (command.always ? command.run() : host.session && command.run(host.session)));
}

export function keysOf(command: Command): readonly string[] {
  return host.state.settings.shortcuts[command.id] ?? command.keys ?? [];
}

export function commandForShortcut(shortcut: string, scope?: string): Command | undefined {
  return [...commands.values()].find(
    (command) => command.scope === scope && keysOf(command).includes(shortcut),
  );
}

/** A command's first shortcut as it is shown, or '' if it has none. */
export function shortcutText(command: string | Command): string {
  const [first] = keysOf(resolved(command));
  return first ? describeShortcut(first) : '';
}
