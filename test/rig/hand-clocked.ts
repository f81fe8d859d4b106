// The audio and disk workers' code in this thread, clocked by hand, so that a test sees every frame.
import { onTestFinished } from 'vitest';
import { dummyStream } from '../../engine/devices/dummy.ts';
import { changedFeeds, graphUpdate } from '../../engine/graph/update.ts';
import { BlockRenderer } from '../../engine/realtime/audio/block-renderer.ts';
import { PageFiller } from '../../engine/realtime/disk/page-filler.ts';
import { liveSettingsOf } from '../../engine/realtime/live-settings.ts';
import { CommandSender } from '../../engine/realtime/rings/command-ring.ts';
import { PageRing } from '../../engine/realtime/rings/page-ring.ts';
import { SharedClock } from '../../engine/realtime/rings/shared-clock.ts';
import { TelemetryReader } from '../../engine/realtime/telemetry-reader.ts';
import { MemoryDesk } from './sessions.ts';

export class HandClocked {
  clock = new SharedClock();
  commands = new CommandSender();
  telemetry = new TelemetryReader();
  reports = [];
  rings = new Map();
  plan = null;
  isDiskStalled = false;
  /** All that the first output has played, by stream frame. */
  heard = [];
  /** The first input's sample at a stream frame. */
  inputAt = () => 0;

  constructor(json, files, blockFrames = 300) {
    const shape = { sampleRate: 48_000, blockFrames, inputChannels: 2, outputChannels: 2 };
    const rings = {
      clock: this.clock.memory,
      commands: this.commands.link,
      telemetry: this.telemetry.memory,
    };
    this.blockFrames = blockFrames;
    this.desk = new MemoryDesk(json, files);
    this.filler = new PageFiller(4096, this.desk.open, (text) =>
      this.reports.push({ type: 'problem', text }),
    );
    this.renderer = new BlockRenderer({ ...shape, ...rings }, (report) => this.reports.push(report));
    this.renderer.attach(dummyStream(shape));
    this.load();
    onTestFinished(() => this.commands.close());
  }

  load() {
    const { plan, session } = this.desk;
    const rings = new Map();
    const changed = changedFeeds(this.plan, plan).map((feed) => {
      const ring = this.rings.get(feed.trackId) ?? PageRing.allocate(feed.channelCount, 4096);
      if (!this.rings.has(feed.trackId)) rings.set(feed.trackId, ring.shared);
      this.rings.set(feed.trackId, ring);
      return { plan: feed, edition: ++ring.latestEdition, ring: ring.shared };
    });
    this.filler.setFeeds(changed, []);
    const settings = liveSettingsOf({ plan, session });
    this.send({ type: 'programme', revision: 1, update: graphUpdate(this.plan, plan), settings, rings });
    this.plan = plan;
  }

  edit(edit) {
    this.desk.edit(edit);
    this.load();
  }

  send(command) {
    this.commands.sendParcel(command);
  }

  run(frames) {
    const { blockFrames } = this;
    const output = new Float32Array(2 * blockFrames);
    for (let done = 0; done < frames; done += blockFrames) {
      const start = this.renderer.streamFrame;
      const input = output.map((_, index) => (index % 2 === 0 ? this.inputAt(start + index / 2) : 0));
      while (!this.isDiskStalled && this.filler.fillNext(this.clock.read()));
      this.renderer.process(input, output, blockFrames);
      for (let frame = 0; frame < blockFrames; frame++) this.heard[start + frame] = output[2 * frame];
    }
  }

  /** Starts a run and plays on. Returns the stream frame at which its first frame is heard. */
  roll(frames, run = {}) {
    const command = {
      type: 'roll',
      run: 1,
      frame: 0,
      untilFrame: null,
      countInFrames: 0,
      revision: 1,
      ...run,
    };
    this.send(command);
    this.run(frames);
    return this.clock.legsFrom(0).find((leg) => leg.run === command.run)?.streamFrame;
  }

  between(start, frames) {
    return Float32Array.from(this.heard.slice(start, start + frames));
  }
}
