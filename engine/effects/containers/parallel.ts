import type { ContainerKind } from './kind.ts';

export const parallel: ContainerKind = {
  type: 'parallel',
  label: 'Parallel',
  description: 'Gives the signal to several chains side by side, and sums them in time with each other.',
  keywords: 'container layer split branch blend',
  branchCount: { min: 1, max: 8, default: 2 },
  hasMix: true,
  branchLabel: (index) => `Branch ${index + 1}`,
  presets: {
    'Parallel compression': [
      {},
      {
        gainDb: -6,
        effects: [
          { type: 'compressor', params: { thresholdDb: -36, ratio: 10, attack: 0.002, makeupDb: 14 } },
        ],
      },
    ],
    'Octave below': [{}, { gainDb: -6, effects: [{ type: 'transpose', params: { semitones: -12 } }] }],
    'Dark room beside': [
      {},
      {
        gainDb: -10,
        effects: [
          { type: 'reverb', params: { mix: 1 } },
          { type: 'filter', params: { mode: 'lowpass', frequency: 2500 } },
        ],
      },
    ],
  },
};
