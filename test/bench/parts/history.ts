// What a long undo history costs on the disk and when the session is opened.
import { execFileSync } from 'node:child_process';
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { libraryUrl } from '../../rig/tools.ts';
import { folder } from '../inputs.ts';

const TRACKS = 10;
const { SessionStore, parseSession } = await import(libraryUrl);

/** The least CPU time, and the peak memory, of three fresh processes. */
function costOf(call) {
  const program = `const { SessionStore, loadSession } = await import('${libraryUrl}');
    const before = process.cpuUsage();
    const result = ${call};
    const { user, system } = process.cpuUsage(before);
    console.log(JSON.stringify([(user + system) / 1e6, process.resourceUsage().maxRSS * 1024 / 1e6]));
    result.close?.();`;
  const run = () => JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', program]));
  return [run(), run(), run()].sort(([first], [second]) => first - second)[0];
}

function rowOf([clipCount, rippleCount]) {
  const path = join(folder, 'history');
  rmSync(path, { recursive: true, force: true });
  const clips = Array.from({ length: clipCount / TRACKS }, (_, index) => ({
    file: 'a.wav',
    start: 4800 * index,
    length: 2400,
  }));
  const tracks = Array.from({ length: TRACKS }, (_, index) => ({ name: `T${index}`, clips }));
  const store = SessionStore.create(path, parseSession({ version: 1, tracks }));
  const ripple = {
    type: 'removeRange',
    tracks: tracks.map(({ name }) => name),
    start: 3000,
    end: 3001,
    ripple: true,
  };
  for (let count = 0; count < rippleCount; count++) store.apply(ripple);
  store.close();
  const [openSeconds, megabytes] = costOf(`SessionStore.open(${JSON.stringify(path)})`);
  const [loadSeconds] = costOf(`loadSession(${JSON.stringify(path)})`);
  const journalBytes = statSync(join(path, 'history/session.journal')).size;
  return [
    ...[clipCount, rippleCount].map((count) => count.toLocaleString('en')),
    (journalBytes / 1e6).toFixed(1),
    openSeconds.toFixed(2),
    megabytes.toFixed(0),
    loadSeconds.toFixed(2),
  ];
}

export default function () {
  const sizes = [
    [2000, 0],
    [2000, 1000],
    [20_000, 0],
    [20_000, 200],
  ];
  return [
    [
      [
        'Clips',
        'Ripple deletes',
        'Journal (MB)',
        'Open (s of CPU)',
        'Peak memory (MB)',
        'Load to render (s of CPU)',
      ],
      ...sizes.map(rowOf),
    ],
  ];
}
