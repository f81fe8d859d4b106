// `npm run lint`: the linter and the formatter on everything, and the type checkers on the source.
import { buildKernels } from './kernels.js';
import { installPackages } from './packages.js';
import { runTogether } from './shell.js';
import { LINT_PACKAGES, installSystemPackages } from './system-packages.js';

const CHECKS = [
  'eslint --max-warnings 0 .',
  'prettier --check --log-level warn .',
  'tsc',
  'clang-format --dry-run --Werror native/*.[ch] native/plugins/*.[ch] native/plugins/*/*.[ch] test/native/*.c',
  'cppcheck --quiet --error-exitcode=1 --std=c11 --enable=warning,performance,portability native',
  'svelte-check --workspace renderer --fail-on-warnings --output machine',
];

installSystemPackages(LINT_PACKAGES, { isOptional: true });
installPackages();
await buildKernels();
await runTogether(CHECKS);
