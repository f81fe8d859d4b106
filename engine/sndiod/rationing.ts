import type { Report } from './types.ts';

const PERIOD_MS = 1000;
const MOST_PER_PERIOD = { warn: 5, break: 2, log: 200 };

/** Passes reports on, but no flood of those that a client can cause. Warnings that are left out are counted. */
export function rationed(report: Report): Report {
  let counts: Record<keyof typeof MOST_PER_PERIOD, number> | null = null;
  const endPeriod = (): void => {
    const leftOut = (counts?.warn ?? 0) - MOST_PER_PERIOD.warn;
    counts = null;
    if (leftOut > 0) report({ type: 'warn', text: `More warnings came in that second: ${leftOut}.` });
  };
  return (message) => {
    const { type } = message;
    if (type !== 'warn' && type !== 'break' && type !== 'log') return report(message);
    if (counts === null) setTimeout(endPeriod, PERIOD_MS).unref();
    counts ??= { warn: 0, break: 0, log: 0 };
    if (++counts[type] <= MOST_PER_PERIOD[type]) report(message);
  };
}
