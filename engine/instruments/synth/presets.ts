// A note of each is as loud as one of the defaults, at -20 LUFS. Drums are matched by their peaks instead.
import type { SynthValues } from './params.ts';

type Preset = Partial<SynthValues>;

const amplifier = (attack: number, decay: number, sustain: number, release: number): Preset => ({
  attack,
  decay,
  sustain,
  release,
});
const tone = (toneAttack: number, toneDecay: number, toneSustain: number, toneRelease: number): Preset => ({
  toneAttack,
  toneDecay,
  toneSustain,
  toneRelease,
});
const sweeping = (cutoff: number, resonance: number, filterEnvelope: number): Preset => ({
  cutoff,
  resonance,
  filterEnvelope,
});
const stack = (unison: number, detune: number, spread: number): Preset => ({ unison, detune, spread });
const second = (wave2: SynthValues['wave2'], level2: number, semitones2: number): Preset => ({
  wave2,
  level2,
  semitones2,
});
const line = (glide: number): Preset => ({ play: 'legato', glide });
const fm = (fmRatio1: number, fmIndex1: number): Preset => ({
  wave1: 'sine',
  filter: 'off',
  fmRatio1,
  fmIndex1,
});
const secondFm = (level2: number, semitones2: number, fmRatio2: number, fmIndex2: number): Preset => ({
  ...second('sine', level2, semitones2),
  fmRatio2,
  fmIndex2,
});
/** It dies away alike whether or not the key is held. */
const struck = (seconds: number): Preset => amplifier(0, seconds, 0, seconds);
const drum = (semitones1: number, seconds: number): Preset => ({
  wave1: 'sine',
  semitones1,
  followsKeys: false,
  play: 'mono',
  velocity: 0.9,
  ...struck(seconds),
});
const metal = (seconds: number, cutoff: number): Preset => ({
  ...drum(19, seconds),
  ...{ level1: 0.4, fmRatio1: 1.47, fmIndex1: 9, fmEnvelope: 0, ...secondFm(0.4, 24.3, 1.13, 8) },
  ...{ noise: 0.7, filter: 'highpass', cutoff, resonance: 0.2 },
});

/** Each is its level, and then its parts. */
const SOUNDS: Record<string, readonly [number, ...Preset[]]> = {
  'Bass: round': [
    2,
    second('pulse', 0.6, -12),
    sweeping(260, 0.2, 30),
    tone(0, 0.35, 0.1, 0.1),
    amplifier(0.002, 0.6, 0.75, 0.06),
    line(0),
  ],
  'Bass: sub': [
    -3.5,
    fm(1, 0.7),
    tone(0, 0.25, 0.3, 0.1),
    amplifier(0.004, 0.5, 1, 0.08),
    { velocity: 0.3 },
    line(0.03),
  ],
  'Bass: acid': [
    -5,
    sweeping(280, 0.85, 44),
    tone(0, 0.4, 0, 0.2),
    amplifier(0.002, 1, 0.8, 0.03),
    { toneVelocity: 0.8 },
    line(0.09),
  ],
  'Bass: reese': [
    1.5,
    stack(3, 0.22, 0.35),
    second('sine', 0.5, -12),
    sweeping(750, 0.15, 0),
    amplifier(0.01, 0.5, 1, 0.12),
    line(0.12),
  ],
  'Bass: FM pluck': [
    -0.5,
    fm(1, 4.5),
    secondFm(0.4, 0, 5, 1.2),
    tone(0, 0.4, 0.15, 0.1),
    amplifier(0, 1.2, 0.4, 0.06),
    { play: 'mono' },
  ],
  'Bass: long boom': [
    -1,
    fm(1, 0.4),
    amplifier(0, 3, 0, 0.25),
    { sweep: 19, sweepTime: 0.07, velocity: 0.4 },
    line(0.12),
  ],
  'Lead: saw': [
    -2,
    second('saw', 0.8, 0.08),
    sweeping(2600, 0.25, 14),
    tone(0.005, 0.5, 0.4, 0.2),
    { vibrato: 0.06 },
    line(0.05),
  ],
  'Lead: hollow': [
    -4,
    { wave1: 'pulse' },
    second('triangle', 0.5, 12),
    sweeping(2200, 0.3, 10),
    amplifier(0.01, 0.4, 0.9, 0.1),
    line(0.07),
  ],
  'Lead: wide': [
    -4,
    stack(7, 0.28, 0.9),
    second('saw', 0.45, 12),
    { filter: 'lowpass', cutoff: 9000 },
    amplifier(0.004, 0.5, 0.9, 0.3),
  ],
  'Lead: fifths': [
    0,
    second('saw', 0.7, 7),
    stack(2, 0.06, 0.4),
    sweeping(1800, 0.35, 20),
    tone(0.02, 0.7, 0.4, 0.2),
    line(0.06),
  ],
  'Lead: chip': [
    -7,
    { wave1: 'pulse', width1: 0.25, filter: 'off', velocity: 0, play: 'mono' },
    amplifier(0, 0.2, 0.7, 0.02),
  ],
  'Lead: flute': [
    -2,
    { wave1: 'triangle', noise: 0.1, filter: 'lowpass', filterTracking: 1, vibrato: 0.12 },
    sweeping(1300, 0.2, 12),
    amplifier(0.06, 0.3, 0.9, 0.12),
    line(0.03),
  ],
  'Keys: tine piano': [
    -2.5,
    fm(1, 2),
    secondFm(0.22, 0, 14, 1.3),
    tone(0, 1.6, 0.12, 0.4),
    amplifier(0, 6, 0, 0.25),
    { toneVelocity: 0.9, velocity: 0.8 },
  ],
  'Keys: reed piano': [
    -6,
    fm(2, 1.6),
    secondFm(0.5, 0, 1, 2.2),
    tone(0, 1.2, 0.25, 0.2),
    amplifier(0, 4, 0, 0.12),
    { toneVelocity: 0.9 },
  ],
  'Keys: organ': [
    -10.5,
    fm(2, 0.9),
    secondFm(0.7, -12, 2, 1.2),
    tone(0, 0.25, 0.7, 0.1),
    amplifier(0.004, 0.1, 1, 0.03),
    { velocity: 0, vibrato: 0.05, vibratoRate: 6.6 },
  ],
  'Keys: clav': [
    -3.5,
    { wave1: 'pulse', width1: 0.12, filter: 'lowpass', toneVelocity: 0.8 },
    sweeping(900, 0.4, 34),
    tone(0, 0.35, 0.15, 0.05),
    amplifier(0, 2, 0, 0.03),
  ],
  'Keys: brass': [
    -0.5,
    stack(2, 0.07, 0.6),
    sweeping(520, 0.1, 38),
    tone(0.07, 0.9, 0.6, 0.25),
    amplifier(0.02, 0.5, 0.9, 0.18),
    { sweep: -0.6, sweepTime: 0.12 },
  ],
  'Pluck: bright': [
    4,
    stack(3, 0.12, 0.8),
    second('pulse', 0.4, 12),
    sweeping(420, 0.2, 58),
    tone(0, 0.35, 0, 0.3),
    amplifier(0, 1.2, 0, 0.5),
  ],
  'Pluck: harp': [-4.5, fm(3, 1.1), second('triangle', 0.6, 0), tone(0, 0.5, 0, 0.5), struck(2.4)],
  'Pluck: marimba': [2.5, fm(3, 1.6), secondFm(0.08, 24, 1.5, 1), tone(0, 0.09, 0, 0.09), struck(0.8)],
  'Pluck: bell': [-4.5, fm(3.5, 2.6), secondFm(0.35, 12.06, 1.41, 1.2), tone(0, 4, 0, 4), struck(5)],
  'Pad: warm': [
    -5,
    stack(4, 0.13, 0.8),
    second('triangle', 0.6, -12),
    sweeping(900, 0.1, 12),
    tone(1.2, 3, 0.5, 2),
    amplifier(0.5, 1, 1, 1.6),
    { velocity: 0.4 },
  ],
  'Pad: strings': [
    -5,
    stack(6, 0.15, 1),
    second('saw', 0.35, 12),
    { filter: 'lowpass', cutoff: 3600, vibrato: 0.04 },
    amplifier(0.3, 1, 1, 0.9),
  ],
  'Pad: glass': [
    -4,
    fm(2, 1.4),
    secondFm(0.4, 12, 7, 0.5),
    stack(3, 0.09, 1),
    tone(1.5, 4, 0.4, 2),
    amplifier(0.35, 2, 0.8, 2.2),
    { fmEnvelope: 0.7 },
  ],
  'Pad: sweep': [
    -1,
    stack(5, 0.18, 1),
    sweeping(320, 0.6, 46),
    tone(2.5, 6, 0.2, 2.5),
    amplifier(0.4, 1, 1, 2.2),
    { toneVelocity: 0.2 },
  ],
  'Pad: breath': [
    1,
    { wave1: 'pulse', width1: 0.35, noise: 0.5, filter: 'bandpass', filterTracking: 0.7 },
    stack(4, 0.12, 1),
    sweeping(950, 0.3, 0),
    amplifier(0.45, 1, 1, 1.4),
  ],
  'Drum: kick': [
    6,
    drum(-29, 0.45),
    { filter: 'off', sweep: 34, sweepTime: 0.08, fmIndex1: 1.5 },
    tone(0, 0.02, 0, 0.02),
  ],
  'Drum: snare': [
    1,
    drum(-6, 0.24),
    secondFm(0.35, 4, 1.6, 1),
    { level1: 0.7, noise: 1, sweep: 9, sweepTime: 0.04, filter: 'lowpass' },
    sweeping(6000, 0, 14),
    tone(0, 0.1, 0, 0.1),
  ],
  'Drum: clap': [
    14.5,
    drum(0, 0.25),
    { level1: 0, noise: 1, filter: 'bandpass' },
    sweeping(1150, 0.3, 7),
    tone(0, 0.06, 0, 0.06),
  ],
  'Drum: closed hat': [-2.5, metal(0.08, 7500)],
  'Drum: open hat': [-3, metal(0.7, 6500)],
  'Drum: tom': [
    5.5,
    drum(-12, 0.55),
    { followsKeys: true, play: 'poly', noise: 0.15, sweep: 8, sweepTime: 0.25, filter: 'lowpass' },
    sweeping(500, 0, 40),
    tone(0, 0.06, 0, 0.06),
  ],
};

export const SYNTH_PRESETS: Readonly<Record<string, Preset>> = Object.fromEntries(
  Object.entries(SOUNDS).map(([name, [gainDb, ...parts]]) => [name, Object.assign({}, ...parts, { gainDb })]),
);
