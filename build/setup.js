// Installs all that the tests need, and builds the kernels.
import { buildKernels } from './kernels.js';
import { installPackages } from './packages.js';
import { TEST_PACKAGES, installSystemPackages } from './system-packages.js';

installSystemPackages(TEST_PACKAGES);
installPackages();
await buildKernels();
