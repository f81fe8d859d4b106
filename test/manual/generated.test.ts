// `npm run docs` rewrites these files. As tests, they fail when a file has fallen behind the code.
import { Ajv } from 'ajv';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { parseSession } from '../../engine/session/parse.ts';
import { projectRoot } from '../rig/tools.ts';
import { effectReference } from './effect-reference.ts';
import { instrumentReference } from './instrument-reference.ts';
import { modulationReference } from './modulation-reference.ts';
import { sessionSchema } from './session-schema.ts';

test.each([
  ['effects.md', effectReference],
  ['instruments.md', instrumentReference],
  ['modulation.md', modulationReference],
  ['session.schema.json', () => JSON.stringify(sessionSchema())],
])('docs/%s is current', async (name, make) => {
  const filepath = join(projectRoot, 'docs', name);
  await expect(await format(make(), { ...(await resolveConfig(filepath)), filepath })).toMatchFileSnapshot(
    filepath,
  );
});

test('the JSON Schema accepts and refuses what Wavedesk does', () => {
  const isValid = new Ajv({ strict: false }).compile(sessionSchema());
  expect(
    isValid(JSON.parse(readFileSync(join(projectRoot, 'test/fixtures/version-1/session.json'), 'utf8'))),
  ).toBe(true);
  const mistakes = [
    { gain: 1 },
    { pan: 2 },
    { effects: [{ type: 'wah' }] },
    { modulators: [{ type: 'lfo', params: { rate: -1 } }] },
    { effects: [{ type: 'filter', params: { q: -1 } }] },
  ];
  for (const mistake of mistakes) {
    const json = { version: 1, tracks: [{ name: 'A', ...mistake }] };
    expect(isValid(json), JSON.stringify(mistake)).toBe(false);
    expect(() => parseSession(json)).toThrow(/tracks\[0\]/);
  }
});
