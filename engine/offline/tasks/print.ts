// The offline parts of printing a strip's hardware inserts. The strip is rendered once for each insert, to find what that
// sends, and once more with all their returns, which freezes it.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describeRun, type Cables, type Outboard } from '../../effects/outboard.ts';
import { WavedeskError } from '../../errors.ts';
import { createAudioWriter } from '../../formats/create.ts';
import type { Channels } from '../../graph/channels.ts';
import type { PlayableSource } from '../../graph/plan-types.ts';
import { kernels } from '../../kernels/instance.ts';
import type { BlockSink } from '../../sources/blocks.ts';
import { ReaderPool } from '../../sources/reader-pool.ts';
import type { EditOutcome, JobControl, SessionInFolder } from '../types.ts';
import { runTaskWith } from './run.ts';

/** Below a converter's noise, or as good as. */
const SILENT = 1e-4;

export interface PrintOrder {
  readonly target: SessionInFolder;
  readonly strip: string;
  /** What has come back so far. Frame `offset` of each answers the timeline's first. */
  readonly returns: readonly {
    readonly cables: Cables;
    readonly source: PlayableSource;
    readonly offset: number;
  }[];
}

export interface SendOrder extends PrintOrder {
  readonly cables: Cables;
  readonly path: string;
}

const peakOf = (channels: Channels, frames: number): number =>
  channels.reduce((peak, { byteOffset }) => Math.max(peak, kernels().peak(byteOffset, frames)), 0);

/** No two inserts share an output, so that tells them apart. */
const areSame = (first: Cables, second: Cables): boolean => first.outputs[0] === second.outputs[0];

async function freezeWith(
  { target, strip, returns }: PrintOrder,
  control: JobControl,
  tap?: { readonly cables: Cables; readonly sink: BlockSink },
): Promise<EditOutcome> {
  const pool = new ReaderPool();
  const peaks = returns.map(() => ({ sent: 0, returned: 0 }));
  const outboard: Outboard = {
    latencyOf: () => 0,
    exchange(cables, { channels, frames, timelineFrame }) {
      // Behind an effect with latency, the first frames lie before the timeline.
      const early = Math.min(frames, Math.max(0, -timelineFrame));
      if (tap && areSame(cables, tap.cables) && early < frames)
        tap.sink.write(
          early > 0 ? channels.map((samples) => samples.subarray(early)) : channels,
          frames - early,
        );
      const index = returns.findIndex((each) => areSame(cables, each.cables));
      const sent = peakOf(channels, frames);
      for (const samples of channels) samples.fill(0, 0, frames);
      if (index < 0 || early === frames) return;
      const { source, offset } = returns[index];
      pool.open(source).readAt(offset + timelineFrame + early, channels, early, frames - early);
      peaks[index].sent = Math.max(peaks[index].sent, sent);
      peaks[index].returned = Math.max(peaks[index].returned, peakOf(channels, frames));
    },
  };
  const outcome = await runTaskWith({ outboard }, target, { type: 'freeze', track: strip }, control).finally(
    () => pool.close(),
  );
  const unanswered = returns.find(
    (_, index) => peaks[index].sent > 10 * SILENT && peaks[index].returned < SILENT,
  );
  if (tap || unanswered) for (const file of outcome.written ?? []) rmSync(join(target.folder, file));
  if (unanswered)
    throw new WavedeskError(
      `Nothing came back on input ${describeRun(unanswered.cables.inputs)}. Check the cables and the hardware.`,
    );
  const clipping = returns.flatMap(({ cables }, index) => [
    ...(peaks[index].sent > 1
      ? [`The send to output ${describeRun(cables.outputs)} passed full scale.`]
      : []),
    ...(peaks[index].returned > 0.999
      ? [`The return on input ${describeRun(cables.inputs)} reached full scale.`]
      : []),
  ]);
  return { ...outcome, warnings: [...outcome.warnings, ...clipping] };
}

/** Writes what one insert sends to a file. */
export async function renderSend(
  { cables, path, ...order }: SendOrder,
  control: JobControl,
): Promise<PlayableSource> {
  const shape = { sampleRate: order.target.session.sampleRate, channelCount: cables.outputs.length };
  const writer = await createAudioWriter(path, { ...shape, encoding: 'f32' });
  try {
    await freezeWith(order, control, { cables, sink: writer });
    writer.finish();
  } finally {
    writer.abort();
  }
  return { path, channelCount: shape.channelCount, frames: writer.framesWritten };
}

export const freezeWithReturns = (order: PrintOrder, control: JobControl): Promise<EditOutcome> =>
  freezeWith(order, control);
