import { expect, it } from 'vitest';
import { SILENT_DB } from '../../engine/session/params.ts';
import { GANGED_PARAMS } from './gang.ts';

it.each([
  ['gainDb', -10.1, 0, -3.2, -13.3],
  ['gainDb', 0, -40, 0, 6],
  ['gainDb', 12, 0, -1, 11],
  ['gainDb', -10, 0, SILENT_DB, SILENT_DB],
  ['gainDb', SILENT_DB, -10, 0, SILENT_DB],
  ['gainDb', SILENT_DB, SILENT_DB, -20, -20],
  ['pan', 0.8, 0, 0.5, 1],
  ['pan', -0.3, 0, 0.1, -0.2],
])('%s at %d, led from %d to %d, goes to %d', (param, own, from, to, result) =>
  expect(GANGED_PARAMS[param](own, from, to)).toBe(result),
);
