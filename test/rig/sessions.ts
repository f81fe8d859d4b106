// Sessions whose audio lives in memory, rendered through the graph with no file or thread in between.
import { tempoMapOf } from '../../engine/tempo/tempo-map.ts';
import { ClipPlayer } from '../../engine/graph/clip-player.ts';
import { Clock } from '../../engine/graph/clock.ts';
import { Graph } from '../../engine/graph/graph.ts';
import { outputsOf } from '../../engine/graph/outputs.ts';
import { compilePlan } from '../../engine/graph/plan.ts';
import { prepareEffects } from '../../engine/graph/prepare.ts';
import { applyEdit } from '../../engine/session/edits/apply.ts';
import { parseSession } from '../../engine/session/parse.ts';

/** A graph that plays `json`, whose clips name the entries of `files`: lists of channels. */
export class MemoryDesk {
  frame = 0;
  plan = null;
  players = new Map();

  constructor(json, files) {
    this.files = files;
    this.session = parseSession({ version: 1, ...json });
    const feed = {
      read: (id, channels, frame, frames) => this.players.get(id).read(channels, frame, frames),
    };
    this.clock = new Clock(this.session.sampleRate);
    this.graph = new Graph(this.clock, feed);
    this.load();
  }

  open = ({ path }) => ({
    readAt: (fileFrame, channels, start, frames) => {
      const parts = this.files[path].map((channel) => channel.subarray(fileFrame, fileFrame + frames));
      parts.forEach((part, index) => channels[index].set(part, start));
      return parts[0].length;
    },
  });

  lookup = ({ file }) =>
    this.files[file] && {
      path: file,
      channelCount: this.files[file].length,
      frames: this.files[file][0].length,
    };

  load() {
    const plan = compilePlan(this.session, this.lookup);
    this.players = new Map(plan.feeds.map((feed) => [feed.trackId, new ClipPlayer(feed, this.open)]));
    this.clock.tempo = tempoMapOf(plan);
    this.prepared = prepareEffects(plan.strips, plan.sampleRate, this.open);
    this.graph.apply(plan.strips, outputsOf(plan.strips), this.prepared);
    this.plan = plan;
  }

  edit(edit) {
    this.session = applyEdit(this.session, edit);
    this.load();
  }

  /** The next frames, of the master unless `take` picks other channels. */
  play(frames, { blocks = () => 256, take = () => this.graph.outputs.channelsOf('master') } = {}) {
    let output;
    for (let done = 0; done < frames;) {
      const count = Math.min(blocks(), frames - done);
      this.graph.render(this.frame, count);
      const channels = take(count);
      output ??= channels.map(() => new Float32Array(frames));
      channels.forEach((channel, index) => output[index].set(channel.subarray(0, count), done));
      done += count;
      this.frame += count;
    }
    return output;
  }
}

/** The first frames of the master, with the latency taken out. */
export function mix(json, files, frames, options) {
  const desk = new MemoryDesk(json, files);
  const { latencyFrames } = desk.graph.outputs;
  const output = desk.play(frames + latencyFrames, options).map((channel) => channel.subarray(latencyFrames));
  desk.graph.release();
  return output;
}

export const trackOf = (name, file, settings = {}) => ({ name, clips: [{ file }], ...settings });

export const signal = (frames, valueAt) =>
  Float32Array.from({ length: frames }, (_, frame) => valueAt(frame));
