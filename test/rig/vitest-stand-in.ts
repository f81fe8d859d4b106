// Vitest's own assertions and spies with a runner of a few lines, for a bundle of tests where Vitest cannot run.
import { JestAsymmetricMatchers, JestChaiExpect, JestExtend, chai } from '@vitest/expect';
import { spyOn } from '@vitest/spy';
import { format } from 'node:util';

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);

const tests = [];
const titles = [];
let cleanUps = [];

export const { expect } = chai;
export const vi = { spyOn };
export const onTestFinished = (cleanUp) => cleanUps.push(cleanUp);

export function describe(title, define) {
  titles.push(title);
  define();
  titles.pop();
}

export const test = (title, run) => tests.push({ title: [...titles, title].join(' '), run });
test.skipIf = (isSkipped) => (isSkipped ? () => undefined : test);
describe.skipIf = (isSkipped) => (isSkipped ? () => undefined : describe);
test.each = (rows) => (title, run) => {
  for (const row of rows.map((values) => [values].flat())) test(format(title, row[0]), () => run(...row));
};

/** Gives each test's title with 'passed', or with what it threw. */
export async function runTests(leftOut) {
  const outcomes = {};
  for (const { title, run } of tests.filter((candidate) => !leftOut.test(candidate.title))) {
    cleanUps = [];
    try {
      await run();
      outcomes[title] = 'passed';
    } catch (error) {
      outcomes[title] = `${error.stack}\n${error.cause?.stack ?? ''}`;
    }
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
  return outcomes;
}
