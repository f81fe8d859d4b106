// Damages a voice in known ways, and measures what each repair leaves.
import { execFileSync } from 'node:child_process';
import { applyEffect } from '../../engine/effects/standalone.ts';
import { fromDb, rms, seededRandom, toDb } from '../rig/signals.ts';
import { deinterleave } from '../rig/tools.ts';

const RATE = 48000;
const RAW = ['-f', 'f32le', '-ar', String(RATE), '-ac', '1'];
const VOICE_DB = -24;

const runFfmpeg = (args, input?) =>
  deinterleave(
    execFileSync('ffmpeg', ['-v', 'error', ...args, ...RAW, '-'], { input, maxBuffer: 2 ** 30 }),
    1,
  )[0];

function atLevel(samples, levelDb) {
  const gain = fromDb(levelDb) / rms(samples);
  return samples.map((sample) => sample * gain);
}

export const readVoice = (path) => atLevel(runFfmpeg(['-i', path, '-t', '15']), VOICE_DB);

/** Syllables of gliding pitch and changing formants, with a little breath, and a pause after every fourth. */
export function syntheticVoice(seconds) {
  const random = seededRandom(5);
  const samples = new Float32Array(seconds * RATE);
  for (let start = 0.2 * RATE, count = 1; start < samples.length; count++) {
    const frames = Math.round((0.15 + 0.2 * random()) * RATE);
    const [pitchHz, glide] = [100 + 80 * random(), 0.4 * random() - 0.2];
    const formantsHz = [300 + 500 * random(), 1000 + 1200 * random(), 2700];
    const gains = Array.from({ length: 24 }, (_, index) =>
      formantsHz.reduce(
        (sum, hz) => sum + 1 / (index + 1) / Math.hypot(1, ((index + 1) * pitchHz - hz) / 90),
        0,
      ),
    );
    for (let frame = 0, phase = 0; frame < frames && start + frame < samples.length; frame++) {
      phase += (2 * Math.PI * pitchHz * (1 + (glide * frame) / frames)) / RATE;
      const voiced = gains.reduce((sum, gain, index) => sum + gain * Math.sin((index + 1) * phase), 0);
      samples[start + frame] = Math.sin((Math.PI * frame) / frames) * (voiced + 0.01 * (random() - 0.5));
    }
    start += frames + (count % 4 === 0 ? 0.4 * RATE : 0);
  }
  return atLevel(samples, VOICE_DB);
}

function hiss(frames) {
  const random = seededRandom(2);
  const samples = new Float32Array(frames).map(() => random() + random() + random() + random() - 2);
  return atLevel(samples, VOICE_DB - 15);
}

/** A rumble that swells and fades, as of wind or traffic. */
function gusts(frames) {
  let low = 0;
  const swell = (frame) => fromDb(12 * Math.sin((2 * Math.PI * frame) / RATE / 1.7));
  return atLevel(
    hiss(frames).map((sample, frame) => (low += 0.1 * (sample - low)) * swell(frame)),
    VOICE_DB - 5,
  );
}

/** Short bursts at uneven times, as of typing. */
function clatter(frames) {
  const random = seededRandom(4);
  let level = 0;
  const bursts = hiss(frames).map((sample) => sample * (level = random() < 4 / RATE ? 1 : 0.999 * level));
  return atLevel(bursts, VOICE_DB - 5);
}

const HARMONICS = [1, 2, 3, 4, 5, 6, 7, 8];

function hum(frames, driftHz) {
  let phase = 0;
  const samples = new Float32Array(frames).map((_, frame) => {
    phase += (2 * Math.PI * (50 + driftHz * Math.sin((2 * Math.PI * frame) / RATE / 20))) / RATE;
    return HARMONICS.reduce((sum, number) => sum + Math.sin(number * phase + number ** 2) / number, 0);
  });
  return atLevel(samples, VOICE_DB - 10);
}

function clicks(frames) {
  const random = seededRandom(3);
  const samples = new Float32Array(frames);
  for (let start = 5000; start < frames - 5000; start += Math.round(2000 + 8000 * random())) {
    const [length, height] = [
      1 + Math.floor(24 * random()),
      (0.1 + 0.4 * random()) * Math.sign(random() - 0.5),
    ];
    const angle = 2 * random();
    for (let frame = 0; frame < length; frame++)
      samples[start + frame] = height * Math.exp((-2 * frame) / length) * Math.cos(angle * frame);
  }
  return samples;
}

const notches = [0.5, 1, 2, 4].map((widthHz) =>
  HARMONICS.map((number) => `bandreject=f=${50 * number}:t=h:w=${widthHz}:r=f64`).join(),
);

const afftdn = [
  'nf=-40:nr=15',
  'nf=-35:nr=15',
  'nf=-30:nr=15',
  'nf=-35:nr=30',
  'nf=-40:nr=15:tn=1',
  'nf=-20:nr=30',
].map((options) => `afftdn=${options}`);

/** Each with the settings of FFmpeg that are tried, of which the best counts. */
export const DAMAGES = [
  { name: 'Hiss', type: 'denoise', make: hiss, peers: afftdn },
  { name: 'Hiss', type: 'speech-denoise', make: hiss, peers: afftdn },
  { name: 'Gusts', type: 'speech-denoise', make: gusts, peers: afftdn },
  { name: 'Clatter', type: 'speech-denoise', make: clatter, peers: afftdn },
  { name: 'Steady hum', type: 'dehum', make: (frames) => hum(frames, 0), peers: notches },
  { name: 'Drifting hum', type: 'dehum', make: (frames) => hum(frames, 0.05), peers: notches },
  { name: 'Clicks', type: 'declick', make: clicks, peers: ['adeclick', 'adeclick=t=4', 'adeclick=t=8'] },
];

/** The error against the clean voice, in dB relative to it, leaving out the last 0.1 s. */
function errorDb(output, voice, lag = 0) {
  const error = voice.subarray(0, -RATE / 10).map((sample, frame) => output[frame + lag] - sample);
  return toDb(rms(error) / rms(voice));
}

/** `afftdn` plays 25 ms late, and is not marked down for that. */
const lagOf = (filter) => (filter.startsWith('afftdn') ? RATE / 40 : 0);

export function judgeRepair(voice, { type, make, peers }) {
  const damaged = make(voice.length).map((sample, frame) => sample + voice[frame]);
  const repair = (samples) => applyEffect(type, [samples], { sampleRate: RATE })[0];
  const peerErrorDb = (filter) =>
    errorDb(runFfmpeg([...RAW, '-i', '-', '-af', filter], Buffer.from(damaged.buffer)), voice, lagOf(filter));
  return {
    damagedDb: errorDb(damaged, voice),
    repairedDb: errorDb(repair(damaged), voice),
    peerDb: Math.min(...peers.map(peerErrorDb)),
    harmDb: errorDb(repair(voice), voice),
  };
}
