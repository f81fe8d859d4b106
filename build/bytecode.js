// Gives the command line and each worker a small entry, which loads its chunks from bytecode.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';

/** They are codecs, whose bulk is WebAssembly in a string. */
const isMostlyData = ({ code }) => code.length / code.split('\n').length > 200;

/** A bundler plugin. `loader.cjs` must be written before it, into the same folder. */
export function bytecode() {
  return {
    name: 'bytecode',
    writeBundle({ dir }, bundle) {
      const { bytecodePathOf, compileChunk } = createRequire(import.meta.url)(join(dir, 'loader.cjs'));
      for (const chunk of Object.values(bundle)) {
        const path = join(dir, chunk.fileName);
        if (chunk.isEntry) {
          const entry = `require('./loader.cjs').loadChunk(require('node:path').join(__dirname, '${chunk.fileName}'));`;
          writeFileSync(join(dir, `${chunk.name}.cjs`), `#!/usr/bin/env node\n${entry}\n`);
        }
        if (isMostlyData(chunk)) continue;
        // Functions too are compiled now. V8 refuses bytecode that was saved under other flags.
        setFlagsFromString('--no-lazy');
        const script = compileChunk(path);
        setFlagsFromString('--lazy');
        mkdirSync(dirname(bytecodePathOf(path)), { recursive: true });
        writeFileSync(bytecodePathOf(path), script.createCachedData());
      }
    },
  };
}
