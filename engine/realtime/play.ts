import { everyEffect } from '../effects/nesting.ts';
import { isHardware } from '../effects/hardware-insert.ts';
import { compilePlan } from '../graph/plan.ts';
import { prepareEffects } from '../graph/prepare.ts';
import { planTailFrames } from '../graph/tails.ts';
import { withRunningPlugins } from '../plugins/running.ts';
import { stripsOf } from '../session/queries.ts';
import type { Session } from '../session/types.ts';
import { prepareAudible } from '../sources/prepare.ts';
import { ReaderPool } from '../sources/reader-pool.ts';
import { resolveTarget, type SessionTarget } from '../store/load.ts';
import { EngineJob, type DeviceOptions } from './engine-job.ts';

/** Nobody plays along, so a long block costs nothing and rides out a busy machine. */
const PLAY_BLOCK_FRAMES = 2048;

/** The session as an export hears it: no input, no loop and no click. */
export function asExported(session: Session): Session {
  return {
    ...session,
    tracks: session.tracks.map((track) => ({ ...track, armed: false, monitor: 'off' })),
    loop: { ...session.loop, enabled: false },
    punch: { ...session.punch, enabled: false },
    metronome: { ...session.metronome, enabled: false },
  };
}

/** Plays a session once, to the end of its effects' tails. With no device named and none there, time just passes. */
export async function playSession(target: SessionTarget, options: DeviceOptions = {}): Promise<void> {
  const loaded = resolveTarget(target);
  const hasInput = stripsOf(loaded.session).some(({ effects }) => everyEffect(effects).some(isHardware));
  const job = new EngineJob(options, { hasInput, blockFrames: PLAY_BLOCK_FRAMES });
  const { lookup, session, warnings } = await prepareAudible(loaded, options);
  for (const text of [...loaded.warnings, ...warnings]) options.onWarning?.(text);
  const plan = compilePlan(session, lookup);
  const pool = new ReaderPool();
  try {
    const prepared = prepareEffects(plan.strips, plan.sampleRate, pool.open);
    // A plug-in that fails here will be named when it fails in playback.
    const { result: tailFrames } = await withRunningPlugins(plan, plan.endFrame, options, (bound) =>
      planTailFrames(bound, prepared),
    ).catch(() => ({ result: planTailFrames(plan, prepared) }));
    await job.load({ folder: loaded.folder, session: asExported(session), plan });
    await job.open(plan.sampleRate, job.settings.output === null);
    await job.run(() => job.engine.play(plan.endFrame + tailFrames));
  } finally {
    pool.close();
    await job.close();
  }
}
