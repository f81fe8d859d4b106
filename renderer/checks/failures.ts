import type { CheckFailure } from '../../engine/session/checks/types.ts';
import type { Session } from '../../engine/session/types.ts';
import { counted } from '../../engine/session/changes/words.ts';
import { goToFrame } from '../arrange/actions/navigate.ts';
import { viewport } from '../arrange/viewport.svelte.ts';
import { host } from '../host/host.svelte.ts';
import { isRecording } from '../state/playhead.svelte.ts';

/** Heard before a failure and after it. */
const LEAD_SECONDS = 1;
const LONGEST_HEARD_SECONDS = 8;

export const allFailures = (): CheckFailure[] =>
  host.state.checks.results.flatMap(({ failures }) => failures);

/** How the checks stand, in a few words. */
export function standing(failures: readonly CheckFailure[]): string {
  const { isCurrent, problem } = host.state.checks;
  if (!isCurrent) return isRecording() ? 'Checks wait for the take' : 'Checking…';
  if (problem !== null) return 'Not checked';
  return failures.length === 0 ? 'All checks pass' : `Checks: ${counted(failures.length, 'failure')}`;
}

export function show({ at }: CheckFailure): void {
  if (at !== undefined && !isRecording()) goToFrame(at);
}

/** Plays the mix through a failure, and stops after it. */
export async function hear({ at = 0, end = at }: CheckFailure, { sampleRate }: Session): Promise<void> {
  if (isRecording()) return;
  const leadFrames = LEAD_SECONDS * sampleRate;
  viewport.revealFrame(at);
  await host.send('stop', {});
  await host.send('locate', { frame: Math.max(0, at - leadFrames) });
  await host.send('play', {
    untilFrame: Math.min(end, at + LONGEST_HEARD_SECONDS * sampleRate) + leadFrames,
  });
}
