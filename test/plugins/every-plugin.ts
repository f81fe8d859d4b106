// npm run test:plugins -- [--dry-run]: puts every plug-in of five Debian sets through a session, and the count in docs/plugins.md.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { PLUGIN_PACKAGES, installSystemPackages } from '../../build/system-packages.js';
import { FORMAT_NAMES } from '../../engine/effects/plugin/types.ts';
import { sessionValueOf, specOf } from '../../engine/effects/plugin/params.ts';
import { fromPosition, toPosition } from '../../engine/effects/parameters.ts';
import { exportSession } from '../../engine/offline/export/export-session.ts';
import { PluginInstance } from '../../engine/plugins/instance.ts';
import { locatePlugin } from '../../engine/plugins/locate.ts';
import { scanPlugins } from '../../engine/plugins/scanner.ts';
import { takingTurns } from '../../engine/plugins/turns.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { serialiseSession } from '../../engine/session/serialise.ts';
import { runMeasurement } from '../rig/measurement.ts';
import { pluginEnvironment } from '../rig/plugins.ts';
import { noise } from '../rig/signals.ts';
import { scratchFolder, soxWrite } from '../rig/tools.ts';

const SETS = ['mda-lv2', 'swh-lv2', 'x42-plugins', 'lsp-plugins-lv2', 'zam-plugins'];
const FRAMES = 24_000;
const MOVED_PARAMS = 4;

installSystemPackages(PLUGIN_PACKAGES);
const folder = scratchFolder();
const installed = join(folder, 'installed');
const sets = new Map();
mkdirSync(installed);
for (const set of SETS) {
  const paths = execFileSync('dpkg', ['-L', set], { encoding: 'utf8' }).split('\n');
  for (const path of paths.filter((each) => /^\/usr\/lib\/(lv2|clap|vst3)\/[^/]+$/.test(each))) {
    symlinkSync(path, join(installed, basename(path)));
    sets.set(basename(path), set);
  }
}
Object.assign(process.env, pluginEnvironment(installed));
const file = soxWrite(
  join(folder, 'noise.wav'),
  [1, 2].map((seed) => noise(FRAMES, { seed, amplitude: 0.25 })),
);

/** Many do nothing at their defaults, so the first few knobs are turned by a fifth. */
function turnedKnobs({ params }) {
  const knobs = params.filter(({ scale }) => scale === 'linear' || scale === 'log').slice(0, MOVED_PARAMS);
  const turned = knobs.map((param) => {
    const position = toPosition(specOf(param), param.default);
    return [
      param.id,
      sessionValueOf(
        param,
        Math.fround(fromPosition(specOf(param), position + (position > 0.5 ? -0.2 : 0.2))),
      ),
    ];
  });
  return Object.fromEntries(turned);
}

let count = 0;
async function rendered(session) {
  const [saved, path] = ['json', 'wav'].map((extension) => join(folder, `${++count}.${extension}`));
  writeFileSync(saved, serialiseSession(session));
  await exportSession(saved, { path, tails: false, formats: [{ container: 'wav', encoding: 'f32' }] });
  const bytes = readFileSync(path);
  return bytes.subarray(bytes.indexOf('data'));
}

/** The state of a plug-in that has run with these values, as its editor would leave it. */
async function stateOf(found, params) {
  const instance = new PluginInstance({
    ...found,
    settings: {},
    sampleRate: 48_000,
    channelCount: 2,
    isLive: true,
  });
  try {
    await instance.open(params);
    await instance.start(true);
    const { state, files } = await instance.host.ask('save', [], 60);
    return { state, files };
  } finally {
    await instance.end();
  }
}

/** Gives null if it sounds the same once it is saved and restored, and else why not. */
async function tryPlugin({ format, id, isInstrument, error }) {
  if (error) return error.replace(/\(\/.*?: /, '(');
  const found = await locatePlugin({ format, id });
  const slot = { type: 'plugin', plugin: { format, id }, params: turnedKnobs(found.description) };
  const notes = [{ beat: 0, beats: 0.5, key: 60, velocity: 100 }];
  const track = isInstrument
    ? { instrument: slot, noteClips: [{ beat: 0, beats: 1, notes }] }
    : { clips: [{ file }], effects: [slot] };
  const session = parseSession({ version: 1, tracks: [{ name: 'A', ...track }] });
  const { id: effect } = session.tracks[0].instrument ?? session.tracks[0].effects[0];
  const first = await rendered(session);
  const restored = applyEdit(session, {
    type: 'setPlugin',
    strip: 'A',
    effect,
    ...(await stateOf(found, slot.params)),
  });
  if (first.equals(await rendered(restored))) return null;
  return first.equals(await rendered(session))
    ? 'It gives other samples after its state is restored.'
    : 'It gives other samples each time.';
}

async function measure() {
  const inTurn = takingTurns();
  const wanted = new RegExp(process.env.WAVEDESK_PLUGINS ?? '');
  const plugins = (await scanPlugins()).filter(({ id, name }) => wanted.test(`${id} ${name}`));
  const problemOf = async (plugin) => {
    const problem = await tryPlugin(plugin).catch(({ message }) =>
      message.replace(/^.*because i/, 'I').replace(/ Bypass or.*/, ''),
    );
    console.error(`${plugin.name} (${FORMAT_NAMES[plugin.format]}): ${problem ?? 'the same'}`);
    return problem;
  };
  const problems = await Promise.all(plugins.map((plugin) => inTurn(() => problemOf(plugin))));
  const results = plugins.map((plugin, index) => ({
    ...plugin,
    set: sets.get(basename(plugin.path)),
    problem: problems[index],
  }));
  const runs = ({ problem }) => problem === null || problem.startsWith('It gives other samples');
  const rowOf = (name, own) => [
    name,
    ...[own, own.filter(runs), own.filter(({ problem }) => problem === null)].map(
      ({ length }) => `${length}`,
    ),
  ];
  const kinds = [
    ...new Set(
      SETS.flatMap((set) =>
        results.filter((result) => result.set === set).map(({ format }) => `${set} ${format}`),
      ),
    ),
  ];
  const rows = kinds.map((kind) => {
    const [set, format] = kind.split(' ');
    return rowOf(
      `\`${set}\`, ${FORMAT_NAMES[format]}`,
      results.filter((result) => result.set === set && result.format === format),
    );
  });
  const named = [...new Set(problems)].filter(Boolean).map((problem) => [
    results
      .filter((result) => result.problem === problem)
      .map(({ name, format }) => (format === 'lv2' ? name : `${name} (${FORMAT_NAMES[format]})`))
      .join(', '),
    problem,
  ]);
  return [
    [
      ['Set', 'Plug-ins', 'Inserted, run, saved and restored', 'The same bytes afterwards'],
      ...rows,
      rowOf('All', results),
    ],
    [['The rest', 'Why'], ...named],
  ];
}

await runMeasurement({
  tag: 'plugins',
  page: 'docs/plugins.md',
  parts: ['count'],
  measure,
  isPartial: process.env.WAVEDESK_PLUGINS !== undefined,
});
