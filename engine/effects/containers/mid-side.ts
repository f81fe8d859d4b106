import { kernels } from '../../kernels/instance.ts';
import type { Block } from '../definition.ts';
import type { ContainerKind } from './kind.ts';

/** Leaves (L + R) / 2 on both sides. Further channels count as mid. */
function keepMid({ channels, frames }: Block): void {
  const left = channels[0].byteOffset;
  const right = channels[1].byteOffset;
  kernels().addScaled(left, right, frames, 1);
  kernels().scale(left, left, frames, 0.5);
  kernels().copy(right, left, frames);
}

/** Leaves (L - R) / 2 on the left, and its opposite on the right. */
function keepSide({ channels, frames }: Block): void {
  const left = channels[0].byteOffset;
  const right = channels[1].byteOffset;
  kernels().addScaled(left, right, frames, -1);
  kernels().scale(left, left, frames, 0.5);
  kernels().scale(right, left, frames, -1);
  for (let index = 2; index < channels.length; index++) kernels().clear(channels[index].byteOffset, frames);
}

const stateless = (): void => undefined;

export const midSide: ContainerKind = {
  type: 'mid-side',
  label: 'Mid and side',
  description: 'Gives one chain what left and right share, and another their difference.',
  keywords: 'container ms m/s stereo width split',
  widens: true,
  branchCount: { min: 2, max: 2, default: 2 },
  hasMix: true,
  branchLabel: (index) => ['Mid', 'Side'][index],
  split: {
    create: (_, index) => ({ update: stateless, reset: stateless, process: [keepMid, keepSide][index] }),
    memorySeconds: 0,
  },
  presets: {
    'Mono bass': [{}, { effects: [{ type: 'filter', params: { mode: 'highpass', frequency: 140 } }] }],
    'Airy sides': [
      {},
      { effects: [{ type: 'filter', params: { mode: 'highshelf', frequency: 5000, gainDb: 3 } }] },
    ],
    'Steady centre': [
      { effects: [{ type: 'compressor', params: { thresholdDb: -24, ratio: 3, makeupDb: 3 } }] },
      {},
    ],
  },
};
