// Plug-ins for the tests: those of test/native, and Debian's Zam set, which has each one in all three formats.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { forgetWhereabouts } from '../../engine/plugins/locate.ts';
import { compileNative } from './native.ts';
import { ffmpegRead, scratchFolder } from './tools.ts';

const SHARED = ['-shared', '-fPIC'];
const FILE_GAIN = `
@prefix lv2: <http://lv2plug.in/ns/lv2core#> .
<urn:test:file-gain> a lv2:Plugin ; lv2:binary <code.so> ; <http://usefulinc.com/ns/doap#name> "File gain" ;
  lv2:port [ a lv2:InputPort, lv2:AudioPort ; lv2:index 0 ; lv2:symbol "in" ; lv2:name "In" ],
    [ a lv2:OutputPort, lv2:AudioPort ; lv2:index 1 ; lv2:symbol "out" ; lv2:name "Out" ] .
<urn:test:quarter> a <http://lv2plug.in/ns/ext/presets#Preset> ; lv2:appliesTo <urn:test:file-gain> ;
  <http://www.w3.org/2000/01/rdf-schema#label> "Quarter" ;
  <http://lv2plug.in/ns/ext/state#state> [ <urn:test:file> <quarter.txt> ] .
`;

/** The environment in which only the plug-ins in `folder` are installed. */
export const pluginEnvironment = (folder) => ({
  CLAP_PATH: folder,
  VST3_PATH: folder,
  LV2_PATH: folder,
  WAVEDESK_USUAL_PLUGIN_FOLDERS: '0',
  XDG_CACHE_HOME: join(folder, '.cache'),
});

export function addTestClap(folder, name = 'tests', flags = []) {
  copyFileSync(compileNative('test-clap', [...SHARED, ...flags]), join(folder, `${name}.clap`));
}

/** A folder with the test plug-ins, and links to Debian's files of these names. */
export function installPlugins(...debian) {
  const folder = scratchFolder();
  const bundle = join(folder, 'file-gain.lv2');
  addTestClap(folder);
  mkdirSync(bundle);
  copyFileSync(compileNative('test-lv2', SHARED), join(bundle, 'code.so'));
  writeFileSync(join(bundle, 'manifest.ttl'), FILE_GAIN);
  writeFileSync(join(bundle, 'quarter.txt'), '0.25');
  for (const name of debian) symlinkSync(join('/usr/lib', name.split('.').at(-1), name), join(folder, name));
  return { folder, env: pluginEnvironment(folder) };
}

export const inEveryFormat = (name) => ['lv2', 'clap', 'vst3'].map((format) => `${name}.${format}`);

/** One of test/native/test-clap.c, as an effect. Parameter 0 is its amount, and 1 its gain. */
export const testPlugin = (id, params = {}, rest = {}) => ({
  id,
  type: 'plugin',
  plugin: { format: 'clap', id },
  params,
  ...rest,
});

/** The state of such a plug-in. */
export const testState = ({ amount = 0, gain = 1, offset = 0 }) =>
  Buffer.from(Float64Array.of(amount, gain, offset).buffer).toString('base64');

/** What Debian's lv2file makes of a file, in blocks of 512. `params` are by port. */
export function lv2file(id, input, params, channelCount, flags = []) {
  const output = join(scratchFolder(), 'peer.wav');
  const settings = Object.entries(params).flatMap(([port, value]) => ['-p', `${port}:${Number(value)}`]);
  execFileSync(
    'lv2file',
    ['-i', input, '-o', output, '-b', '512', '--ignore-clipping', ...settings, ...flags, id],
    { stdio: 'pipe' },
  );
  return ffmpegRead(output, channelCount);
}

/** Lets this process find the plug-ins of `env` until the result is called. */
export function useInThisProcess(env) {
  const before = Object.keys(env).map((name) => [name, process.env[name]]);
  Object.assign(process.env, env);
  forgetWhereabouts();
  return () => {
    for (const [name, value] of before) {
      if (value === undefined) Reflect.deleteProperty(process.env, name);
      else process.env[name] = value;
    }
  };
}
