// Compiles the plug-in host in native/plugins, beside the sound driver.
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { checkArchitecture } from './architecture.js';
import { HOST, NATIVE_FOLDER, buildIfChanged, compile, programFolder, programPath } from './compile.js';

/** The endings of the files that are for one system alone. */
const OWN_FILES = { win32: ['windows'], darwin: ['posix', 'macos'], linux: ['posix', 'x11'] };
const SYSTEM_FILE = /-(windows|posix|macos|x11)\.c$/;

/** The folder of headers that has `header`, on this machine. */
function folderWith(header) {
  const given = process.env.CPATH?.split(delimiter) ?? [];
  const folders = [...given, '/usr/include', '/usr/local/include', '/opt/homebrew/include'];
  return folders.find((folder) => existsSync(join(folder, header)));
}

/** The flags that find lilv's and LV2's headers, or null. Only the headers are needed: lilv is loaded at run time. */
function lv2Flags(target) {
  const folder = folderWith('lilv-0/lilv/lilv.h');
  if (!folder || target.startsWith('win32') || !target.startsWith(process.platform)) return null;
  return ['-isystem', join(folder, 'lilv-0'), '-idirafter', folder];
}

function pluginHostArguments(target) {
  const flags = lv2Flags(target);
  const own = OWN_FILES[target.split('-')[0]] ?? OWN_FILES.linux;
  const sources = pluginHostFiles().filter((name) => {
    const system = SYSTEM_FILE.exec(name)?.[1];
    const isLeftOut = (flags ? /without-lv2/ : /[\\/]lv2[\\/]/).test(name);
    return name.endsWith('.c') && !isLeftOut && (!system || own.includes(system));
  });
  return [...(flags ?? []), ...sources, ...(target.startsWith('win32') ? ['-lole32', '-luser32'] : [])];
}

function pluginHostFiles() {
  return readdirSync(NATIVE_FOLDER, { recursive: true }).filter((name) =>
    /^(plugins|system).*\.[ch]$/.test(name),
  );
}

/** Does nothing if the host is up to date. It throws if it cannot be built. */
export function buildPluginHost(target = HOST) {
  const program = programPath('wavedesk-plugin-host', target);
  const args = pluginHostArguments(target);
  const hasX11 = folderWith('X11/Xlib.h') !== undefined;
  buildIfChanged(program, pluginHostFiles(), [...args, hasX11], () => {
    compile('The plug-in host', target, args, program);
    checkArchitecture(programFolder(target), target);
    if (!target.startsWith('linux')) return;
    if (!lv2Flags(target)) console.error('LV2 plug-ins are left out, because liblilv-dev is not installed.');
    if (!hasX11) console.error("Plug-ins' own editors are left out, because libx11-dev is not installed.");
  });
}
