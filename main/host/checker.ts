import { once } from 'node:events';
import { describeError } from '../../engine/errors.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import { areSameCheck, ruleOf } from '../../engine/session/checks/registry.ts';
import type { Check, CheckResult } from '../../engine/session/checks/types.ts';
import { areEqual } from '../../engine/session/diff.ts';
import { AfterEdits } from './after-edits.ts';
import type { ChecksState } from './api.ts';
import type { Desk } from './desk.ts';
import type { Document } from './document.ts';

export const NO_CHECKS: ChecksState = { results: [], isCurrent: true, problem: null };

/** Keeps the open session judged by its delivery rules, as it is edited. */
export class Checker {
  readonly #desk: Desk;
  readonly #afterEdits = new AfterEdits();
  /** Those of an export that is being set up. */
  #extra: readonly Check[] = [];
  /** All that the latest run was started for. */
  #occasion: unknown;
  /** The verdicts on a sound, which hold for as long as that does. */
  #heard: { readonly sound: unknown; readonly results: readonly CheckResult[] } | undefined;

  constructor(desk: Desk) {
    this.#desk = desk;
  }

  checkAlso(checks: readonly Check[]): void {
    this.#extra = checks;
    this.follow();
  }

  /** Call it whenever the session, its files or the transport may have changed. */
  follow(): void {
    const { document, publisher, isRecording } = this.#desk;
    const checks = [...(document?.committed.checks ?? []), ...this.#extra];
    if (!document || checks.length === 0) return void this.#clear();
    const { tracks, buses, vcas, master, tempo, sampleRate, tags, markers } = document.committed;
    const { sources, installedPlugins, checks: shown } = publisher.state;
    const sound = [tracks, buses, vcas, master, tempo, sampleRate, sources, installedPlugins];
    const occasion = [sound, tags, markers, checks];
    if (areEqual(occasion, this.#occasion)) return;
    if (shown.isCurrent || shown.problem !== null)
      publisher.update({ checks: { ...shown, isCurrent: false, problem: null } });
    this.#occasion = occasion;
    // A take has the disk and the processor to itself.
    if (isRecording) void this.#interrupt();
    else this.#afterEdits.run((signal) => this.#judge(document, checks, sound, signal));
  }

  /** Call it when the transport changes. */
  followTransport(): void {
    if (this.#desk.isRecording && !this.#desk.publisher.state.checks.isCurrent) void this.#interrupt();
    else this.follow();
  }

  /** For a session that has been closed. */
  end(): Promise<void> {
    this.#extra = [];
    return this.#clear();
  }

  #interrupt(): Promise<void> {
    this.#occasion = undefined;
    return this.#afterEdits.cancel();
  }

  #clear(): Promise<void> {
    this.#heard = undefined;
    this.#desk.publisher.update({ checks: NO_CHECKS });
    return this.#interrupt();
  }

  async #judge(document: Document, wanted: Check[], sound: unknown, signal: AbortSignal): Promise<void> {
    const { publisher } = this.#desk;
    const heard = areEqual(sound, this.#heard?.sound) ? (this.#heard?.results ?? []) : [];
    const isAmong = (checks: readonly Check[], check: Check): boolean =>
      checks.some((other) => areSameCheck(other, check));
    const kept = heard.filter(({ check }) => isAmong(wanted, check));
    const open = wanted.filter((check) => !kept.some((result) => areSameCheck(result.check, check)));
    // What is missing is told whatever the rules are, so it is looked for even when all of them are settled.
    const checks: Check[] = open.length > 0 ? open : [{ type: 'missing' }];
    try {
      if (signal.aborted) return;
      await Promise.race([document.sources.whenPlayable(), once(signal, 'abort')]);
      const target = { session: document.committed, folder: document.store.folder };
      const report = await runJob('checkInBackground', { target, checks }, { signal });
      if (signal.aborted) return;
      const found = report.results.filter(
        ({ check, failures }) => failures.length > 0 || isAmong(wanted, check),
      );
      this.#heard = {
        sound,
        results: [...heard, ...found].filter(({ check }) => ruleOf(check.type).listens),
      };
      publisher.update({ checks: { results: [...kept, ...found], isCurrent: true, problem: null } });
    } catch (error) {
      if (!signal.aborted) publisher.update({ checks: { ...NO_CHECKS, problem: describeError(error) } });
    }
  }
}
