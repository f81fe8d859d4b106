// All the render threads' code on one core, driven block by block, with the disk worker's part done between stretches.
import { NO_WATCH } from '../../engine/graph/plan-types.ts';
import { pageFramesAt } from '../../engine/realtime/rings/page-ring.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { HandClocked } from '../rig/hand-clocked.ts';
import { noise } from '../rig/signals.ts';
import { SAMPLE_RATE } from './inputs.ts';

/** The most that is played between two turns of the disk: 1.4 s. */
const STRETCH_FRAMES = 16 * pageFramesAt(SAMPLE_RATE);
const SWELL_FRAMES = STRETCH_FRAMES / 2;

const files = {
  'music.wav': [1, 2].map((seed) =>
    noise(SWELL_FRAMES, { seed, amplitude: 0.2 }).map(
      (sample, frame) => sample * (1 + 0.8 * Math.sin((2 * Math.PI * frame) / SWELL_FRAMES)),
    ),
  ),
  'response.wav': [1, 2].map((seed) =>
    noise(3 * SAMPLE_RATE, { seed }).map((sample, frame) => sample * 0.99995 ** frame),
  ),
};

function sessionOf(tracks, hasClips = true) {
  const clip = { file: 'music.wav', length: 3600 * SAMPLE_RATE, loop: { start: 0, end: SWELL_FRAMES } };
  const named = tracks.map((track, index) => ({
    name: `${index}`,
    clips: [{ ...clip, offset: index * 61, mute: !hasClips }],
    ...track,
  }));
  return { version: 1, sampleRate: SAMPLE_RATE, tracks: named };
}

export class Playback {
  readonly stretchBlocks: number;
  readonly #desk: HandClocked;
  readonly #blockFrames: number;
  readonly #input = new Float32Array(0);
  #tracks;
  #frame = 0;

  /** With `isWatched`, it also does all that an open window asks for: meters, loudness and the spectrum. */
  constructor(tracks, { blockFrames = 256, isWatched = true } = {}) {
    const format = { sampleRate: SAMPLE_RATE, blockFrames, inputChannels: 0, outputChannels: 2 };
    const timing = { maxFrames: blockFrames, minLeadFrames: blockFrames, roundTripFrames: 0 };
    const stream = { format, ...timing, write() {}, setMonitor() {} };
    this.#desk = new HandClocked(sessionOf(tracks), files, { stream, threads: 1 });
    this.#desk.watch = isWatched ? NO_WATCH : null;
    this.#desk.load();
    this.#desk.send({ type: 'roll', run: 1, frame: 0, untilFrame: null, countInFrames: 0 });
    this.#tracks = tracks;
    this.#blockFrames = blockFrames;
    this.stretchBlocks = STRETCH_FRAMES / blockFrames;
  }

  /** Sends the same tracks with other settings, which the next block takes up. */
  load(tracks, hasClips = true) {
    const { desk } = this.#desk;
    this.#tracks = tracks;
    desk.session = parseSession(sessionOf(tracks, hasClips));
    desk.load();
    this.#desk.load();
  }

  endClips() {
    this.load(this.#tracks, false);
  }

  /** Does the other threads' work for the next `stretchBlocks`. */
  prepareStretch() {
    const desk = this.#desk;
    desk.fillPages();
    for (const reader of desk.readers) reader.drain(this.#frame);
    if (desk.clock.dropouts > 0) throw new Error('The benchmark let a track run out of pages.');
  }

  playBlocks(count: number) {
    for (let block = 0; block < count; block++, this.#frame += this.#blockFrames) {
      this.#desk.conductor.advance(this.#frame, this.#input, this.#blockFrames);
      this.#desk.servePool();
    }
  }

  /** Plays whole stretches, and returns each block's time as a part of the time that it lasts. */
  loads(seconds: number) {
    const blockMilliseconds = (1000 * this.#blockFrames) / SAMPLE_RATE;
    const loads = new Float64Array(Math.ceil((seconds * SAMPLE_RATE) / STRETCH_FRAMES) * this.stretchBlocks);
    for (let block = 0; block < loads.length; block++) {
      if (block % this.stretchBlocks === 0) this.prepareStretch();
      const started = performance.now();
      this.playBlocks(1);
      loads[block] = (performance.now() - started) / blockMilliseconds;
    }
    if (this.#desk.clock.legsFrom(0).length === 0) throw new Error('The benchmark never started to play.');
    return loads;
  }

  /** Plays one stretch, and returns its mean load by the processor's time, which other programs disturb less. */
  stretchLoad() {
    this.prepareStretch();
    const before = process.cpuUsage();
    this.playBlocks(this.stretchBlocks);
    const { user, system } = process.cpuUsage(before);
    return ((user + system) * 1e-6 * SAMPLE_RATE) / STRETCH_FRAMES;
  }

  release() {
    this.load([]);
    this.playBlocks(1);
    this.#desk.close();
  }
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const percentile = (values, part) =>
  values.toSorted((a, b) => a - b)[Math.floor(part * (values.length - 1))];
