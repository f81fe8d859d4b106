import { dbToGain, semitonesToRatio } from '../../../dsp/units.ts';
import { WavedeskError } from '../../../errors.ts';
import { SYNTH_PRESETS } from '../../../instruments/synth/presets.ts';
import { kernels } from '../../../kernels/instance.ts';
import { allocateChannels } from '../../../kernels/memory.ts';
import type { Edit, NewEffect, NewModulator } from '../../../session/edits/types.ts';
import { withMemoryScope } from '../../../sources/blocks.ts';
import { checkpoint } from '../../../sources/job-control.ts';
import type { EditOutcome } from '../../types.ts';
import { outcomeOf, type TaskContext } from '../context.ts';
import { renderNote } from './instruments.ts';
import {
  ARPEGGIO,
  BAR_COUNT,
  BASS,
  DRUMS,
  KEYS,
  LEAD,
  PAD,
  STEPS_PER_BAR,
  TEMPO_BPM,
  type Note,
} from './score.ts';

const STEP_SECONDS = 60 / TEMPO_BPM / 4;
const STEM_PEAK_DB = -3;
const FADE_SECONDS = 0.05;
const REVERB_BUS = 'Reverb';

interface Part {
  readonly name: string;
  readonly notes: readonly Note[];
  readonly gainDb: number;
  readonly effects: NewEffect[];
  readonly modulators?: NewModulator[];
  readonly reverbDb?: number;
}

const PARTS: readonly Part[] = [
  {
    name: 'Drums',
    notes: DRUMS,
    gainDb: -3,
    reverbDb: -22,
    effects: [{ type: 'compressor', params: { thresholdDb: -12, ratio: 2, attack: 0.02 } }],
  },
  {
    name: 'Bass',
    notes: BASS,
    gainDb: -9,
    // Only what lies above the fundamentals is driven.
    effects: [
      {
        type: 'bands',
        branches: [
          {},
          {
            fromHz: 160,
            gainDb: -3,
            effects: [{ type: 'distortion', params: { shape: 'tanh', driveDb: 4 } }],
          },
        ],
      },
    ],
    modulators: [
      {
        type: 'macro',
        name: 'Growl',
        params: { value: 0.4 },
        targets: [
          { param: 'effects.distortion.driveDb', depth: 24 },
          { param: 'effects.bands.gain2Db', depth: -10 },
        ],
      },
    ],
  },
  {
    name: 'Keys',
    notes: KEYS,
    gainDb: -8,
    reverbDb: -12,
    effects: [{ type: 'filter', params: { mode: 'highpass', frequency: 140 } }],
    modulators: [{ type: 'lfo', params: { beats: 4 }, targets: [{ param: 'pan', depth: 0.4 }] }],
  },
  {
    name: 'Pad',
    notes: PAD,
    gainDb: -14,
    reverbDb: -8,
    effects: [{ type: 'filter', params: { model: 'svf', mode: 'lowpass', frequency: 900, q: 1.4 } }],
    modulators: [
      {
        type: 'follower',
        name: 'Duck',
        sidechain: 'Drums',
        params: { gainDb: 6, release: 0.15 },
        targets: [{ param: 'gainDb', depth: -6 }],
      },
      {
        type: 'steps',
        params: { beats: 0.25, smooth: 0.3 },
        targets: [{ param: 'effects.filter.frequency', depth: 0.8 }],
      },
    ],
  },
  {
    name: 'Lead',
    notes: LEAD,
    gainDb: -11,
    reverbDb: -10,
    effects: [{ type: 'delay', params: { time: 3 * STEP_SECONDS, feedback: 0.3, mix: 0.25 } }],
  },
];

const frameAt = (step: number, sampleRate: number): number => Math.round(step * STEP_SECONDS * sampleRate);

/** Plays notes from `firstStep` to the end of the song. A part with nothing panned is mono. */
function perform(notes: readonly Note[], firstStep: number, sampleRate: number): Float32Array[] {
  const frames = frameAt(BAR_COUNT * STEPS_PER_BAR, sampleRate) - frameAt(firstStep, sampleRate);
  const channels = allocateChannels(notes.some(({ pan }) => pan !== 0) ? 2 : 1, frames);
  const rendered = new Map<string, Float32Array>();
  for (const { instrument, step, steps, pitch, level, pan } of notes) {
    const key = `${instrument} ${pitch} ${steps}`;
    const voicing = {
      sampleRate,
      frequencyHz: 440 * semitonesToRatio(pitch - 69),
      seconds: 0.9 * steps * STEP_SECONDS,
    };
    const samples = rendered.get(key) ?? renderNote(instrument, voicing);
    rendered.set(key, samples);
    const start = frameAt(step, sampleRate) - frameAt(firstStep, sampleRate);
    const count = Math.min(samples.length, frames - start);
    for (const [side, channel] of channels.entries()) {
      const gain = level * Math.sqrt(side === 0 ? 1 - pan : 1 + pan);
      for (let frame = 0; frame < count; frame++) channel[start + frame] += gain * samples[frame];
    }
  }
  const peak = Math.max(...channels.map(({ byteOffset }) => kernels().peak(byteOffset, frames)));
  for (const { byteOffset } of channels)
    kernels().scale(byteOffset, byteOffset, frames, dbToGain(STEM_PEAK_DB) / peak);
  return channels;
}

function trackEdits(
  { session: { sampleRate }, audio }: TaskContext,
  { name, notes, gainDb, effects, modulators = [], reverbDb }: Part,
): Promise<Edit[]> {
  return withMemoryScope(async (scope) => {
    const firstStep = STEPS_PER_BAR * Math.floor(notes[0].step / STEPS_PER_BAR);
    const channels = scope.run(() => perform(notes, firstStep, sampleRate));
    const format = { sampleRate, channelCount: channels.length, encoding: 's24' };
    const written = await audio.write(name, format, (sink) =>
      Promise.resolve(sink.write(channels, channels[0].length)),
    );
    const clip = {
      ...written,
      start: frameAt(firstStep, sampleRate),
      fadeOut: Math.round(FADE_SECONDS * sampleRate),
    };
    const edits: Edit[] = [
      { type: 'addTrack', name, settings: { gainDb }, clips: [clip], effects },
      ...modulators.map((modulator): Edit => ({ type: 'addModulator', strip: name, modulator })),
    ];
    return reverbDb === undefined
      ? edits
      : [...edits, { type: 'setSend', strip: name, to: REVERB_BUS, gainDb: reverbDb }];
  });
}

/** A track with no clips, whose grains drift through the file of the keys, an octave up, and fade as the song ends. */
function hazeEdits(parts: readonly Edit[], atBar: (bar: number) => number): Edit[] {
  const [{ file }] = parts.flatMap((edit) =>
    edit.type === 'addTrack' && edit.name === 'Keys' ? (edit.clips ?? []) : [],
  );
  const params = {
    file,
    semitones: 12,
    grainSize: 0.12,
    sync: '1/16',
    jitter: 0,
    spray: 0.2,
    spread: 1,
    loop: false,
  };
  const points = [
    { at: atBar(BAR_COUNT - 1), value: 1 },
    { at: atBar(BAR_COUNT), value: 0 },
  ];
  return [
    { type: 'addTrack', name: 'Haze', settings: { gainDb: -20 }, effects: [{ type: 'granular', params }] },
    { type: 'setSend', strip: 'Haze', to: REVERB_BUS, gainDb: -4 },
    { type: 'setAutomation', strip: 'Haze', param: 'effects.granular.mix', points },
  ];
}

export async function makeDemo(context: TaskContext): Promise<EditOutcome> {
  const { tracks, buses, vcas, sampleRate } = context.session;
  if (tracks.length + buses.length + vcas.length > 0)
    throw new WavedeskError('The demo song needs an empty session.');
  const atBar = (bar: number): number => frameAt(bar * STEPS_PER_BAR, sampleRate);
  const edits: Edit[] = [
    { type: 'setTempo', changes: { bpm: TEMPO_BPM } },
    { type: 'setTags', tags: { title: 'Wavedesk demo' } },
    { type: 'addBus', name: REVERB_BUS, effects: [{ type: 'reverb', params: { mix: 1 } }] },
  ];
  for (const [index, part] of PARTS.entries()) {
    await checkpoint(context.control, index / PARTS.length);
    edits.push(...(await trackEdits(context, part)));
  }
  edits.push(...hazeEdits(edits, atBar));
  const sweep = [
    [0, 500],
    [4, 3600],
    [6, 2400],
    [8, 700],
  ].map(([bar, value]) => ({ at: atBar(bar), value }));
  edits.push(
    {
      type: 'addTrack',
      name: 'Arpeggio',
      settings: { gainDb: -8, pan: -0.3 },
      instrument: { type: 'synth', params: SYNTH_PRESETS['Pluck: bright'] },
      noteClips: [{ name: 'Arpeggio', ...ARPEGGIO }],
    },
    { type: 'setSend', strip: 'Arpeggio', to: REVERB_BUS, gainDb: -9 },
    { type: 'setAutomation', strip: 'Pad', param: 'effects.filter.frequency', points: sweep },
    { type: 'addMarker', name: 'Intro', at: 0 },
    { type: 'addMarker', name: 'Build', at: atBar(2) },
    { type: 'addMarker', name: 'Chorus', at: atBar(4), length: atBar(7) - atBar(4) },
    { type: 'addMarker', name: 'End', at: atBar(7) },
    { type: 'setLoop', changes: { start: atBar(2), end: atBar(6) } },
  );
  return outcomeOf('Demo song', edits);
}
