import { refuseUnprinted } from '../../graph/inserts.ts';
import { compilePlan } from '../../graph/plan.ts';
import { resultOf, ruleOf, valuesOf, withOtherKinds } from '../../session/checks/registry.ts';
import type { Finding } from '../../session/checks/rule.ts';
import { checks as checksSchema } from '../../session/checks/schema.ts';
import type { Check, CheckFailure, CheckResult } from '../../session/checks/types.ts';
import { clipEnd } from '../../session/clips.ts';
import { pluginsOf } from '../../session/plugins.ts';
import type { Session } from '../../session/types.ts';
import { fields, validate } from '../../session/validation.ts';
import { withMemoryScope } from '../../sources/blocks.ts';
import { partOf, type JobControl } from '../../sources/job-control.ts';
import { prepareAudible, type PreparedSources } from '../../sources/prepare.ts';
import { resolveTarget, type SessionTarget } from '../../store/load.ts';
import { playPlan } from '../play-plan.ts';
import { Taps } from './taps.ts';

const PREPARED_AT = 0.1;

export interface CheckOptions {
  /** In place of the session's own. */
  readonly checks?: readonly Check[];
  readonly threads?: number;
  /** False neither reads nor writes the strips that are kept in the session's cache. */
  readonly cache?: boolean;
}

export interface CheckReport {
  /** Those of all the results. */
  readonly failures: readonly CheckFailure[];
  /** One for each check, in order. If something is missing, that is one more even where no check asks. */
  readonly results: readonly CheckResult[];
  readonly sampleRate: number;
  readonly warnings: readonly string[];
}

function missingFiles({ session, unusable }: PreparedSources): Finding[] {
  return unusable.map(({ file, message }) => {
    for (const { id, clips } of session.tracks) {
      const clip = clips.find((each) => each.file === file);
      if (clip) return { message, at: clip.start, ...(clip.length > 0 && { end: clipEnd(clip) }), track: id };
    }
    return { message };
  });
}

async function missingPlugins(session: Session): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { plugin, slot, strip, isFrozen } of pluginsOf(session)) {
    if (slot.bypass || isFrozen) continue;
    const { locatePlugin } = await import('../../plugins/locate.ts');
    const { missingText, titleOf } = await import('../../plugins/places.ts');
    if ((await locatePlugin(plugin)).state === 'missing')
      findings.push({ message: missingText({ plugin, title: titleOf(plugin, strip.name), effect: slot }) });
  }
  return findings;
}

/** Judges a session by its delivery rules, in one render of the whole mix. */
export async function checkSession(
  target: SessionTarget,
  options: CheckOptions = {},
  control: JobControl = {},
): Promise<CheckReport> {
  const opened = resolveTarget(target);
  const { sampleRate } = opened.session;
  const given = { checks: options.checks ?? opened.session.checks };
  const { checks: wanted } = validate(fields({ checks: checksSchema }), given, 'The options');
  if (wanted.length === 0) return { failures: [], results: [], sampleRate, warnings: opened.warnings };

  const prepared = await prepareAudible(opened, { ...partOf(control, 0, PREPARED_AT), unusable: 'warn' });
  const { session, lookup } = prepared;
  const missing = [...missingFiles(prepared), ...(await missingPlugins(session))];
  // A mix with a part missing is not the one to be delivered, so it may not pass.
  const checks = withOtherKinds(wanted, missing.length > 0 ? [{ type: 'missing' }] : []);
  const plan = compilePlan(session, lookup);
  const { endFrame } = plan;
  const warnings = [...opened.warnings, ...prepared.warnings];

  const results = await withMemoryScope(async (scope) => {
    const taps = new Taps(plan);
    const scene = {
      session,
      lookup,
      endFrame,
      missing,
      mix: taps.mix,
      track: taps.track,
      divided: taps.divided,
    };
    const examiners = scope.run(() =>
      checks.map((check) => ruleOf(check.type).examine(valuesOf(check), scene)),
    );
    if (!taps.isEmpty && endFrame > 0) {
      refuseUnprinted(session, plan);
      const cacheHome = options.cache === false ? undefined : opened.folder;
      const playing = {
        range: { start: 0, end: endFrame },
        tails: true,
        threads: options.threads,
        cacheHome,
      };
      const sinks = taps.sinks((start, frames) => examiners.forEach((each) => each.hear?.(start, frames)));
      warnings.push(
        ...(await playPlan(taps.plan, playing, partOf(control, PREPARED_AT, 1), () =>
          Promise.resolve(sinks),
        )),
      );
      prepared.checkUnchanged();
    }
    return checks.map((check, index) => resultOf(check, examiners[index].judge()));
  });
  control.onProgress?.(1);
  return {
    failures: results.flatMap(({ failures }) => failures),
    results,
    sampleRate,
    warnings: [...new Set(warnings)].filter((text) => !missing.some(({ message }) => message === text)),
  };
}
