// Runs a benchmark or another long measurement, after setting up and building what it needs.
import './setup.js';
import { run } from './shell.js';

run(process.execPath, ['build/build.js', 'node', 'library', 'app']);
run('tsx', process.argv.slice(2));
