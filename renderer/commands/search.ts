import { sections, type Command, type MenuName, type Section } from './table.ts';

export interface Match {
  readonly menu: MenuName;
  readonly command: Command;
}

/** Words of other workstations, and of other spelling, with what the menus say for them. */
const SYNONYMS = Object.entries({
  amplify: 'gain',
  blade: 'split',
  click: 'metronome',
  color: 'colour',
  cycle: 'loop',
  delete: 'remove',
  glue: 'join',
  heal: 'join',
  hotkeys: 'shortcuts',
  label: 'marker',
  mixdown: 'export',
  new: 'add',
  normalize: 'normalise',
  plugin: 'effect',
  preferences: 'settings',
  preroll: 'count in',
  render: 'export',
  rewind: 'go to start',
  slice: 'split',
  volume: 'gain',
});
const MIN_SYNONYM_LETTERS = 3;

function holds(text: string, word: string): boolean {
  if (text.includes(word)) return true;
  return (
    word.length >= MIN_SYNONYM_LETTERS &&
    SYNONYMS.some(([theirs, ours]) => theirs.startsWith(word) && text.includes(ours))
  );
}

/** The commands whose name, menu or keywords hold every word. Those whose name begins that way come first. */
export function searchCommands(query: string, extra: readonly Section[] = []): Match[] {
  const wanted = query.trim().toLowerCase();
  const words = wanted.split(/\s+/);
  const rank = ({ command }: Match): number => {
    const label = command.label.toLowerCase();
    return label.startsWith(wanted) ? 0 : words.every((word) => label.includes(word)) ? 1 : 2;
  };
  return [...sections, ...extra]
    .flatMap(({ menu, submenu = '', commands }) =>
      commands
        .filter(({ label, keywords = '' }) =>
          words.every((word) => holds(`${menu} ${submenu} ${label} ${keywords}`.toLowerCase(), word)),
        )
        .map((command) => ({ menu, command })),
    )
    .sort((first, second) => rank(first) - rank(second));
}
