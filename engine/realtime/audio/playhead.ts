import type { FrameRange } from '../../session/types.ts';
import type { AudioReport, Run, TransportCommand } from '../protocol.ts';
import { FADE_FRAMES } from '../render/fades.ts';
import type { SharedClock } from '../rings/shared-clock.ts';
import {
  draftSpan,
  isUnheard,
  readsClips,
  type LiveSpan,
  type Phase,
  type SpanLog,
} from '../rings/span-log.ts';

const GRAIN_SECONDS = 0.08;
/** A disk that has not delivered by then is not waited for, since a performer may already be playing. */
const CUE_SECONDS = 5;
/**
 * A rehearsal plays this much, in turns short enough to stop when it has taken that long. It goes round a short loop of
 * an odd length, so that changes of span and blocks across the end of a ring are rehearsed too.
 */
const REHEARSAL = { frames: 65_536, turnFrames: 8192, loopFrames: 1500, seconds: 0.5 };
/** The run of a scrub, which leaves no legs. */
const GRAIN = -1;

export interface PlayheadHost {
  /** How late the outputs are. */
  latencyFrames(): number;
  /** How much to play unheard before a start. */
  preRollFrames(): number;
  /** Whether the programme has arrived everywhere, and the tracks' pages at this timeline frame. */
  isReady(timelineFrame: number): boolean;
  /** How many of the frames that have been laid out are still to be rendered. */
  pendingFrames(): number;
  report(report: AudioReport): void;
}

/** The transport on the audio thread. It lays out the course of playback ahead of the device, as spans. */
export class Playhead {
  /** Where the course has been laid out to, in its own frames and in the stream's. */
  frame: number;
  streamFrame: number;
  loop: FrameRange | null = null;
  punch: FrameRange | null = null;
  /** How long the device takes to play what it has been given. */
  drainFrames = 0;

  readonly #host: PlayheadHost;
  readonly #spans: SpanLog;
  readonly #clock: SharedClock;
  readonly #sampleRate: number;
  readonly #span = draftSpan();
  #phase: Phase = 'parked';
  #framesLeft = Infinity;
  /** It runs on while parked, so that tails ring out. */
  #timelineFrame: number;
  #restFrame: number;
  #resetFrame: number;
  #run: Run | null = null;
  #nextRun: Run | null = null;
  #cueEndFrame = 0;
  #loggedLatencyFrames = -1;
  /** Reports that wait for the device to reach a stream frame. */
  readonly #due: { readonly streamFrame: number; readonly report: AudioReport }[] = [];

  /** It carries on from `frame` of the log, where a worker that crashed may have left off. */
  constructor(sampleRate: number, spans: SpanLog, frame: number, clock: SharedClock, host: PlayheadHost) {
    const { latest } = spans;
    this.frame = frame;
    this.streamFrame = latest.streamFrame === null ? 0 : latest.streamFrame + frame - latest.frame;
    this.#timelineFrame = latest.timelineFrame + frame - latest.frame;
    this.#restFrame = latest.heldFrame ?? this.#timelineFrame;
    this.#resetFrame = latest.resetFrame;
    this.#host = host;
    this.#spans = spans;
    this.#clock = clock;
    this.#sampleRate = sampleRate;
  }

  get phase(): Phase {
    return this.#phase;
  }

  get isParked(): boolean {
    return this.#phase === 'parked' && this.#due.length === 0;
  }

  /** The timeline frame that the tracks will be asked for next. */
  get readFrame(): number {
    if (readsClips(this.#phase)) return this.#timelineFrame;
    return this.#run ? this.#run.frame - this.#preRollFramesOf(this.#run) : this.#restFrame;
  }

  /** A pre-roll goes straight to the start, whatever loop it crosses. */
  get activeLoop(): FrameRange | null {
    const run = this.#run;
    if (run === null) return this.loop;
    const isBeforeStart =
      (this.#phase === 'preRolling' || !readsClips(this.#phase)) && this.readFrame < run.frame;
    return run.untilFrame === null && !isBeforeStart ? this.loop : null;
  }

  obey(command: TransportCommand): void {
    if (command.type === 'resume') {
      this.#run = command;
      return this.#enter('rolling');
    }
    const { frame } = command;
    const grainEnd = frame + Math.round(GRAIN_SECONDS * this.#sampleRate);
    const grain = { run: GRAIN, frame, untilFrame: grainEnd, countInFrames: 0 };
    // A grain is left to finish, or a quick drag would never be heard.
    const letsGrainFinish = command.type === 'scrub' && this.#run?.run === GRAIN;
    this.#nextRun = command.type === 'roll' ? command : command.type === 'scrub' ? grain : null;
    this.#restFrame = frame;
    if (letsGrainFinish || this.#phase === 'fading' || this.#phase === 'rehearsing') return;
    // Nobody is to hear the tails of a pre-roll that led nowhere.
    if (this.#phase === 'preRolling') this.#resetFrame = this.frame;
    if (this.#phase === 'rolling' || this.#phase === 'scrubbing') this.#fadeOut();
    else this.#park();
  }

  /** Call it only while parked or cueing. A start that is waiting follows the rehearsal. */
  rehearse(streamFrame: number): void {
    this.#nextRun = this.#run;
    this.#run = null;
    this.#timelineFrame = this.#restFrame;
    this.#resetFrame = this.frame;
    this.#cueEndFrame = streamFrame + REHEARSAL.seconds * this.#sampleRate;
    this.#enter('rehearsing', REHEARSAL.frames);
  }

  /** Lays out spans until the course reaches `endFrame`, or its stream reaches `endStreamFrame`, or it has to wait. */
  layOut(endFrame: number, endStreamFrame: number, pageFrames: number): void {
    for (;;) {
      this.#step(endStreamFrame);
      const frames = Math.min(endFrame - this.frame, this.#spanFrames(endStreamFrame, pageFrames));
      if (frames <= 0) return;
      this.#spans.follow(this.#describe());
      this.frame += frames;
      this.#pass(frames);
    }
  }

  /** Lost time passes on the timeline too, so that what follows is still in time. A start that is still to come waits. */
  skipTo(endStreamFrame: number): void {
    while (this.streamFrame < endStreamFrame && this.#isUnderWay) {
      this.#pass(this.#playable(endStreamFrame));
      this.#step(endStreamFrame);
    }
    this.streamFrame = Math.max(this.streamFrame, endStreamFrame);
  }

  /** Makes the reports whose moment the device has reached. */
  reportUpTo(streamFrame: number): void {
    while (this.#due.length > 0 && this.#due[0].streamFrame <= streamFrame)
      this.#host.report(this.#due.splice(0, 1)[0].report);
  }

  get #isUnderWay(): boolean {
    return this.#phase === 'counting' || (readsClips(this.#phase) && !isUnheard(this.#phase));
  }

  #describe(): LiveSpan {
    const span = this.#span;
    const { punch } = this;
    const at = this.#timelineFrame;
    span.frame = this.frame;
    span.timelineFrame = at;
    span.heldFrame =
      (readsClips(this.#phase) || this.#phase === 'rehearsing') && this.#run?.run !== GRAIN
        ? null
        : this.#restFrame;
    span.resetFrame = this.#resetFrame;
    span.streamFrame = isUnheard(this.#phase) ? null : this.streamFrame;
    span.phase = this.#phase;
    span.isInPunch = punch === null || (at >= punch.start && at < punch.end);
    return span;
  }

  /** How long the present span, which is heard, may go on. */
  #playable(endStreamFrame: number): number {
    const frames = Math.min(endStreamFrame - this.streamFrame, this.#framesLeft);
    if (!readsClips(this.#phase)) return frames;
    let end = this.#nearer(this.#timelineFrame + frames, this.#run?.untilFrame ?? 0);
    end = this.#nearer(end, this.activeLoop?.end ?? 0);
    end = this.#nearer(end, this.punch?.start ?? 0);
    return this.#nearer(end, this.punch?.end ?? 0) - this.#timelineFrame;
  }

  /** What is not heard goes as fast as the threads do, and a pre-roll as the disk does. */
  #spanFrames(endStreamFrame: number, pageFrames: number): number {
    if (!isUnheard(this.#phase)) return this.#playable(endStreamFrame);
    const { turnFrames, loopFrames } = REHEARSAL;
    if (this.#phase === 'rehearsing')
      return Math.min(this.#framesLeft, loopFrames, turnFrames - this.#host.pendingFrames());
    const at = this.#timelineFrame;
    return this.#isCued(at, endStreamFrame) ? Math.min(this.#framesLeft, pageFrames - (at % pageFrames)) : 0;
  }

  #nearer(end: number, edge: number): number {
    return edge > this.#timelineFrame && edge < end ? edge : end;
  }

  #pass(frames: number): void {
    this.#timelineFrame += frames;
    this.#framesLeft -= frames;
    if (this.#phase === 'rehearsing') this.#timelineFrame = this.#restFrame;
    if (isUnheard(this.#phase)) return;
    this.streamFrame += frames;
    const loop = this.activeLoop;
    if (!readsClips(this.#phase) || this.#timelineFrame !== loop?.end) return;
    this.#timelineFrame = loop.start;
    if (this.#phase === 'rolling') this.#logLeg(true);
  }

  /** Makes the changes that are due. */
  #step(endStreamFrame: number): void {
    if (this.#phase === 'fading' && this.#framesLeft === 0) this.#park();
    if (this.#phase === 'rehearsing') this.#endRehearsal(endStreamFrame);
    const run = this.#run;
    if (run === null) return;
    if (this.#phase === 'cueing' && this.#isCued(this.readFrame, endStreamFrame)) this.#start(run);
    if (this.#phase === 'ducking' && this.#framesLeft === 0) this.#reset(run);
    if (this.#phase === 'preRolling' && this.#framesLeft === 0) this.#endPreRoll(run, endStreamFrame);
    if (this.#phase === 'counting' && this.#framesLeft === 0) this.#roll(run);
    if (this.#phase !== 'rolling' && this.#phase !== 'scrubbing') return;
    if (this.#loggedLatencyFrames !== this.#host.latencyFrames()) this.#logLeg(true);
    if (run.untilFrame !== null && this.#timelineFrame >= run.untilFrame) this.#end(run);
  }

  #isCued(timelineFrame: number, streamFrame: number): boolean {
    return streamFrame >= this.#cueEndFrame || this.#host.isReady(timelineFrame);
  }

  #enter(phase: Phase, frames = Infinity): void {
    this.#phase = phase;
    this.#framesLeft = frames;
  }

  /** Rests, and cues the next run if there is one. */
  #park(): void {
    this.#run = this.#nextRun;
    this.#nextRun = null;
    this.#cueEndFrame =
      Math.max(this.streamFrame, this.#clock.read().streamFrame) + CUE_SECONDS * this.#sampleRate;
    this.#enter(this.#run ? 'cueing' : 'parked');
  }

  #endRehearsal(endStreamFrame: number): void {
    if (endStreamFrame >= this.#cueEndFrame) this.#framesLeft = 0;
    if (this.#framesLeft > 0 || this.#host.pendingFrames() > 0) return;
    this.#resetFrame = this.frame;
    this.streamFrame = Math.max(this.streamFrame, endStreamFrame);
    this.#park();
  }

  #start(run: Run): void {
    if (run.run !== GRAIN) return this.#enter('ducking', FADE_FRAMES);
    this.#timelineFrame = run.frame;
    this.#enter('scrubbing');
  }

  /** The tails of what came before have no place in a count-in. */
  #preRollFramesOf({ run, frame, countInFrames }: Run): number {
    return run === GRAIN || countInFrames > 0 ? 0 : Math.min(frame, this.#host.preRollFrames());
  }

  /** From reset graphs, the first frame that is heard is the one that an export has. */
  #reset(run: Run): void {
    const preRollFrames = this.#preRollFramesOf(run);
    this.#resetFrame = this.frame;
    this.#timelineFrame = run.frame - run.countInFrames - preRollFrames;
    if (preRollFrames > 0) this.#enter('preRolling', preRollFrames);
    else this.#enter('counting', run.countInFrames);
  }

  /** The device has gone on meanwhile, so the start takes its place in the stream only now. */
  #endPreRoll(run: Run, endStreamFrame: number): void {
    if (this.#host.pendingFrames() > 0 || !this.#isCued(run.frame, endStreamFrame)) return;
    this.streamFrame = Math.max(this.streamFrame, endStreamFrame);
    this.#enter('counting', 0);
  }

  #roll({ run }: Run): void {
    this.#enter('rolling');
    this.#logLeg(true);
    this.#due.push({ streamFrame: this.streamFrame, report: { type: 'rolling', run } });
  }

  #end({ run }: Run): void {
    if (run !== GRAIN) {
      const streamFrame = this.streamFrame + FADE_FRAMES + this.#host.latencyFrames() + this.drainFrames;
      this.#restFrame = this.#timelineFrame;
      this.#due.push({ streamFrame, report: { type: 'ended', run } });
    }
    this.#fadeOut();
  }

  #fadeOut(): void {
    this.#logLeg(false);
    this.#enter('fading', FADE_FRAMES);
  }

  #logLeg(isRolling: boolean): void {
    const latencyFrames = (this.#loggedLatencyFrames = this.#host.latencyFrames());
    if (this.#run === null || this.#run.run === GRAIN) return;
    this.#clock.logLeg(this.#run.run, this.streamFrame + latencyFrames, this.#timelineFrame, isRolling);
  }
}
