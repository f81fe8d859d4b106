/* eslint-disable @typescript-eslint/no-require-imports */
// Preloaded into Wavedesk, it notes the length of each garbage collection on the audio thread.
const { appendFileSync } = require('node:fs');
const { PerformanceObserver } = require('node:perf_hooks');

// A worker's script is named only once the preloads have run.
setImmediate(() => {
  if (!process.argv[1]?.endsWith('audio.worker.cjs')) return;
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries())
      appendFileSync(process.env.COLLECTIONS_FILE, `${duration}\n`);
  }).observe({ entryTypes: ['gc'] });
});
