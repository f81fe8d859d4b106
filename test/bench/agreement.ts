// Whether two programs did the same job. SoX does the comparing.
import { run } from './processes.ts';

export const peakDbOf = (line) => {
  const { stderr } = run({ name: 'SoX', command: ['sox', ...line.split(' '), 'stats'] });
  return Number(/Pk lev dB\s+(\S+)/.exec(stderr)[1].replace('inf', 'Infinity'));
};

/** Describes the largest difference between two files, after SoX's `effects`. Throws if it is over the limit. */
export function checkFilesAgree(first, second, limitDb, effects = '') {
  if (!(peakDbOf(`${first} -n`) > -40)) throw new Error(`${first} is too quiet to compare.`);
  const differenceDb = peakDbOf(`-m -v 1 ${first} -v -1 ${second} -n ${effects}`.trim());
  if (!(differenceDb <= limitDb)) {
    throw new Error(`${first} and ${second} differ by ${differenceDb} dBFS, and ${limitDb} is allowed.`);
  }
  return differenceDb === -Infinity ? 'the same samples' : `${Math.round(differenceDb)} dBFS`;
}

/** Compares `wavedesk analyze --json` with the summary of FFmpeg's ebur128, which has one decimal. */
export function checkLoudnessAgrees(json, summary) {
  const { integratedLufs, truePeakDb } = JSON.parse(json);
  const theirs = (label) => Number([...summary.matchAll(new RegExp(`${label}:\\s+(\\S+)`, 'g'))].at(-1)[1]);
  const [loudness, peak] = [integratedLufs - theirs(' I'), truePeakDb - theirs('Peak')].map(Math.abs);
  if (!(loudness <= 0.1 && peak <= 0.2))
    throw new Error(`The readings differ by ${loudness} LU and ${peak} dB.`);
  return `${loudness.toFixed(2)} LU, ${peak.toFixed(2)} dB`;
}
