// Runs the built chunks from the bytecode that the build made of them. Parsing them is most of what starting costs,
// and each thread pays it. Another version of V8 finds no bytecode of its own, and parses as usual.
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { Script } from 'node:vm';

type Wrapper = (exports: object, require: unknown, module: object, file: string, folder: string) => void;

const modules = new Map<string, { exports: object }>();

export const bytecodePathOf = (chunk: string): string =>
  join(dirname(chunk), '..', 'bytecode', `${process.arch}-${process.versions.v8}`, basename(chunk, '.cjs'));

export function compileChunk(filename: string, cachedData?: Buffer): Script {
  const source = readFileSync(filename, 'utf8');
  const wrapped = `(function (exports, require, module, __filename, __dirname) {${source}\n})`;
  return new Script(wrapped, { filename, cachedData });
}

/** What `require` does, for a file in dist/node/chunks. */
export function loadChunk(path: string): object {
  const known = modules.get(path);
  if (known) return known.exports;
  const module = { exports: {} };
  modules.set(path, module);
  const folder = dirname(path);
  const require = (name: string): unknown =>
    name.startsWith('./') ? loadChunk(join(folder, name)) : createRequire(path)(name);
  const bytecodePath = bytecodePathOf(path);
  const script = compileChunk(path, existsSync(bytecodePath) ? readFileSync(bytecodePath) : undefined);
  try {
    (script.runInThisContext() as Wrapper)(module.exports, require, module, path, folder);
  } catch (error) {
    modules.delete(path);
    throw error;
  }
  return module.exports;
}
