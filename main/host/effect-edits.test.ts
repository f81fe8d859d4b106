import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { startHost } from '../../test/rig/host.ts';
import { listing, makeProject } from '../../test/rig/projects.ts';
import { noise } from '../../test/rig/signals.ts';
import { scratchFolder, soxWrite } from '../../test/rig/tools.ts';
import { sideEffectsOf } from './side-effects.ts';

describe('the user is told', () => {
  const automation = [{ param: 'effects.duck.ratio', points: [{ at: 0, value: 2 }] }];
  const effects = [{ id: 'duck', type: 'compressor', sidechain: 'Kick' }];
  const session = parseSession({
    version: 1,
    tracks: [{ name: 'Kick' }, { name: 'Bass', effects, automation }],
  });
  const duck = { strip: 'Bass', effect: 'duck' };
  const toldOf = (edit) => sideEffectsOf(edit, session, applyEdit(session, edit));

  test.each([
    [{ type: 'removeStrips', strips: ['Kick'] }, 'Compressor on Bass has lost its sidechain, Kick'],
    [{ type: 'setChain', strip: 'Bass', effects }, 'removed automation from Bass: Compressor: Ratio'],
    [{ type: 'removeEffect', ...duck }, 'removed automation from Bass: Compressor: Ratio'],
    [{ type: 'setEffect', ...duck, preset: 'Default' }, 'while automation moves Compressor: Ratio'],
  ])('what %j does besides', (edit, words) => expect(toldOf(edit)).toEqual([expect.stringContaining(words)]));

  test.each([
    { type: 'removeStrips', strips: ['Kick', 'Bass'] },
    { type: 'setEffect', ...duck, sidechain: null },
    { type: 'moveEffect', ...duck, toStrip: 'Kick', index: 0 },
    { type: 'removeAutomation', strip: 'Bass', param: 'effects.duck.ratio' },
  ])('nothing of %j', (edit) => expect(toldOf(edit)).toEqual([]));
});

test('an impulse response is copied into the session, once, however it reaches an effect', async () => {
  const path = soxWrite(join(scratchFolder(), 'hall.wav'), [noise(480)]);
  const bytes = readFileSync(path);
  const { folder } = makeProject({ tracks: [{ name: 'A' }] });
  const view = await startHost([folder]);
  const effect = { id: 'room', type: 'convolver', params: { file: path } };

  await expect(view.ask('edit', { edit: { type: 'addEffect', strip: 'Nobody', effect } })).rejects.toThrow();
  expect(listing(join(folder, 'audio'))).toEqual([]);
  for (const edit of [
    { type: 'batch', label: 'Add', edits: [{ type: 'addEffect', strip: 'A', effect }] },
    { type: 'setChain', strip: 'A', effects: [effect] },
    { type: 'setEffect', strip: 'A', effect: 'room', params: effect.params },
  ]) {
    await view.ask('edit', { edit });
    expect(view.session.tracks[0].effects[0].params.file).toBe('audio/hall.wav');
  }
  rmSync(path);
  expect(listing(join(folder, 'audio'))).toEqual(['hall.wav']);
  expect(readFileSync(join(folder, 'audio/hall.wav')).equals(bytes)).toBe(true);
});

test('a malformed step in a batch is refused by name, before the host looks into it', async () => {
  const view = await startHost([makeProject({ tracks: [{ name: 'A' }] }).folder]);
  const batchOf = (step) => view.ask('edit', { edit: { type: 'batch', label: 'Add', edits: [step] } });
  await expect(batchOf(null)).rejects.toThrow("An edit's type must be one of");
  await expect(batchOf({ type: 'addEffect', strip: 'A' })).rejects.toThrow(/effect.* (missing|must)/);
});
