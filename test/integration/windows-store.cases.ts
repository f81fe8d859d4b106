// What runs under Wine for windows-store.test.ts: the store's own tests, and those of what only Windows does.
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import '../rig/seed.ts';
import '../../engine/store/journal.test.ts';
import '../../engine/store/lock.test.ts';
import '../../engine/store/store.test.ts';
import { emptySession } from '../../engine/session/parse.ts';
import { loadSession } from '../../engine/store/load.ts';
import { SessionStore } from '../../engine/store/store.ts';
import { scratchFolder } from '../rig/tools.ts';
import { expect, runTests, test } from '../rig/vitest-stand-in.ts';

const create = () => SessionStore.create(scratchFolder(), emptySession());
const retitle = (store, title) => store.commit('Retitle', { ...store.session, tags: { title } });

test('a save waits for a virus scanner to let go of session.json', async () => {
  const store = create();
  const isToLetGo = new Int32Array(new SharedArrayBuffer(4));
  const scan = `const { workerData: [file, isToLetGo], parentPort } = require('worker_threads');
    const descriptor = require('fs').openSync(file);
    parentPort.postMessage('holding');
    Atomics.wait(isToLetGo, 0, 0);
    setTimeout(() => require('fs').closeSync(descriptor), 200);`;
  await once(new Worker(scan, { eval: true, workerData: [store.file, isToLetGo] }), 'message');
  writeFileSync(`${store.file}.new`, '');
  expect(() => renameSync(`${store.file}.new`, store.file)).toThrow(/EPERM|EACCES|EBUSY/);
  retitle(store, 'scanned');
  Atomics.store(isToLetGo, 0, 1);
  Atomics.notify(isToLetGo, 0);
  store.close();
  expect(readFileSync(store.file, 'utf8')).toContain('scanned');
});

test('edits go on while a reader keeps the journal from being written afresh', () => {
  const store = create();
  const journal = join(store.folder, 'history/session.journal');
  const reader = openSync(journal, 'r');
  const tags = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [index, 'x'.repeat(10_000)]));
  for (let count = 0; count < 8; count++) {
    store.commit('Large', { ...store.session, tags });
    store.undo();
  }
  retitle(store, 'next');
  retitle(store, 'last');
  closeSync(reader);
  expect([statSync(journal).size > 40e6, loadSession(store.folder).session.tags]).toEqual([
    true,
    { title: 'last' },
  ]);
  store.close();
});

// Each call to the disk is slow under Wine, and these make thousands to no end that depends on the system.
const LONG_TESTS = /of ripples|any sequence of edits|cut anywhere/;

writeFileSync(process.argv[2], JSON.stringify(await runTests(LONG_TESTS)));
// Tests leave sessions open, as a crash would, and Windows cannot remove their scratch folder then.
process.removeAllListeners('exit').exit();
