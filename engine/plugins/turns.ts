import { availableParallelism } from 'node:os';

/** Lets only so many pieces of work run at once, so that none runs into a time limit for want of a core. */
export function takingTurns(
  count = availableParallelism(),
): <Result>(work: () => Promise<Result>) => Promise<Result> {
  const waiting: (() => void)[] = [];
  let free = count;
  return async (work) => {
    if (free > 0) free--;
    else await new Promise<void>((resolve) => waiting.push(resolve));
    try {
      return await work();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}
