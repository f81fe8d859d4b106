import { Clock } from '../../graph/clock.ts';
import type { PreparedEffects, Watch } from '../../graph/plan-types.ts';
import { connectPipes } from '../../plugins/pipes.ts';
import type { Group } from '../../scheduler/group.ts';
import { Pace } from '../../scheduler/pace.ts';
import { Share } from '../../scheduler/share.ts';
import { TempoMap } from '../../tempo/tempo-map.ts';
import { Patchbay } from '../outboard/patchbay.ts';
import type { RenderReport, RenderSetup, ShareCommand } from '../protocol.ts';
import type { ValueEvent } from '../rings/command-ring.ts';
import { MonitorClock } from '../rings/monitor-clock.ts';
import { Readiness } from '../rings/readiness.ts';
import { SharedClock } from '../rings/shared-clock.ts';
import { SpanLog } from '../rings/span-log.ts';
import { LiveFeed } from './live-feed.ts';
import { StripGauges } from './strip-gauges.ts';

/** Short enough that a monitored strip on the same thread never waits long for its turn. */
const BLOCK_FRAMES = 1024;

/** One thread's share of playback: its groups, their tracks' audio, and their meters. */
export class Player {
  readonly pace: Pace;
  readonly spans: SpanLog;
  readonly monitorClock: MonitorClock;
  readonly readiness: Readiness;
  readonly sharedClock: SharedClock;
  readonly share: Share;
  readonly patchbay: Patchbay;
  /** Made when something is first watched, which the command line never does. */
  gauges: StripGauges | null = null;
  readonly #setup: RenderSetup;
  readonly #clock: Clock;
  readonly #feed: LiveFeed;
  readonly #report: (report: RenderReport) => void;
  #prepared: PreparedEffects = new Map();

  constructor(
    setup: RenderSetup,
    report: (report: RenderReport) => void,
    onBlock?: (group: Group, frames: number) => void,
  ) {
    connectPipes();
    this.#setup = setup;
    this.#report = report;
    this.pace = new Pace(setup.pace);
    this.spans = new SpanLog(setup.spans);
    this.monitorClock = new MonitorClock(setup.monitorClock);
    this.readiness = new Readiness(setup.readiness);
    this.sharedClock = new SharedClock(setup.clock);
    this.#clock = new Clock(setup.sampleRate, this.spans);
    this.#clock.outboard = this.patchbay = new Patchbay(this.#clock, this.spans);
    this.#feed = new LiveFeed(this.spans, this.monitorClock);
    this.share = new Share({
      thread: setup.thread,
      pace: this.pace,
      clock: this.#clock,
      feed: this.#feed,
      blockFrames: BLOCK_FRAMES,
      onBlock: (group, frames) => {
        this.gauges?.measure(group, frames);
        onBlock?.(group, frames);
      },
    });
  }

  obey(command: ShareCommand | ValueEvent): void {
    if (command.type === 'value') return this.share.groupOf(command.group)?.adjust(command.strip, command);
    const { settings, update, pages, inputs, prepared, ticket } = command;
    this.#prepared = prepared ?? this.#prepared;
    this.#clock.tempo = new TempoMap(settings.tempo, this.#setup.sampleRate);
    this.#feed.set(pages, settings, inputs);
    this.patchbay.delays = settings.delays ?? this.patchbay.delays;
    this.patchbay.sends = command.sends;
    this.patchbay.returns = inputs;
    this.share.apply(update, this.#prepared, this.pace.horizon.load());
    if (settings.watch) this.#watch(settings.watch, settings.meterCount);
    this.readiness.confirm(this.#setup.thread, ticket);
  }

  /** Renders a block of each group that can go on. Returns false if none could. It allocates no buffers. */
  work(): boolean {
    const startMs = this.gauges ? performance.now() : 0;
    if (!this.share.work()) return false;
    this.gauges?.endPass(performance.now() - startMs);
    if (this.#feed.hasStarved) {
      this.#feed.hasStarved = false;
      this.sharedClock.countDropout();
      this.#report({ type: 'starved' });
    }
    return true;
  }

  #watch(watch: Watch, meterCount: number): void {
    const { groups } = this.share;
    for (const { graph } of groups) graph.watch(watch);
    this.gauges ??= new StripGauges(this.#setup.telemetry[0], this.spans, this.#setup.sampleRate);
    this.gauges.follow(groups, meterCount);
  }
}
