import { Pace } from '../scheduler/pace.ts';
import type { WorkerSetup } from './protocol.ts';
import { MonitorClock } from './rings/monitor-clock.ts';
import { Readiness } from './rings/readiness.ts';
import { SharedClock } from './rings/shared-clock.ts';
import { SpanLog } from './rings/span-log.ts';

/** The memory that all of a rig's threads share, and that outlives any of them. */
export function createWorkerSetup(sampleRate: number): WorkerSetup {
  return {
    sampleRate,
    clock: new SharedClock().memory,
    pace: new Pace().memory,
    spans: new SpanLog().memory,
    readiness: new Readiness().memory,
    monitorClock: new MonitorClock().memory,
  };
}
