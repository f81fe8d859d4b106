// Reads what a binary was built for from its header: ELF, Mach-O or PE.
import { closeSync, lstatSync, openSync, readSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

const ELF_MACHINES = { 3: 'ia32', 40: 'arm', 62: 'x64', 183: 'arm64' };
const MACH_CPUS = { 0x1000007: 'x64', 0x100000c: 'arm64' };
const PE_MACHINES = { 0x14c: 'ia32', 0x8664: 'x64', 0xaa64: 'arm64' };

/** Such as `['linux-x64']`. A universal Mach-O has several, and a file that is no binary has none. */
function targetsOf(path) {
  const head = Buffer.alloc(4096);
  const descriptor = openSync(path, 'r');
  readSync(descriptor, head);
  closeSync(descriptor);
  const named = (platform, names, code) => `${platform}-${names[code] ?? code}`;
  const magic = head.readUInt32BE(0);
  if (magic === 0x7f454c46) return [named('linux', ELF_MACHINES, head.readUInt16LE(18))];
  if (magic === 0xcffaedfe) return [named('darwin', MACH_CPUS, head.readUInt32LE(4))];
  if (magic === 0xcafebabe) {
    const length = Math.min(8, head.readUInt32BE(4));
    return Array.from({ length }, (_, slice) =>
      named('darwin', MACH_CPUS, head.readUInt32BE(8 + 20 * slice)),
    );
  }
  const peStart = head.readUInt32LE(60);
  const isPe = magic >>> 16 === 0x4d5a && head.toString('latin1', peStart, peStart + 4) === 'PE\0\0';
  return isPe ? [named('win32', PE_MACHINES, head.readUInt16LE(peStart + 4))] : [];
}

/** Throws if any program or library under `folder` cannot run on `target`. */
export function checkArchitecture(folder, target) {
  const wrong = readdirSync(folder, { recursive: true })
    .filter((name) => lstatSync(join(folder, name)).isFile())
    .map((name) => ({ name, targets: targetsOf(join(folder, name)) }))
    .filter(({ targets }) => targets.length > 0 && !targets.includes(target));
  if (wrong.length === 0) return;
  const list = wrong.map(({ name, targets }) => `${name} (${targets.join(', ')})`).join(', ');
  throw new Error(`These in ${folder} are not built for ${target}: ${list}.`);
}
