// The fixture is the library's declarations as release 0.1.0 built them. It is never edited.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { projectRoot, scratchFolder } from '../rig/tools.ts';
import { typeBreaks } from './type-breaks.ts';

const programOf = (paths, types) =>
  ts.createProgram(paths, {
    strict: true,
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.Preserve,
    types,
    typeRoots: [join(projectRoot, 'node_modules/@types')],
  });

/** `released` declares the module "engine/index". */
function breaksBetween(released, built) {
  const program = programOf([released, built], built.startsWith(projectRoot) ? ['node'] : []);
  const checker = program.getTypeChecker();
  const was = checker.getAmbientModules().find(({ name }) => name === '"engine/index"');
  return typeBreaks(program, was, checker.getSymbolAtLocation(program.getSourceFile(built)));
}

test("a program written against the first release's types still compiles", () => {
  const paths = ['test/fixtures/release-0.1.0/library.d.ts', 'dist/types/engine/index.d.ts'];
  expect(breaksBetween(...paths.map((path) => join(projectRoot, path)))).toEqual([]);
});

test('a session that a program builds with the fields of the first release is still a session', () => {
  const path = join(scratchFolder(), 'program.ts');
  const library = JSON.stringify(join(projectRoot, 'dist/types/engine/index.d.ts'));
  const names = ['Clip', 'Track', 'Strip', 'Session', 'SessionInFolder'];
  const lines = names.map((name) => `export const as${name} = (it: was.${name}): now.${name} => it;`);
  writeFileSync(
    path,
    [`import type * as was from 'engine/index';`, `import type * as now from ${library};`, ...lines].join(
      '\n',
    ),
  );
  const program = programOf([join(projectRoot, 'test/fixtures/release-0.1.0/library.d.ts'), path], ['node']);
  const problems = program.getSemanticDiagnostics(program.getSourceFile(path));
  expect(problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))).toEqual([]);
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
