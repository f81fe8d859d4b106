// npm runs this when it packs the project or installs it from git, and also after installing its packages.
import { run } from './shell.js';

// Our own scripts go on to build the parts that they need.
if (!process.env.WAVEDESK_SKIP_BUILD) run(process.execPath, ['build/build.js']);
