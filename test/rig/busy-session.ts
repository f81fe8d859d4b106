import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noise, sine } from './signals.ts';
import { scratchFolder, soxWrite } from './tools.ts';

const lane = (param, ...values) => ({
  param,
  points: values.map((value, index) => ({ at: 1001 + index * 17_003, value, curve: index })),
});

const TEMPO = {
  bpm: 400,
  changes: [
    { beat: 3, bpm: 600, ramp: true },
    { beat: 5.3, bpm: 450 },
  ],
};
const IN_TIME = {
  name: 'In time',
  gainDb: -12,
  clips: [{ file: 'audio/noise.wav', bpm: 480, length: 40_000 }],
  effects: ['modulator', 'flanger'].map((type) => ({ type, params: { sync: '1/4' } })),
};

/** Writes a session with automation, modulators, sends, sidechains, latency, gaps and granular effects all in play. */
export function writeBusySession({ hasTempoMap = false } = {}) {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'audio'));
  soxWrite(join(folder, 'audio/noise.wav'), [
    noise(60_000, { amplitude: 0.1 }),
    noise(60_000, { seed: 2, amplitude: 0.1 }),
  ]);
  soxWrite(join(folder, 'audio/tone.wav'), [sine(220, 60_000, { amplitude: 0.2 })], { format: ['-b', '24'] });
  const session = {
    version: 1,
    ...(hasTempoMap && { tempo: TEMPO }),
    tracks: [
      ...(hasTempoMap ? [IN_TIME] : []),
      {
        name: 'Grains',
        clips: [{ file: 'audio/tone.wav', fadeIn: 777 }],
        effects: [{ type: 'granular', params: { spray: 0.1, semitones: 5, seed: 7 } }],
        automation: [lane('effects.granular.semitones', 5, -3, 0), lane('pan', -1, 1)],
      },
      {
        name: 'Driven',
        output: 'Group',
        clips: [
          {
            file: 'audio/noise.wav',
            start: 333,
            offset: 100,
            length: 40_000,
            fadeOut: 5000,
            fadeOutShape: 's-curve',
          },
        ],
        effects: [
          { type: 'distortion', params: { oversampling: 4, mix: 0.5 } },
          { type: 'filter', params: { model: 'svf' } },
        ],
        sends: [{ to: 'Room', gainDb: -12 }],
        modulators: [
          { type: 'lfo', params: { rate: 3 }, targets: [{ param: 'effects.filter.frequency', depth: 1 }] },
          {
            type: 'follower',
            sidechain: 'Key',
            targets: ['modulators.lfo.rate', 'sends.Room.gainDb', 'gainDb'].map((param) => ({
              param,
              depth: -4,
            })),
          },
        ],
        automation: [lane('effects.filter.frequency', 200, 9000, 500), lane('sends.Room.gainDb', -40, -6)],
      },
      {
        name: 'Key',
        clips: [
          { file: 'audio/tone.wav', start: 9000, length: 6001 },
          { file: 'audio/tone.wav', start: 30_500, length: 9000 },
        ],
        sends: [{ to: 'Room', gainDb: -20, preFader: true }],
        automation: [lane('gainDb', -3, -20, 0), lane('mute', 0, 0, 1)],
      },
      {
        name: 'Ducked',
        output: 'Group',
        clips: [{ file: 'audio/noise.wav', gainDb: -3 }],
        effects: [{ type: 'compressor', sidechain: 'Key', params: { thresholdDb: -30 } }],
      },
      { name: 'Plain', gainDb: -9, clips: [{ file: 'audio/noise.wav', offset: 12_345 }] },
    ],
    buses: [
      { name: 'Group', gainDb: -6, effects: [{ type: 'eq' }] },
      { name: 'Room', effects: [{ type: 'delay', params: { time: 0.05, feedback: 0.2 } }] },
    ],
    master: { effects: [{ type: 'limiter' }], automation: [lane('gainDb', 0, -3)] },
  };
  writeFileSync(join(folder, 'session.json'), JSON.stringify(session));
  return folder;
}
