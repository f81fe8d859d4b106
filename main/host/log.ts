import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { appFolders } from './config-files.ts';

const MAX_LOG_BYTES = 2 ** 20;

export const logFile = (): string => join(appFolders().log, 'wavedesk.log');

/** Adds a line to the log, which keeps one older file beside it. */
export function log(level: 'info' | 'warning' | 'error', text: string): void {
  const file = logFile();
  try {
    mkdirSync(dirname(file), { recursive: true });
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > MAX_LOG_BYTES) renameSync(file, `${file}.1`);
    appendFileSync(file, `${new Date().toISOString()} ${level} ${JSON.stringify(text)}\n`);
  } catch {
    // A full disk must not turn a remark into a failure.
  }
}
