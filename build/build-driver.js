// `npm run build:driver [-- TARGET...]`: the sound driver alone, for this machine or for targets such as darwin-arm64.
import { HOST, buildDriver, buildDriverIfPossible } from './driver.js';

const targets = process.argv.length > 2 ? process.argv.slice(2) : [HOST];
try {
  if (targets[0] === '--if-possible') buildDriverIfPossible();
  else for (const target of targets) buildDriver(target);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
