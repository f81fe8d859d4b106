import { Ramp } from '../../dsp/ramp.ts';
import type { Graph } from '../../graph/graph.ts';
import type { FrameRange } from '../../session/types.ts';
import type { AudioReport, Run, TransportCommand } from '../protocol.ts';
import { pageFramesAt } from '../rings/page-ring.ts';
import type { SharedClock } from '../rings/shared-clock.ts';

export const FADE_FRAMES = 256;
const GRAIN_SECONDS = 0.08;
/** A disk that has not delivered by then is not waited for, since a performer may already be playing. */
const CUE_SECONDS = 5;
/** The run of a scrub, which leaves no legs. */
const GRAIN = -1;

/** A start passes through these in order, and `ducking` fades out what still rings before the graph is reset. */
type Phase = 'parked' | 'cueing' | 'ducking' | 'counting' | 'rolling' | 'fading';

export interface PlayheadHost {
  readonly graph: Graph;
  /** Whether the programme and the tracks' first pages have arrived. */
  isReady(run: Run): boolean;
  onReset(): void;
  report(report: AudioReport): void;
}

/** The transport on the audio thread. It cuts blocks into spans, within each of which nothing changes. */
export class Playhead {
  streamFrame: number;
  /** What the graph is asked for next. It runs on while parked, so that tails ring out. */
  frame: number;
  loop: FrameRange | null = null;
  punch: FrameRange | null = null;
  /** How long the device takes to play what it has been given. */
  drainFrames = 0;
  readonly clipGain = new Ramp(1);
  readonly outputGain = new Ramp(1);

  readonly #host: PlayheadHost;
  readonly #clock: SharedClock;
  readonly #sampleRate: number;
  readonly #pageFrames: number;
  #phase: Phase = 'parked';
  #framesLeft = 0;
  #run: Run | null = null;
  #nextRun: Run | null = null;
  #restFrame: number;
  #loggedLatencyFrames = -1;
  #ending: { readonly run: number; readonly streamFrame: number } | null = null;

  constructor(sampleRate: number, clock: SharedClock, host: PlayheadHost) {
    const { streamFrame, readFrame } = clock.read();
    this.streamFrame = streamFrame;
    this.frame = this.#restFrame = readFrame;
    this.#host = host;
    this.#clock = clock;
    this.#sampleRate = sampleRate;
    this.#pageFrames = pageFramesAt(sampleRate);
    host.graph.hold(readFrame);
  }

  get isParked(): boolean {
    return this.#phase === 'parked' && this.#ending === null;
  }

  get isReadingClips(): boolean {
    return this.#phase === 'rolling' || this.#phase === 'fading';
  }

  get isRolling(): boolean {
    return this.#phase === 'rolling' && this.#run?.run !== GRAIN;
  }

  get isCounting(): boolean {
    return this.#phase === 'counting';
  }

  get isInPunch(): boolean {
    return this.punch === null || (this.frame >= this.punch.start && this.frame < this.punch.end);
  }

  /** The metronome's place. A count-in leads up to the start, even from before zero. */
  get beatFrame(): number {
    return this.isCounting ? this.#restFrame - this.#framesLeft : this.frame;
  }

  get activeLoop(): FrameRange | null {
    return this.#phase === 'parked' || this.#run?.untilFrame === null ? this.loop : null;
  }

  obey(command: TransportCommand): void {
    if (command.type === 'resume') {
      this.#run = command;
      this.#phase = 'rolling';
      return this.#host.graph.hold(null);
    }
    const { frame } = command;
    const grainEnd = frame + Math.round(GRAIN_SECONDS * this.#sampleRate);
    const grain = { run: GRAIN, frame, untilFrame: grainEnd, countInFrames: 0, revision: 0 };
    // A grain is left to finish, or a quick drag would never be heard.
    const letsGrainFinish = command.type === 'scrub' && this.#run?.run === GRAIN && this.#phase !== 'parked';
    this.#nextRun = command.type === 'roll' ? command : command.type === 'scrub' ? grain : null;
    this.#restFrame = frame;
    if (letsGrainFinish || this.#phase === 'fading') return;
    if (this.#phase === 'rolling') this.#fadeOut();
    else this.#park();
  }

  /** Makes the changes that are due, and returns the length of the next span. */
  beginSpan(maxFrames: number): number {
    this.#step();
    if (this.#phase === 'parked' || this.#phase === 'cueing') return maxFrames;
    const limit = this.#phase === 'rolling' ? maxFrames : Math.min(maxFrames, this.#framesLeft);
    if (!this.isReadingClips) return limit;
    let end = this.frame + Math.min(limit, this.#pageFrames - (this.frame % this.#pageFrames));
    end = this.#nearer(end, this.#run?.untilFrame ?? 0);
    end = this.#nearer(end, this.activeLoop?.end ?? 0);
    end = this.#nearer(end, this.punch?.start ?? 0);
    return this.#nearer(end, this.punch?.end ?? 0) - this.frame;
  }

  endSpan(frames: number): void {
    this.streamFrame += frames;
    this.frame += frames;
    this.#framesLeft = Math.max(0, this.#framesLeft - frames);
    this.clipGain.advance(frames);
    this.outputGain.advance(frames);
    const loop = this.activeLoop;
    if (!this.isReadingClips || this.frame !== loop?.end) return;
    this.frame = loop.start;
    if (this.isRolling) this.#logLeg(true);
  }

  publish(): void {
    const isCued = this.#phase !== 'parked' && this.#run !== null;
    const waitingFrame = isCued && this.#run ? this.#run.frame : this.#restFrame;
    this.#clock.publish(this.streamFrame, this.isReadingClips ? this.frame : waitingFrame, this.activeLoop);
  }

  #nearer(end: number, edge: number): number {
    return edge > this.frame && edge < end ? edge : end;
  }

  #step(): void {
    if (this.#ending && this.streamFrame >= this.#ending.streamFrame) {
      this.#host.report({ type: 'ended', run: this.#ending.run });
      this.#ending = null;
    }
    if (this.#phase === 'fading' && this.#framesLeft === 0) this.#park();
    const run = this.#run;
    if (run === null) return;
    if (this.#phase === 'cueing' && (this.#framesLeft === 0 || this.#host.isReady(run))) this.#start(run);
    if (this.#phase === 'ducking' && this.#framesLeft === 0) this.#countIn(run);
    if (this.#phase === 'counting' && this.#framesLeft === 0) this.#roll(run);
    if (this.#phase !== 'rolling') return;
    if (this.#loggedLatencyFrames !== this.#host.graph.latencyFrames) this.#logLeg(true);
    if (run.untilFrame !== null && this.frame >= run.untilFrame) this.#end(run);
  }

  #enter(phase: Phase, frames = 0): void {
    this.#phase = phase;
    this.#framesLeft = frames;
  }

  /** Rests, and cues the next run if there is one. */
  #park(): void {
    this.#run = this.#nextRun;
    this.#nextRun = null;
    this.#enter(this.#run ? 'cueing' : 'parked', CUE_SECONDS * this.#sampleRate);
    this.outputGain.moveTo(1, FADE_FRAMES);
    this.#host.graph.hold(this.#restFrame);
    this.publish();
    this.#clock.ringBell();
  }

  #start(run: Run): void {
    if (run.run === GRAIN) {
      this.frame = run.frame;
      jumpTo(this.clipGain, 0);
      this.clipGain.moveTo(1, FADE_FRAMES);
      return this.#enter('rolling');
    }
    this.outputGain.moveTo(0, FADE_FRAMES);
    this.#enter('ducking', FADE_FRAMES);
  }

  /** From a reset graph at full gain, the first frame that is heard is the first that an export has. */
  #countIn(run: Run): void {
    const { graph } = this.#host;
    this.frame = run.frame - run.countInFrames;
    graph.hold(run.countInFrames > 0 ? run.frame : null);
    graph.reset(this.frame);
    jumpTo(this.outputGain, 1);
    jumpTo(this.clipGain, 1);
    this.#host.onReset();
    this.#enter('counting', run.countInFrames);
  }

  #roll({ run }: Run): void {
    this.#host.graph.hold(null);
    this.#enter('rolling');
    this.#logLeg(true);
    this.#host.report({ type: 'rolling', run });
  }

  #end({ run }: Run): void {
    if (run !== GRAIN) {
      const lastFrame = this.streamFrame + FADE_FRAMES + this.#host.graph.latencyFrames;
      this.#restFrame = this.frame;
      this.#ending = { run, streamFrame: lastFrame + this.drainFrames };
    }
    this.#fadeOut();
  }

  #fadeOut(): void {
    this.#logLeg(false);
    this.clipGain.moveTo(0, FADE_FRAMES);
    this.#enter('fading', FADE_FRAMES);
  }

  #logLeg(isRolling: boolean): void {
    const { latencyFrames } = this.#host.graph;
    this.#loggedLatencyFrames = latencyFrames;
    if (this.#run === null || this.#run.run === GRAIN) return;
    this.#clock.logLeg(this.#run.run, this.streamFrame + latencyFrames, this.frame, isRolling);
  }
}

export function jumpTo(ramp: Ramp, value: number): void {
  ramp.moveTo(value);
  ramp.settle();
}
