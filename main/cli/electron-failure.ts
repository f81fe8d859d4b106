import { readFileSync } from 'node:fs';

/** Ubuntu 24.04 and later set it to 1: only a program with an AppArmor profile may then build a sandbox. */
const RESTRICTION = '/proc/sys/kernel/apparmor_restrict_unprivileged_userns';
const PROFILE = '/etc/apparmor.d/wavedesk';

function isRestricted(): boolean {
  try {
    return readFileSync(RESTRICTION, 'utf8').trim() === '1';
  } catch {
    return false;
  }
}

function howToAllow(binary: string): string {
  const pattern = binary.replace(/["\\*?[\]{}^]/g, '\\$&');
  return [
    'AppArmor does not let it build its sandbox',
    `To let Electron build its sandbox, save these lines as ${PROFILE}:`,
    '',
    '  abi <abi/4.0>,',
    `  profile wavedesk "${pattern}" flags=(unconfined) {`,
    '    userns,',
    '  }',
    '',
    `Then run: sudo apparmor_parser -r ${PROFILE}`,
  ].join('\n');
}

/** Why Electron ended before it opened a window, from what it printed. Any lines after the first give the remedy. */
export function explainFailure(
  binary: string,
  status: number,
  complaints: string,
  hasAppArmor = isRestricted(),
): string {
  if (hasAppArmor && /SUID sandbox helper|No usable sandbox/.test(complaints)) return howToAllow(binary);
  const lastLine = complaints.trim().split('\n').at(-1) ?? '';
  return lastLine.replace(/^\[[^\]]*\] /, '') || `it ended with status ${status}`;
}

/** Wavedesk runs on an older Node than Electron's installer asks for. */
export function explainMissingBinary(nodeVersion: string): string {
  const [major, minor] = nodeVersion.split('.').map(Number);
  const reason = 'its binary is not installed and could not be downloaded';
  if (major > 22 || (major === 22 && minor >= 12)) return reason;
  return `${reason}; its installer asks for Node 22.12 or later, and this is ${nodeVersion}`;
}
