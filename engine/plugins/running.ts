import { everyEffect } from '../effects/nesting.ts';
import type { Plan } from '../graph/plan-types.ts';
import { throwIfCancelled, type JobControl } from '../sources/job-control.ts';

/**
 * Gives `work` the plan with its plug-ins started as for an export, and ends them afterwards. `missing` has a sentence
 * for each that is not installed. A plan without plug-ins loads none of their code.
 */
export async function withRunningPlugins<Result>(
  plan: Plan,
  endFrame: number,
  control: JobControl,
  work: (plan: Plan, missing: readonly string[]) => Result | Promise<Result>,
): Promise<{ result: Result; missing: readonly string[] }> {
  if (!plan.strips.some(({ effects }) => everyEffect(effects).some(({ plugin }) => plugin)))
    return { result: await work(plan, []), missing: [] };
  const plugins = new (await import('./rendering.ts')).RenderingPlugins();
  const cancel = (): void => void plugins.end();
  control.signal?.addEventListener('abort', cancel);
  try {
    const bound = await plugins.start(plan, endFrame, control);
    return { result: await work(bound, plugins.missing), missing: plugins.missing };
  } catch (error) {
    throwIfCancelled(control);
    throw await plugins.explain(error);
  } finally {
    control.signal?.removeEventListener('abort', cancel);
    await plugins.end();
  }
}
