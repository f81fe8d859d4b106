/* eslint-disable @typescript-eslint/no-require-imports */
// Preloaded into Wavedesk and its workers, it makes the disk misbehave as DISK_FAULT says.
const fs = require('node:fs');
const { isMainThread } = require('node:worker_threads');

const [fault, amount] = process.env.DISK_FAULT.split(':');
const { writeSync, statfsSync } = fs;
let writtenBytes = 0;
let hasStalled = false;

if (!isMainThread) {
  fs.writeSync = (...args) => {
    if (fault === 'stall' && !hasStalled && writtenBytes > 100_000) {
      hasStalled = true;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Number(amount));
    }
    const bytes = writeSync(...args);
    writtenBytes += bytes;
    return bytes;
  };
}
if (fault === 'room') {
  fs.statfsSync = (path) => ({ ...statfsSync(path), bsize: 1, bavail: Number(amount) - writtenBytes });
  fs.promises.statfs = async (path) => fs.statfsSync(path);
}
