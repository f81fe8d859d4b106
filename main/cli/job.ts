import type { JobControl } from '../../engine/offline/types.ts';
import { abortOnSignals } from './command.ts';
import { showProgress } from './terminal.ts';

/** Runs work with a line of progress on a terminal. A signal cancels it. */
export async function withProgress<Result>(
  label: string,
  work: (control: JobControl) => Promise<Result>,
): Promise<Result> {
  let shownPercent = 0;
  const onProgress = (fraction: number): void => {
    if (Math.floor(100 * fraction) === shownPercent) return;
    shownPercent = Math.floor(100 * fraction);
    showProgress(label, fraction);
  };
  try {
    return await work({ signal: abortOnSignals(), onProgress });
  } finally {
    if (shownPercent > 0) showProgress(label, 1);
  }
}
