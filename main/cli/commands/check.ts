import { checkSession } from '../../../engine/offline/check/check-session.ts';
import { EXPORT_PRESETS } from '../../../engine/offline/export/presets.ts';
import { counted, rangeText } from '../../../engine/session/changes/words.ts';
import { ruleOf, settledBy, withOtherKinds } from '../../../engine/session/checks/registry.ts';
import type { CheckResult } from '../../../engine/session/checks/types.ts';
import { loadSession } from '../../../engine/store/load.ts';
import type { DefineCommand } from '../command.ts';
import { withProgress } from '../job.ts';
import { presetNamed } from '../options/delivery.ts';
import { print, printJson, table, warn } from '../terminal.ts';

const SHOWN_FAILURES = 20;

interface CheckFlags {
  readonly preset?: string;
  readonly cache: boolean;
  readonly json?: boolean;
}

function rowsOf({ check, measured, failures }: CheckResult, sampleRate: number): string[][] {
  const lines = failures.slice(0, SHOWN_FAILURES).map(({ message, at, end }) => {
    if (at === undefined) return message;
    return `${rangeText({ start: at, end: end ?? at }, sampleRate).trim()}: ${message}`;
  });
  if (failures.length > SHOWN_FAILURES) lines.push(`And ${failures.length - SHOWN_FAILURES} more.`);
  const heading = ruleOf(check.type).label + (measured === undefined ? '' : `: ${measured}`);
  return [[failures.length > 0 ? 'FAIL' : 'ok', heading], ...lines.map((line) => ['', `  ${line}`])];
}

async function check(path: string, flags: CheckFlags): Promise<void> {
  const preset = flags.preset === undefined ? undefined : await presetNamed(flags.preset);
  const loaded = loadSession(path);
  const { settled, open: checks } = settledBy(
    preset?.settings ?? {},
    withOtherKinds(loaded.session.checks, preset?.checks ?? []),
  );
  const report = await withProgress('Checking', (control) =>
    checkSession(loaded, { checks, cache: flags.cache }, control),
  );
  const { sampleRate } = report;
  const results = [...settled, ...report.results];
  const failures = results.flatMap((result) => result.failures);
  const warnings = [...loaded.warnings, ...report.warnings];
  if (results.length === 0)
    warnings.push('There is nothing to check. Add "checks" to the session, or name a --preset.');
  warnings.forEach(warn);
  process.exitCode = failures.length > 0 ? 1 : 0;
  if (flags.json) return printJson({ failures, results, sampleRate, warnings });
  if (results.length > 0) print(table(results.flatMap((result) => rowsOf(result, sampleRate))));
  if (failures.length > 0) print(`${counted(failures.length, 'failure')}.`);
}

export const define: DefineCommand = (command) => {
  const presets = EXPORT_PRESETS.flatMap(({ name, checks }) => (checks ? name : [])).join(', ');
  command
    .argument('<session>', 'a session folder, or its session.json')
    .option('--preset <name>', `check for an export with this preset, and add the rules of ${presets}`)
    .option('--no-cache', 'render every strip, and keep none for next time')
    .option('--json', 'print JSON')
    .action(check);
};
