import { READABLE_CONTAINERS, WRITABLE_CONTAINERS } from '../../../engine/formats/catalogue.ts';
import { FILE_LIMITS } from '../../../engine/formats/limits.ts';
import type { DefineCommand } from '../command.ts';
import { print, printJson, table } from '../terminal.ts';

function listFormats({ json }: { json?: boolean }): void {
  const read = Object.entries(READABLE_CONTAINERS).map(([container, details]) => ({ container, ...details }));
  const write = Object.entries(WRITABLE_CONTAINERS).map(([container, details]) => ({
    container,
    ...details,
  }));
  if (json) return printJson({ read, write, limits: FILE_LIMITS });
  const section = (containers: typeof read): string =>
    table(
      containers.map(({ label, extensions, encodings }) => [
        `  ${label}`,
        extensions.map((extension) => `.${extension}`).join(' '),
        encodings.join(' ') || 'lossy',
      ]),
    );
  print(`Reads, also inside .bz2:\n${section(read)}\n\nWrites:\n${section(write)}`);
}

export const define: DefineCommand = (command) => {
  command.option('--json', 'print JSON').action(listFormats);
};
