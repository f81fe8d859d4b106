// A graph driven block by block, as the audio thread drives it, with its tracks' audio already in memory.
import { Graph } from '../../engine/graph/graph.ts';
import { compilePlan } from '../../engine/graph/plan.ts';
import { prepareEffects } from '../../engine/graph/prepare.ts';
import { kernels } from '../../engine/kernels/instance.ts';
import { MemoryScope, allocateChannels } from '../../engine/kernels/memory.ts';
import { parseSession } from '../../engine/session/parse.ts';
import { noise } from '../rig/signals.ts';
import { SAMPLE_RATE } from './inputs.ts';

/** Each track loops this many frames of its own. */
const LOOP_FRAMES = 32_768;
const RESPONSE_FRAMES = 3 * SAMPLE_RATE;

const music = noise(2 * LOOP_FRAMES, { amplitude: 0.2 }).map(
  (sample, frame) => sample * (1 + 0.8 * Math.sin((2 * Math.PI * frame) / LOOP_FRAMES)),
);

/** Every file is stereo. The only one that is read is a convolver's response, which is decaying noise. */
const lookup = ({ file }) => ({ path: file, channelCount: 2, frames: RESPONSE_FRAMES });
const responseReader = {
  readAt(_fileFrame, channels, _start, frames) {
    channels.forEach((channel, seed) =>
      channel.set(noise(frames, { seed: seed + 1 }).map((sample, frame) => sample * 0.99995 ** frame)),
    );
    return frames;
  },
};

export class Playback {
  /** From this frame on, the tracks have no clips. */
  silentFrom = 2 ** 29;
  frame = 0;
  readonly blockFrames: number;
  readonly #memory = new MemoryScope();
  readonly #loops = new Map<string, Float32Array[]>();
  readonly #device: Float32Array[];
  readonly #graph: Graph;

  constructor(tracks, blockFrames: number) {
    const named = tracks.map((track, index) => ({
      name: `${index}`,
      clips: [{ file: 'music.wav' }],
      ...track,
    }));
    const plan = compilePlan(parseSession({ version: 1, sampleRate: SAMPLE_RATE, tracks: named }), lookup);
    for (const [index, { trackId }] of plan.feeds.entries()) {
      const loop = this.#memory.run(() => allocateChannels(2, LOOP_FRAMES));
      loop.forEach((channel, side) =>
        channel.set(music.subarray(index * 61 + side * 999).subarray(0, LOOP_FRAMES)),
      );
      this.#loops.set(trackId, loop);
    }
    this.blockFrames = blockFrames;
    this.#device = this.#memory.run(() => allocateChannels(2, blockFrames));
    this.#graph = new Graph(SAMPLE_RATE, this);
    this.#graph.enableMeters();
    const update = { tempoBpm: plan.tempoBpm, order: plan.strips.map(({ id }) => id), strips: plan.strips };
    this.#graph.apply(
      update,
      prepareEffects(plan.strips, SAMPLE_RATE, () => responseReader),
    );
  }

  /** The graph's feed. */
  read(trackId, channels, frame, frames) {
    const isSounding = frame < this.silentFrom;
    const loop = this.#loops.get(trackId);
    for (let index = 0; index < channels.length; index++) {
      const target = channels[index].byteOffset;
      if (isSounding) kernels().copy(target, loop[index].byteOffset + (frame % LOOP_FRAMES) * 4, frames);
      else kernels().clear(target, frames);
    }
    return isSounding;
  }

  playBlocks(count: number) {
    for (let block = 0; block < count; block++) {
      this.#graph.render(this.frame, this.blockFrames);
      this.#graph.mixToDevice(this.#device, this.blockFrames);
      this.frame += this.blockFrames;
    }
  }

  /** Plays on, and returns each block's time as a part of the time that it lasts. */
  loads(seconds: number) {
    const blockMilliseconds = (1000 * this.blockFrames) / SAMPLE_RATE;
    return Float64Array.from({ length: (1000 * seconds) / blockMilliseconds }, () => {
      const started = performance.now();
      this.playBlocks(1);
      return (performance.now() - started) / blockMilliseconds;
    });
  }

  release() {
    this.#graph.release();
    this.#memory.release();
  }
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const percentile = (values, part) =>
  values.toSorted((a, b) => a - b)[Math.floor(part * (values.length - 1))];
