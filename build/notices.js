import { cpSync } from 'node:fs';
import { join } from 'node:path';
import license from 'rollup-plugin-license';
import { root } from './shell.js';

/** A bundler plugin that writes the licence of every package in a bundle to dist/licenses/NAME.txt. */
export function notices(name) {
  cpSync(join(root, 'resources/licenses'), join(root, 'dist/licenses'), { recursive: true });
  return license({ cwd: root, thirdParty: { output: join(root, 'dist/licenses', `${name}.txt`) } });
}
