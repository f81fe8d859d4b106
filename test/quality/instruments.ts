// Measures the instruments, for their tests and for docs/quality.md.
import { measureLoudness } from '../../engine/dsp/loudness/index.ts';
import { rfft } from '../../engine/dsp/spectral/transform.ts';
import { kaiser } from '../../engine/dsp/spectral/windows.ts';
import { PROGRAM } from '../../engine/effects/note-events.ts';
import { note, play, samplesOf } from '../rig/instruments.ts';
import { peak, rms, toDb } from '../rig/signals.ts';
import { loadFont, playFont, playInFluidSynth } from '../rig/soundfonts.ts';

const RATE = 48_000;
const SIZE = 32_768;
const SETTLING_FRAMES = 8192;
/** Half the width of the window's main lobe. Its side lobes are 140 dB down. */
const LOBE_BINS = 7;
const shape = kaiser(18);
const WINDOW = Float64Array.from({ length: SIZE }, (_, frame) => shape((2 * frame) / SIZE - 1));

export const hertzOfKey = (key) => 440 * 2 ** ((key - 69) / 12);

/** The power that is not at these frequencies, against the power that is, over the whole band. */
export function strayPowerDb(samples, frequenciesHz, sampleRate = RATE) {
  const { real, imaginary } = rfft(WINDOW.map((weight, frame) => weight * samples[SETTLING_FRAMES + frame]));
  const isWanted = new Uint8Array(real.length);
  for (const bin of frequenciesHz.map((hz) => Math.round((hz * SIZE) / sampleRate)))
    isWanted.fill(1, Math.max(0, bin - LOBE_BINS), bin + LOBE_BINS + 1);
  const powers = [0, 0];
  real.forEach((value, bin) => (powers[isWanted[bin]] += value ** 2 + imaginary[bin] ** 2));
  return 10 * Math.log10(powers[0] / powers[1]);
}

export const STEADY = { filter: 'off', attack: 0, decay: 0, sustain: 1, fmEnvelope: 0 };
export const SYNTH_WAVES = {
  Saw: {},
  Square: { wave1: 'pulse' },
  'Pulse of 5%': { wave1: 'pulse', width1: 0.05 },
  Triangle: { wave1: 'triangle' },
  'FM, ratio 1, index 20': { wave1: 'sine', fmIndex1: 20 },
  'FM, ratio 7, index 8': { wave1: 'sine', fmIndex1: 8, fmRatio1: 7 },
  'Saw through a resonant ladder': { filter: 'ladder', cutoff: 12_000, resonance: 0.8 },
};

export function synthAliasingDb(params, key, sampleRate = RATE) {
  const frames = SIZE + SETTLING_FRAMES;
  const [left] = play('synth', note(0, frames, key), frames, {
    params: { ...STEADY, ...params },
    sampleRate,
  });
  const hz = hertzOfKey(key);
  const harmonics = Array.from({ length: Math.floor(sampleRate / 2 / hz) + 1 }, (_, number) => number * hz);
  return strayPowerDb(left, harmonics, sampleRate);
}

/** A tone of 44.1 kHz audio, moved by some semitones. */
export function samplerErrorDb(toneHz, semitones) {
  const frames = SIZE + SETTLING_FRAMES;
  const tone = Float32Array.from({ length: 4 * frames }, (_, frame) =>
    Math.sin((2 * Math.PI * toneHz * frame) / 44_100),
  );
  const inputs = samplesOf({ tone: [tone] }, [{ file: 'tone' }], { sampleRate: 44_100 });
  const [left] = play('sampler', note(0, frames, 60 + semitones), frames, inputs);
  return strayPowerDb(left, [toneHz * 2 ** (semitones / 12)]);
}

/** The loudest 400 ms of one note, which for a bass is C2 and otherwise middle C. */
export function presetLevel(type, name, params) {
  const frames = (name.startsWith('Pad') ? 3 : 1) * RATE;
  const output = play(type, note(0, frames, name.startsWith('Bass') ? 36 : 60), frames, { params });
  const { maxMomentaryLufs } = measureLoudness(output, { sampleRate: RATE });
  return { lufs: maxMomentaryLufs, peakDb: toDb(peak(output[0])) };
}

const SLOT_FRAMES = 2 * RATE;
const HELD_FRAMES = 0.6 * RATE;
const LEVEL_FRAMES = 4800;
const WAVE_FRAMES = 1024;

/** How one note of ours differs from FluidSynth's, which starts it up to a few blocks of 64 frames late. */
export function compareNotes(ours, theirs, start, frames = RATE) {
  const loudest = ours[0]
    .subarray(start, start + frames / 2)
    .reduce((best, value, frame, all) => (Math.abs(value) > Math.abs(all[best]) ? frame : best), 0);
  const from = start + Math.min(loudest, 2 * WAVE_FRAMES);
  const wave = ours[0].subarray(from, from + WAVE_FRAMES);
  const residues = [0, 64, 128, 192, 256].map((lag) =>
    rms(wave.map((value, frame) => value - theirs[0][from + lag + frame])),
  );
  const lag = 64 * residues.indexOf(Math.min(...residues));
  const levels = (channels, first) =>
    channels.flatMap((channel) =>
      Array.from({ length: frames / LEVEL_FRAMES }, (_, step) => first + step * LEVEL_FRAMES).map((at) =>
        toDb(rms(channel.subarray(at, at + LEVEL_FRAMES))),
      ),
    );
  const [ourLevels, theirLevels] = [levels(ours, start), levels(theirs, start + lag)];
  const floor = Math.max(...theirLevels) - 30;
  const gaps = theirLevels.map((level, step) =>
    Math.max(level, ourLevels[step]) > floor ? Math.abs(level - ourLevels[step]) : 0,
  );
  return { levelDb: Math.max(...gaps), waveDb: toDb(Math.min(...residues) / rms(wave)) };
}

/** Plays each [program, key, velocity] of a font in both players. */
export async function compareWithFluidSynth(notes, { file = '', drums = false } = {}) {
  const events = notes.flatMap(([program, key, velocity], index) => [
    [index * SLOT_FRAMES, PROGRAM, program],
    ...note(index * SLOT_FRAMES, HELD_FRAMES, key, velocity),
    [(index + 0.75) * SLOT_FRAMES, 0xb0, 120, 0],
  ]);
  const frames = notes.length * SLOT_FRAMES;
  const font = await loadFont(file, new Set(notes.map(([program]) => program)), drums ? 128 : 0);
  const ours = playFont(font, events, frames);
  const theirs = playInFluidSynth(file, events, frames, drums ? 9 : 0);
  return notes.map((_, index) => compareNotes(ours, theirs, index * SLOT_FRAMES));
}
