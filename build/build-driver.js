// `npm run build:driver [-- TARGET...]`: the sound driver alone, for this machine or for targets such as darwin-arm64.
import { HOST, buildDriver } from './driver.js';

try {
  for (const target of process.argv.length > 2 ? process.argv.slice(2) : [HOST]) buildDriver(target);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
