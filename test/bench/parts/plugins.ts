// What it costs to run each plug-in in a process of its own, against running them all in one bare loop.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { PLUGIN_PACKAGES, installSystemPackages } from '../../../build/system-packages.js';
import { compileNative } from '../../rig/native.ts';
import { folder, makeMusic } from '../inputs.ts';
import { run, wavedeskCommand } from '../processes.ts';

const TRACKS = 8;
const LSP = 'http://lsp-plug.in/plugins/lv2/';
/** The cost of crossing is the same for each, so it weighs most on those that do least. */
const CASES = [
  [
    'Light: an idle equaliser, a compressor, a small reverb, a limiter',
    90,
    [
      `${LSP}para_equalizer_x16_stereo`,
      'urn:zamaudio:ZamCompX2',
      'http://drobilla.net/plugins/mda/Ambience',
      'http://gareus.org/oss/lv2/dpl#stereo',
    ],
  ],
  [
    'Heavier: two multiband compressors, a compressor, a limiter',
    45,
    [
      `${LSP}mb_compressor_stereo`,
      'urn:zamaudio:ZaMultiCompX2',
      `${LSP}compressor_stereo`,
      `${LSP}limiter_stereo`,
    ],
  ],
];

/** With the processor time of all the processes that it starts. */
function timed(command) {
  const { seconds, stderr } = run({
    name: '',
    command: ['bash', '-c', 'TIMEFORMAT="%U %S"; time "$@"', '-', ...command],
  });
  const [user, system] = stderr.trimEnd().split('\n').at(-1).split(' ').map(Number);
  return [seconds, user + system];
}

function rowsOf(bareLoop, [name, seconds, chain]) {
  const file = makeMusic('plugins.wav', seconds);
  execFileSync('sox', [file, '-t', 'f32', 'plugins.f32', 'trim', '0', '10'], { cwd: folder });
  const exporting = (effects, count = TRACKS, length = 0) => {
    const tracks = Array.from({ length: count }, (_, index) => ({
      name: `${index}`,
      gainDb: -24,
      clips: [{ file, length }],
      effects,
    }));
    writeFileSync(join(folder, 'plugins.json'), JSON.stringify({ version: 1, tracks }));
    return timed(wavedeskCommand('render plugins.json -o plugins-mix.wav --force'));
  };
  const effects = chain.map((id) => ({ type: 'plugin', plugin: { format: 'lv2', id } }));
  // This fills the cache of descriptions and tails, as an earlier export would have.
  exporting(effects, 1, 100);
  const plain = exporting([]);
  const loop = timed([bareLoop, TRACKS, seconds, 'plugins.f32', ...chain].map(String));
  const hosted = exporting(effects);
  return ['Time', 'Processor time'].map((kind, index) => [
    index === 0 ? `${name}; ${seconds} s` : '',
    kind,
    ...[plain, loop, hosted].map((figures) => figures[index].toFixed(2)),
    `${(100 * (hosted[index] / (plain[index] + loop[index]) - 1)).toFixed(0)}%`,
  ]);
}

export default async function () {
  installSystemPackages(PLUGIN_PACKAGES);
  process.env.XDG_CACHE_HOME = folder;
  const bareLoop = compileNative('bare-lv2', ['-isystem', '/usr/include/lilv-0', '-llilv-0']);
  const heading = [
    `On each of ${TRACKS} tracks`,
    'Measure',
    'Export without them (s)',
    'Bare loop (s)',
    'Export with them (s)',
    'Added to the sum',
  ];
  return [[heading, ...CASES.flatMap((each) => rowsOf(bareLoop, each))]];
}
