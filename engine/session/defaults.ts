import { NO_BENDS } from './bends/types.ts';
import { MASTER_ID } from './types.ts';
import type { Clip, EffectSlot, Fader, Session, Strip, Track } from './types.ts';

export const FORMAT_VERSION = 1;

/** `base` with every change that is not undefined. */
export function merged<Base extends object>(base: Base, changes: Partial<NoInfer<Base>> | undefined): Base {
  const given = Object.entries(changes ?? {}).filter(([, value]) => value !== undefined);
  return { ...base, ...Object.fromEntries(given) };
}

/** Thousands of clips share it. */
const NO_EFFECTS = Object.freeze<EffectSlot[]>([]) as EffectSlot[];

export function defaultClip(id: string, file: string): Clip {
  return {
    id,
    name: '',
    file,
    start: 0,
    offset: 0,
    length: 0,
    gainDb: 0,
    fadeIn: 0,
    fadeOut: 0,
    fadeInBefore: 0,
    fadeOutAfter: 0,
    fadeInShape: 'linear',
    fadeOutShape: 'linear',
    crossfade: false,
    mute: false,
    channel: null,
    speed: 1,
    stretch: 1,
    stretchMode: 'grains',
    semitones: 0,
    keepFormants: false,
    reverse: false,
    loop: null,
    effects: NO_EFFECTS,
    bpm: null,
    ...NO_BENDS,
  };
}

export function defaultFader(id: string, name: string): Fader {
  return {
    id,
    name,
    color: null,
    gainDb: 0,
    mute: false,
    solo: false,
    folder: null,
    folded: false,
    automation: [],
    automationMode: 'read',
  };
}

export function defaultStrip(id: string, name: string): Strip {
  const { automation, automationMode, ...fader } = defaultFader(id, name);
  return {
    ...fader,
    pan: 0,
    azimuth: 0,
    width: 1,
    invert: false,
    soloSafe: false,
    timebase: 'time',
    channels: null,
    layout: null,
    output: id === MASTER_ID ? null : MASTER_ID,
    deviceOutputs: null,
    vca: null,
    frozen: null,
    frozenMargin: 0,
    effects: [],
    sends: [],
    modulators: [],
    variedRanges: [],
    variations: [],
    automation,
    automationMode,
  };
}

export function defaultTrack(id: string, name: string): Track {
  return {
    ...defaultStrip(id, name),
    editGroup: null,
    armed: false,
    inputs: [0, 1],
    subDevice: null,
    monitor: 'off',
    height: 72,
    view: 'waveform',
    instrument: null,
    noteInput: { port: null, channel: null },
    noteOutput: null,
    noteRecordMode: 'overdub',
    clips: [],
    takes: [],
    noteClips: [],
    noteTakes: [],
  };
}

export function defaultSession(sampleRate = 48_000): Session {
  return {
    version: FORMAT_VERSION,
    sampleRate,
    tempo: { bpm: 120, beatsPerBar: 4, beatUnit: 4 },
    tags: {},
    tracks: [],
    buses: [],
    vcas: [],
    master: defaultStrip(MASTER_ID, 'Master'),
    markers: [],
    loop: { start: 0, end: 0, enabled: false },
    punch: { start: 0, end: 0, enabled: false },
    metronome: { enabled: false, gainDb: -12, countInBars: 0 },
    midi: [],
    exports: [],
    reference: null,
    checks: [],
  };
}
