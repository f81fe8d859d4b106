import { parentPort, workerData } from 'node:worker_threads';
import { describeError } from '../../errors.ts';
import type { EffectPlan } from '../../graph/plan-types.ts';
import { prepareEffect } from '../../graph/prepare.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import type { PreparingReport } from '../protocol.ts';

function prepare(effect: EffectPlan): PreparingReport {
  const pool = new ReaderPool();
  try {
    return { problem: null, parts: prepareEffect(effect, workerData as number, pool.open) };
  } catch (error) {
    return { problem: describeError(error), parts: [] };
  } finally {
    pool.close();
  }
}

parentPort?.on('message', (effect: EffectPlan) => parentPort?.postMessage(prepare(effect)));
