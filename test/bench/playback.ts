// The audio thread's own renderer, driven block by block, with the disk worker's part done between the blocks.
import { compilePlan } from '../../engine/graph/plan.ts';
import { prepareEffects } from '../../engine/graph/prepare.ts';
import { graphUpdate } from '../../engine/graph/update.ts';
import { BlockRenderer } from '../../engine/realtime/audio/block-renderer.ts';
import { liveSettingsOf } from '../../engine/realtime/live-settings.ts';
import { CommandSender } from '../../engine/realtime/rings/command-ring.ts';
import {
  PAGES_AHEAD,
  PageRing,
  listPagesAhead,
  pageFramesAt,
} from '../../engine/realtime/rings/page-ring.ts';
import { SharedClock } from '../../engine/realtime/rings/shared-clock.ts';
import { TelemetryReader } from '../../engine/realtime/telemetry-reader.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { noise } from '../rig/signals.ts';
import { SAMPLE_RATE } from './inputs.ts';

const PAGE_FRAMES = pageFramesAt(SAMPLE_RATE);
/** The pages that are filled at a time, and so the most that is played in one go: 1.4 s. */
const STRETCH_PAGES = 16;
const SWELL_FRAMES = 8 * PAGE_FRAMES;
const RESPONSE_FRAMES = 3 * SAMPLE_RATE;

const music = noise(2 * SWELL_FRAMES, { amplitude: 0.2 }).map(
  (sample, frame) => sample * (1 + 0.8 * Math.sin((2 * Math.PI * frame) / SWELL_FRAMES)),
);
const response = [1, 2].map((seed) =>
  noise(RESPONSE_FRAMES, { seed }).map((sample, frame) => sample * 0.99995 ** frame),
);

/** Every file is stereo. The only one that is read is a convolver's response. */
const lookup = ({ file }) => ({ path: file, channelCount: 2, frames: RESPONSE_FRAMES });
const openResponse = () => ({
  readAt(_fileFrame, channels, _start, frames) {
    channels.forEach((channel, index) => channel.set(response[index].subarray(0, frames)));
    return frames;
  },
});

export class Playback {
  /** Whether the pages that are read from now on hold any sound. */
  hasClips = true;
  readonly stretchBlocks: number;
  readonly #blockFrames: number;
  readonly #commands = new CommandSender();
  readonly #telemetry = new TelemetryReader();
  readonly #renderer: BlockRenderer;
  readonly #rings: PageRing[];
  readonly #input = new Float32Array(0);
  readonly #output: Float32Array;
  #plan = null;
  #page = 0;
  #filledPages = 0;

  /** With `isWatched`, it also does all that an open window asks for: meters, loudness and the spectrum. */
  constructor(tracks, { blockFrames = 256, isWatched = true } = {}) {
    const setup = { sampleRate: SAMPLE_RATE, clock: new SharedClock().memory, commands: this.#commands.link };
    this.#renderer = new BlockRenderer({ ...setup, telemetry: this.#telemetry.memory }, ({ type }) => {
      if (type === 'starved') throw new Error('The benchmark let a track run out of pages.');
    });
    const format = { sampleRate: SAMPLE_RATE, blockFrames, inputChannels: 0, outputChannels: 2 };
    this.#renderer.attach({ format, roundTripFrames: 0, maxFrames: blockFrames });
    this.#blockFrames = blockFrames;
    this.stretchBlocks = (STRETCH_PAGES * PAGE_FRAMES) / blockFrames;
    this.#output = new Float32Array(2 * blockFrames);
    this.#rings = tracks.map(() => Object.assign(PageRing.allocate(2, PAGE_FRAMES), { latestEdition: 1 }));
    this.load(tracks);
    if (isWatched)
      this.#commands.send({ type: 'watch', watch: { strip: null, probes: [], listen: null, compare: null } });
    this.#commands.send({ type: 'roll', run: 1, frame: 0, untilFrame: null, countInFrames: 0, revision: 1 });
  }

  /** Sends the same tracks with other settings, which the next block takes up. */
  load(tracks) {
    const named = tracks.map((track, index) => ({
      id: `t${index}`,
      name: `${index}`,
      clips: [{ file: 'music.wav' }],
      ...track,
    }));
    const session = parseSession({ version: 1, sampleRate: SAMPLE_RATE, tracks: named });
    const plan = compilePlan(session, lookup);
    const rings = plan.feeds.map(({ trackId }, index) => [trackId, this.#rings[index].shared]);
    this.#commands.sendParcel({
      type: 'programme',
      revision: 1,
      update: graphUpdate(this.#plan, plan),
      settings: liveSettingsOf({ session, plan }),
      rings: new Map(this.#plan ? [] : rings),
      prepared: prepareEffects(plan.strips, SAMPLE_RATE, openResponse),
    });
    this.#plan = plan;
  }

  /** Does the other threads' work for the next `stretchBlocks`, all of which must then be played. */
  prepareStretch() {
    const wanted = new Int32Array(PAGES_AHEAD);
    listPagesAhead(wanted, Math.max(0, this.#page - 1) * PAGE_FRAMES, null, PAGE_FRAMES);
    for (this.#page += STRETCH_PAGES; this.#filledPages < this.#page; this.#filledPages++) {
      for (const [index, ring] of this.#rings.entries()) {
        const start = ((this.#filledPages * PAGE_FRAMES) % SWELL_FRAMES) + index * 61;
        const channels = [0, 999].map((offset) => music.subarray(start + offset).subarray(0, PAGE_FRAMES));
        ring.write(this.#filledPages, 1, this.hasClips ? channels : null, wanted);
      }
    }
    this.#telemetry.drain();
  }

  playBlocks(count: number) {
    for (let block = 0; block < count; block++)
      this.#renderer.process(this.#input, this.#output, this.#blockFrames);
  }

  /** Plays whole stretches, and returns each block's time as a part of the time that it lasts. */
  loads(seconds: number) {
    const blockMilliseconds = (1000 * this.#blockFrames) / SAMPLE_RATE;
    const stretches = Math.ceil((seconds * SAMPLE_RATE) / (STRETCH_PAGES * PAGE_FRAMES));
    const loads = new Float64Array(stretches * this.stretchBlocks);
    for (let block = 0; block < loads.length; block++) {
      if (block % this.stretchBlocks === 0) this.prepareStretch();
      const started = performance.now();
      this.playBlocks(1);
      loads[block] = (performance.now() - started) / blockMilliseconds;
    }
    if (this.hasClips && this.#output.every((sample) => sample === 0) && !this.#plan.strips.some(hasEffects))
      throw new Error('The benchmark played silence.');
    return loads;
  }

  /** Plays one stretch, and returns its mean load by the processor's time, which other programs disturb less. */
  stretchLoad() {
    this.prepareStretch();
    const before = process.cpuUsage();
    this.playBlocks(this.stretchBlocks);
    const { user, system } = process.cpuUsage(before);
    return ((user + system) * 1e-6 * SAMPLE_RATE) / (STRETCH_PAGES * PAGE_FRAMES);
  }

  release() {
    this.#commands.send({
      type: 'programme',
      revision: 1,
      update: { tempoBpm: 120, order: [], strips: [] },
      settings: null,
    });
    this.#renderer.catchUp();
    this.#commands.close();
  }
}

const hasEffects = ({ effects }) => effects.length > 0;

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const percentile = (values, part) =>
  values.toSorted((a, b) => a - b)[Math.floor(part * (values.length - 1))];
