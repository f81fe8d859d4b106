import type { Command } from 'commander';

/** A file in commands/ exports this: it adds its arguments, options and action to the command it is given. */
export type DefineCommand = (command: Command) => void;

/** Wrong usage, which exits with status 2. */
export class UsageError extends Error {}

/** Aborts on SIGINT, SIGTERM or SIGHUP, in place of dying, so that files can be finished or removed. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort());
  return controller.signal;
}
