// Judges a stretcher, which is `(channels, { factor, semitones, keepFormants }) => channels`, on generated sounds.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { stretchTime } from '../../engine/dsp/granular/index.ts';
import { rfft } from '../../engine/dsp/spectral/index.ts';
import { stretchStudio } from '../../engine/dsp/stretch/studio-stretcher.ts';
import { amplitudeAt, noise, rms, seededRandom, sine, toDb } from '../rig/signals.ts';
import { ffmpegRead, scratchFolder, soxWrite } from '../rig/tools.ts';

const RATE = 48000;
const ratioOf = ({ semitones = 0 }) => 2 ** (semitones / 12);
const sum = (values) => values.reduce((total, value) => total + value, 0);
const mixed = (sounds) => sounds[0].map((_, frame) => sum(sounds.map((sound) => sound[frame])));
const powerDb = (ratio) => 10 * Math.log10(ratio + 1e-12);

export const studio = (input, { factor = 1, ...pitch }) =>
  stretchStudio(input, factor, { sampleRate: RATE, ...pitch });

export const grains = (input, { factor }) => stretchTime(input, factor, { sampleRate: RATE });

export function rubberBand(input, { factor = 1, semitones = 0, keepFormants = false }) {
  const [from, to] = ['in.wav', 'out.wav'].map((name) => join(scratchFolder(), name));
  const flags = [
    '-q',
    '-3',
    '--centre-focus',
    '-t',
    factor,
    '-p',
    semitones,
    ...(keepFormants ? ['-F'] : []),
  ];
  execFileSync('rubberband', [...flags.map(String), soxWrite(from, input), to], { stdio: 'ignore' });
  return ffmpegRead(to, input.length);
}

function powerSpectrum(samples) {
  const weights = [0.35875, -0.48829, 0.14128, -0.01168];
  const windowAt = (turn) =>
    sum(weights.map((weight, order) => weight * Math.cos(2 * Math.PI * order * turn)));
  const { real, imaginary } = rfft(samples.map((sample, frame) => sample * windowAt(frame / samples.length)));
  return real.map((part, bin) => part ** 2 + imaginary[bin] ** 2);
}

export const CHORDS = {
  close: [261.63, 329.63, 392, 493.88],
  low: [82.41, 123.47, 164.81, 207.65, 246.94, 329.63],
};

const chordOf = (notes, frames, amplitude) =>
  mixed(notes.map((hz, phase) => sine(hz, frames, { amplitude, phase })));

/** The power more than 2.5 Hz from the notes of a steady chord, against the power on them. */
export function chordSidebandsDb(stretcher, change, notes = CHORDS.close) {
  const frames = Math.round((3 * RATE) / (change.factor ?? 1));
  const [output] = stretcher([chordOf(notes, frames, 0.12)], change);
  const power = powerSpectrum(output.subarray(RATE / 2, 2.5 * RATE));
  const isOn = (bin) => notes.some((hz) => Math.abs(bin / 2 - hz * ratioOf(change)) < 2.5);
  return powerDb(sum(power.filter((_, bin) => !isOn(bin))) / sum(power.filter((_, bin) => isOn(bin))));
}

/** Bursts of noise that die in 2 ms, at uneven times over a quiet chord. */
export function hitsOverChord() {
  const random = seededRandom(3);
  const samples = chordOf(CHORDS.close, 3 * RATE, 0.05);
  const starts = Array.from({ length: 12 }, (_, hit) =>
    Math.round((0.2 + 0.22 * hit + 0.08 * random()) * RATE),
  );
  for (const [seed, start] of starts.entries())
    noise(960, { seed: seed + 1 }).forEach(
      (sample, age) => (samples[start + age] += sample * Math.exp(-age / 100)),
    );
  return { samples, starts };
}

/** When a tenth, a half and nine tenths of the treble within 40 ms of a frame have passed, in ms from it. */
export function trebleAround(samples, frame) {
  const reach = 0.04 * RATE;
  const energies = Array.from({ length: 2 * reach }, (_, index) => {
    const at = Math.round(frame) - reach + index;
    return (samples[at - 1] - 2 * samples[at] + samples[at + 1]) ** 2;
  });
  const total = sum(energies);
  const timeOf = (share) => {
    let passed = 0;
    return ((energies.findIndex((energy) => (passed += energy) >= share * total) - reach) * 1000) / RATE;
  };
  const earlyDb = powerDb(sum(energies.slice(0, reach - 0.002 * RATE)) / total);
  return { startMs: timeOf(0.1), widthMs: timeOf(0.9) - timeOf(0.1), earlyDb };
}

/**
 * The worst of the hits: how far its start is from its due time, how wide it is, and how much comes early. Also
 * how much of the worst note stays in phase through them all.
 */
export function judgeHits(stretcher, change) {
  const { samples, starts } = hitsOverChord();
  const [output] = stretcher([samples], change);
  const hits = starts.map((start) => trebleAround(output, start * (change.factor ?? 1)));
  const worst = (figure) => Math.max(...hits.map(figure));
  return {
    timingMs: worst(({ startMs }) => Math.abs(startMs)),
    widthMs: worst(({ widthMs }) => widthMs),
    earlyDb: worst(({ earlyDb }) => earlyDb),
    heldShare: Math.min(...CHORDS.close.map((hz) => amplitudeAt(output, hz * ratioOf(change)) / 0.05)),
  };
}

/** The level of an "ah" at a frequency. */
function vowelGain(hz) {
  const resonance = (centre, width) => 1 / Math.hypot(1 - (hz / centre) ** 2, (hz * width) / centre ** 2);
  return (
    (resonance(750, 160) * resonance(1250, 180) * resonance(2700, 250) * (1 + (hz / 1500) ** 4)) /
    (1 + hz / 300)
  );
}

const VOWEL_GAINS = Float64Array.from({ length: RATE / 2 }, (_, hz) => vowelGain(hz));

export function sing(pitchAt, frames, harmonics = 20) {
  let phase = 0;
  return Float32Array.from({ length: frames }, (_, frame) => {
    const hz = pitchAt(frame / RATE);
    let sample = 0;
    phase += (2 * Math.PI * hz) / RATE;
    for (let order = 1; order <= harmonics; order++)
      sample += VOWEL_GAINS[Math.round(order * hz)] * Math.sin(order * phase);
    return 0.04 * sample;
  });
}

/** Glides up a fifth and back, with a vibrato of 50 cents at 5.5 Hz. */
const melody = (seconds) =>
  196 * 2 ** ((3.5 - 3.5 * Math.cos(Math.PI * seconds) + 0.5 * Math.sin(2 * Math.PI * 5.5 * seconds)) / 12);

/** Follows the phase of a harmonic that should be at `hzAt`, and gives how far off it is, in cents, every 10 ms. */
export function centsOff(samples, hzAt) {
  let phase = 0;
  const phases = Float64Array.from(
    samples,
    (_, frame) => (phase += (2 * Math.PI * hzAt(frame / RATE)) / RATE),
  );
  const angleAt = (centre) => {
    const reach = Math.round((2 * RATE) / hzAt(centre / RATE));
    let [real, imaginary] = [0, 0];
    for (let frame = centre - reach; frame < centre + reach; frame++) {
      const weighted = samples[frame] * (1 + Math.cos((Math.PI * (frame - centre)) / reach));
      real += weighted * Math.cos(phases[frame]);
      imaginary -= weighted * Math.sin(phases[frame]);
    }
    return Math.atan2(imaginary, real);
  };
  const cents = [];
  for (let frame = 0.2 * RATE; frame < samples.length - 0.2 * RATE; frame += 480) {
    const turns = (angleAt(frame + 240) - angleAt(frame - 240)) / (2 * Math.PI);
    cents.push(1200 * Math.log2(1 + (100 * (turns - Math.round(turns))) / hzAt(frame / RATE)));
  }
  return cents;
}

/** How far a sung line's pitch is from where it should be, as a root mean square in cents. */
export function sungPitchCents(stretcher, change) {
  const [output] = stretcher([sing(melody, 2 * RATE)], change);
  return rms(centsOff(output, (seconds) => ratioOf(change) * melody(seconds / (change.factor ?? 1))));
}

/** How far the harmonics of a transposed vowel, up to 3 kHz, lie from the vowel's envelope: an RMS in dB. */
export function formantErrorDb(stretcher, change) {
  const [output] = stretcher([sing(() => 147, RATE, 60)], change);
  const pitchHz = 147 * ratioOf(change);
  const errors = Array.from({ length: Math.floor(3000 / pitchHz) }, (_, index) => {
    const hz = (index + 1) * pitchHz;
    return toDb(amplitudeAt(output.subarray(0.4 * RATE, 0.6 * RATE), hz) / vowelGain(hz));
  });
  return rms(errors.map((error) => error - sum(errors) / errors.length));
}

/** With the right channel at -0.5 times the left: what is left when that is cancelled, against the left. */
export function imageErrorDb(stretcher, change) {
  const sound = mixed([hitsOverChord().samples.subarray(0, RATE), sing(melody, RATE)]);
  const [left, right] = stretcher([sound, sound.map((sample) => -0.5 * sample)], change);
  return toDb(rms(left.map((sample, frame) => sample + 2 * right[frame])) / rms(left) + 1e-7);
}

/** How much louder steady noise comes out. Transposing it up would lose its top, so only stretch it. */
export function noiseLevelDb(stretcher, change) {
  const input = noise(RATE, { amplitude: 0.2 });
  return toDb(rms(stretcher([input], change)[0]) / rms(input));
}
