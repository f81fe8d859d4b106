// Measuring hardware inserts, and printing them: a freeze whose hardware part takes real time.
import { join } from 'node:path';
import { MAX_INSERT_DELAY_SECONDS } from '../../engine/effects/hardware-insert.ts';
import { WavedeskError } from '../../engine/errors.ts';
import { clashesOf, insertsOf, unprintedInserts } from '../../engine/graph/inserts.ts';
import { compilePlan, isolateStrip } from '../../engine/graph/plan.ts';
import type { Plan } from '../../engine/graph/plan-types.ts';
import { runJob } from '../../engine/offline/jobs.ts';
import type { PrintOrder } from '../../engine/offline/tasks/print.ts';
import type { EditOutcome, JobControl } from '../../engine/offline/types.ts';
import { refuseUnplugged } from '../../engine/realtime/outboard/pass.ts';
import { stripById } from '../../engine/session/queries.ts';
import { partOf, stepOf } from '../../engine/sources/job-control.ts';
import type { Desk } from './desk.ts';
import type { Document } from './document.ts';
import type { Handlers } from './handler.ts';
import { makeScratchFolder, removeScratch } from './scratch.ts';
import { runAsTask } from './tasks.ts';

const planOf = ({ committed, sources }: Document): Plan => compilePlan(committed, sources.lookup);

/** All that comes before the strip has been printed already. */
async function printStrip(desk: Desk, strip: string, control: JobControl): Promise<EditOutcome> {
  const document = desk.requireDocument();
  const target = { session: document.committed, folder: document.store.folder };
  const inserts = unprintedInserts(planOf(document)).filter((insert) => insert.strip === strip);
  const folder = makeScratchFolder(target.folder);
  try {
    let order: PrintOrder = { target, strip, returns: [] };
    for (const [index, cables] of inserts.entries()) {
      const step = stepOf(partOf(control, 0, 0.95), index, inserts.length);
      const path = join(folder, `send-${index}.wav`);
      const send = await runJob('renderSend', { ...order, cables, path }, partOf(step, 0, 0.05));
      const returned = await desk.engine.passThrough({ send, cables, folder }, partOf(step, 0.05, 1));
      order = { ...order, returns: [...order.returns, { cables, ...returned }] };
    }
    const { edit, ...outcome } = await runJob('freezeWithReturns', order, partOf(control, 0.95, 1));
    const label = `Print ${stripById(target.session, strip).name}`;
    return { ...outcome, edit: edit && { type: 'batch', label, edits: [edit] } };
  } finally {
    removeScratch(target.folder, folder);
  }
}

/**
 * Prints each strip that has an insert, or only `strip` and those that it hears, an undo step each. Returns the strips
 * that were printed, or null if it was cancelled.
 */
export async function printInserts(desk: Desk, strip?: string): Promise<string[] | null> {
  const document = desk.requireDocument();
  const whole = planOf(document);
  const inserts = unprintedInserts(strip === undefined ? whole : isolateStrip(whole, strip, 'effects'));
  const strips = [...new Set(inserts.map((insert) => insert.strip))];
  if (strips.length === 0) return strips;
  desk.refuseWhileRecording('print');
  const [clash] = clashesOf(document.committed, whole);
  if (clash) throw new WavedeskError(clash);
  await desk.stop();
  await desk.configureEngine();
  for (const cables of inserts) refuseUnplugged(desk.publisher.state.device, cables);
  for (const id of strips) {
    const label = `Printing ${stripById(document.committed, id).name}`;
    const work = (control: JobControl): Promise<EditOutcome> => printStrip(desk, id, control);
    if (!(await runAsTask(desk, { type: 'freeze', track: id }, label, work))) return null;
    await document.sources.whenPlayable();
  }
  return strips;
}

export function insertHandlers(desk: Desk): Handlers<'printInserts' | 'measureInsert'> {
  return {
    printInserts: async ({ strip }) => ({ strips: await printInserts(desk, strip) }),

    async measureInsert({ strip, effect }) {
      desk.refuseWhileRecording('measure');
      const document = desk.requireDocument();
      const cables = insertsOf(planOf(document)).find(
        (each) => each.strip === strip && each.effect === effect,
      );
      if (!cables) throw new WavedeskError('There is no such hardware insert, or it has been printed.');
      const { latencyFrames } = await desk.engine.calibrate(cables);
      const delay =
        (latencyFrames - desk.publisher.state.device.roundTripFrames) / document.committed.sampleRate;
      if (Math.abs(delay) > MAX_INSERT_DELAY_SECONDS)
        throw new WavedeskError(
          `The hardware is ${delay.toFixed(3)} s late, and an insert can make up for ${MAX_INSERT_DELAY_SECONDS} s. Measure the device's own round trip in the settings first.`,
        );
      const edit = { type: 'setEffect', strip, effect, params: { delay } } as const;
      document.commit({ type: 'batch', label: 'Measure the hardware insert', edits: [edit] });
      return { latencyFrames };
    },
  };
}
