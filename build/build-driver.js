// `npm run build:driver [-- TARGET...]`: the sound driver and the plug-in host, for this machine or such as darwin-arm64.
import { HOST } from './compile.js';
import { buildNative, buildNativeIfPossible } from './native.js';

const targets = process.argv.length > 2 ? process.argv.slice(2) : [HOST];
try {
  if (targets[0] === '--if-possible') buildNativeIfPossible();
  else for (const target of targets) buildNative(target);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
