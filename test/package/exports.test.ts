import { expect, test } from 'vitest';
import * as library from '../../engine/index.ts';

// Names may be added to the file, and never taken out.
test("the library's exports are the ones that were promised", async () => {
  await expect(`${Object.keys(library).sort().join('\n')}\n`).toMatchFileSnapshot('exports.txt');
});
