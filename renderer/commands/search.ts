import { sections, type Command, type MenuName } from './table.ts';

export interface Match {
  readonly menu: MenuName;
  readonly command: Command;
}

/** The commands whose name or menu holds every word. Those whose name begins that way come first. */
export function searchCommands(query: string): Match[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = ({ command }: Match): number => {
    const label = command.label.toLowerCase();
    return label.startsWith(wanted) ? 0 : words.every((word) => label.includes(word)) ? 1 : 2;
  };
  return sections
    .flatMap(({ menu, submenu = '', commands }) =>
      commands
        .filter(({ label }) =>
          words.every((word) => `${menu} ${submenu} ${label}`.toLowerCase().includes(word)),
        )
        .map((command) => ({ menu, command })),
    )
    .sort((first, second) => rank(first) - rank(second));
}
