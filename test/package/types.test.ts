// The fixture is the library's declarations as release 0.1.0 built them. It is never edited.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { projectRoot, scratchFolder } from '../rig/tools.ts';
import { typeBreaks } from './type-breaks.ts';

/** `released` declares the module "engine/index". */
function breaksBetween(released, built) {
  const program = ts.createProgram([released, built], {
    strict: true,
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.Preserve,
    types: built.startsWith(projectRoot) ? ['node'] : [],
    typeRoots: [join(projectRoot, 'node_modules/@types')],
  });
  const checker = program.getTypeChecker();
  const was = checker.getAmbientModules().find(({ name }) => name === '"engine/index"');
  return typeBreaks(program, was, checker.getSymbolAtLocation(program.getSourceFile(built)));
}

test("a program written against the first release's types still compiles", () => {
  const paths = ['test/fixtures/release-0.1.0/library.d.ts', 'dist/types/engine/index.d.ts'];
  expect(breaksBetween(...paths.map((path) => join(projectRoot, path)))).toEqual([]);
});

test('additions pass that check, and breaks do not', () => {
  const [released, built] = ['released.d.ts', 'built.d.ts'].map((name) => join(scratchFolder(), name));
  const changes = [
    ['interface Song { name: string }', 'interface Song { name: string; added: number }'],
    ['function copy(song: Song): Song', 'function copy(song: Song, added?: number): Song'],
    [
      "function edit(it: { type: 'a'; at: 1 }): void",
      "function edit(it: { type: 'a'; at: number; added?: 1 } | { type: 'b' }): Song",
    ],
    ['interface Gone { a: 1 }', 'interface Renamed { a: 1 }', 'Gone has gone'],
    ['class Store { undo(): boolean }', 'class Store {}', 'Store().undo has gone', 'Store.undo has gone'],
    ['function more(a: 1): void', 'function more(a: 1, b: 2): void', 'more needs more arguments'],
    [
      'function strict(it: { a?: 1 }): void',
      'function strict(it: { a: 1; b: 1 }): void',
      'strict(1).a is now required',
      'strict(1).b is new and required',
    ],
    [
      'function late(): Promise<string[]>',
      'function late(): Promise<(string | null)[]>',
      'late()[][] was string, and is string | null',
    ],
    ["type Shape = 'a' | 'b'", "type Shape = 'a' | 'c'", 'Shape was Shape, and is Shape'],
    [
      'function on(hear: (a: number) => void): void',
      'function on(hear: (a: string) => void): void',
      'on(1)(1) was number, and is string',
    ],
  ];
  const version = (index) => changes.map((change) => `export ${change[index]};`).join('\n');
  writeFileSync(released, `declare module "engine/index" { ${version(0)} }`);
  writeFileSync(built, version(1));
  expect(breaksBetween(released, built).sort()).toEqual(changes.flatMap((change) => change.slice(2)).sort());
});
